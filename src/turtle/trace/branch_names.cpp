#include "turtle/trace/branch_names.hpp"

#include "turtle/build_model.hpp"
#include "turtle/trace/trace.hpp"

namespace linden {

std::vector<ThingId> nameBranches(const Grammar& grammar, const Model& model, const DrawRange& range,
                                  GrowthOptions options) {
    options.namesThings = true;
    const Model regrown =
        model.root().jointIds.empty() ? buildModel(grammarOf(grammar, model.stats), options) : Model{};
    const Part& part = (regrown.parts.empty() ? model : regrown).root();
    std::vector<ThingId> names;
    if (range.size().segments == 0 && range.size().shapes > 0) {
        std::uint32_t bearer = part.shapes.at(range.from.shapes).joint;
        while (bearer > 0 && part.joints[bearer].kind != JointKind::Segment) {
            bearer = part.joints[bearer].parent;
        }
        return bearer > 0 ? std::vector{part.jointIds[bearer]} : names;
    }
    std::vector<bool> carried(part.joints.size());
    std::uint64_t segments = 0;
    for (std::size_t index = 1; index < part.joints.size() && segments < range.to.segments; ++index) {
        const Joint& joint = part.joints[index];
        carried[index] = carried[joint.parent];
        if (joint.kind == JointKind::Segment && segments++ >= range.from.segments && !carried[index]) {
            carried[index] = true;
            names.push_back(part.jointIds[index]);
        }
    }
    return names;
}

} // namespace linden
