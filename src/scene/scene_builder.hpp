#pragma once

#include "grammar/grammar.hpp"
#include "growth/options.hpp"
#include "scene/cpfg_scene.hpp"
#include "scene/files/decoded_files.hpp"
#include "scene/forest_mix.hpp"
#include "scene/scene.hpp"
#include "scene/terrain.hpp"

#include <cstdint>
#include <map>
#include <memory>

namespace linden {

/// Turns grammars into scenes. It keeps the last scene's models, so that an edit to colours or light regrows nothing.
class SceneBuilder {
public:
    /// Throws ModelError and Cancelled. Without a loader, a forest mixes presets only.
    std::shared_ptr<const Scene> build(Grammar grammar, const GrowthOptions& options = {}, const ModelFiles& files = {},
                                       const MixFileLoader& loadFile = {});

private:
    /// With the shapes of its files loaded.
    std::vector<Species> withOwnShapes(Scene& scene, std::vector<Species> mix, const std::stop_token& stop);

    std::map<std::uint64_t, std::shared_ptr<const Model>> modelsByFingerprint_;
    DecodedFiles decoded_;
    TerrainBuilder terrain_;
    std::shared_ptr<const Undergrowth> undergrowth_;
    CpfgGrower cpfg_;
};

/// Sets the scene's totals, extent and specimen size from its plantings.
void addUpPlantings(Scene& scene, int iterations);

} // namespace linden
