#pragma once

#include "scene/proximity.hpp"

namespace linden {

/// The eye of a walker who tries to take a level `step` from `eye`. It ends at eye height above the ground, having slid
/// along any trunk or thick limb in the way. With no step, it only comes clear of the wood that it stands in.
glm::dvec3 walkedEye(const Proximity& scene, const GroundLimit& ground, glm::dvec3 eye, glm::dvec3 step);

} // namespace linden
