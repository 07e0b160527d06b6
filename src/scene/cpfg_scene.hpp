// Joins the layer `cpfg` to a scene: its files, its colours, its view, and picking.
#pragma once

#include "base/model_files.hpp"
#include "cpfg/cpfg_model.hpp"
#include "grammar/grammar.hpp"
#include "growth/options.hpp"
#include "turtle/trace/trace.hpp"

#include <memory>
#include <utility>
#include <vector>

namespace linden {

/// For a grammar whose `cpfg` is set, which must outlive the request.
cpfg::CpfgRequest cpfgRequestFor(const Grammar& grammar, const ModelFiles& files, const GrowthOptions& options);

/// A cpfg model, and all that it grew from.
struct GrownCpfg : cpfg::CpfgModel {
    std::shared_ptr<const CpfgSource> source;
    /// Its files are those that were read, as they were then, so it gives the same model whatever the disk holds now.
    cpfg::CpfgRequest request;
    std::vector<std::string> listing;
    std::map<std::string, std::optional<std::string>> reads;
};

/// Keeps the models of the last scene, so that an edit to colours or light regrows nothing.
class CpfgGrower {
public:
    /// Throws ModelError and Cancelled.
    std::shared_ptr<const GrownCpfg> grow(const Grammar& grammar, const ModelFiles& files,
                                          const GrowthOptions& options);
    /// Forgets those that were not asked for since the last call.
    void dropUnused() { kept_ = std::exchange(used_, {}); }

private:
    std::vector<std::shared_ptr<const GrownCpfg>> kept_;
    std::vector<std::shared_ptr<const GrownCpfg>> used_;
};

/// The settings, with the model's own colours and view where they are silent.
Settings withCpfgDefaults(Settings settings, const GrownCpfg& grown);

/// Throws Cancelled, and ModelError if its ancestry does not fit the memory.
Lineage traceCpfgThing(const GrownCpfg& grown, Ordinal thing, const GrowthOptions& options);

} // namespace linden
