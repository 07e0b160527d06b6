#pragma once

#include "scene/scene.hpp"

#include <vector>

namespace linden {

/// How much of the sky the trees' crowns hide, in full leaf, from each cell of a square of ground.
class CrownShade {
public:
    /// The square has this lowest X and Z.
    CrownShade(const Scene& scene, glm::dvec2 corner, double side, int cells);

    /// From 0 in the open to nearly 1 in a dense wood.
    [[nodiscard]] float at(int x, int z) const { return shades_[static_cast<std::size_t>(z) * cells_ + x]; }

private:
    int cells_;
    std::vector<float> shades_;
};

} // namespace linden
