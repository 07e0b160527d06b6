#include "render/kinds/reference_orbit.hpp"

#include <glm/geometric.hpp>

namespace linden {
namespace {

glm::dvec2 times(glm::dvec2 a, glm::dvec2 b) {
    return {a.x * b.x - a.y * b.y, a.x * b.y + a.y * b.x};
}

bool escaped(glm::dvec2 z) {
    return glm::dot(z, z) > escapeRadius * escapeRadius;
}

} // namespace

ReferenceOrbits traceOrbits(glm::dvec2 centre, std::optional<glm::dvec2> constant, int limit) {
    const glm::dvec2 c = constant.value_or(centre);
    std::vector<glm::dvec2> critical{{0, 0}, c};
    for (int count = 1; count < limit && !escaped(critical.back()); ++count) {
        critical.push_back(times(critical.back(), critical.back()) + c);
    }
    ReferenceOrbits orbits{{critical.begin(), critical.end()}, static_cast<int>(critical.size()) - 1};
    if (!constant) {
        return orbits;
    }

    // Adding c to the square of a tiny z would round z away, so this orbit too is followed as a difference.
    orbits.centreStart = static_cast<int>(orbits.points.size());
    orbits.points.emplace_back(centre);
    glm::dvec2 difference = centre;
    int index = 0;
    for (int count = 0; count == 0 || (count < limit && !escaped(orbits.points.back())); ++count) {
        difference = times(2.0 * critical[index] + difference, difference);
        const glm::dvec2 z = critical[++index] + difference;
        orbits.points.emplace_back(z);
        if (index == orbits.criticalEnd || glm::dot(z, z) < glm::dot(difference, difference)) {
            difference = z;
            index = 0;
        }
    }
    return orbits;
}

} // namespace linden
