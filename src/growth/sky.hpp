// The sky that `light` senses, and the things that hide it.
#pragma once

#include "base/bulk_vector.hpp"

#include <glm/vec3.hpp>

#include <array>
#include <cstdint>

namespace linden {

/// Something that casts a shadow.
struct ShadowCaster {
    enum class Form : std::uint8_t { Capsule, Ellipse, Triangle };
    Form form = Form::Capsule;
    /// A capsule's start and its axis; an ellipse's centre and its half axes; a triangle's corner and two sides.
    glm::dvec3 origin{0};
    glm::dvec3 first{0};
    glm::dvec3 second{0};
    double radius = 0;
};

using ShadowCasters = BulkVector<ShadowCaster>;

inline constexpr std::size_t skyRayCount = 48;

/// Unit vectors that each carry an equal share of the light of an evenly bright sky on a level surface. Stored files
/// depend on them. Rays 2i and 2i + 1 have opposite bearings, so the mean of an open sky is exactly vertical.
const std::array<glm::dvec3, skyRayCount>& skyRays();

/// The rays that reach a point, each weighted by the share of it that gets through.
struct OpenRays {
    double count = 0;
    glm::dvec3 sum{0};
};

} // namespace linden
