#pragma once

#include "grammar/grammar.hpp"
#include "growth/options.hpp"
#include "scene/scene.hpp"

#include <cstdint>
#include <map>
#include <memory>
#include <string>

namespace linden {

/// Turns grammars into scenes. It keeps the last scene's models, so that an edit to colours or light regrows nothing.
class SceneBuilder {
public:
    /// Throws ModelError and Cancelled. The files that a forest mix names are sought in `folder`.
    std::shared_ptr<const Scene> build(Grammar grammar, const GrowthOptions& options = {},
                                       const std::string& folder = {});

private:
    std::map<std::uint64_t, std::shared_ptr<const Model>> modelsByFingerprint_;
};

} // namespace linden
