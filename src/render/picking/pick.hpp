#pragma once

#include "model/drawing_order.hpp"
#include "render/renderer.hpp"

#include <optional>
#include <stop_token>

namespace linden {

struct Pick {
    /// As Scene::plant counts them.
    std::size_t planting = 0;
    Thing thing;
    /// In the world: on the ray, as deep as the thing's surface.
    glm::dvec3 point{0};
};

/// The foremost thing at a place in the picture, given in pixels from its top left corner. With nothing there, it is
/// the closest within `slack` pixels. It needs no OpenGL, so any thread may ask. Throws Cancelled.
std::optional<Pick> pickAt(const Shot& shot, glm::dvec2 place, float slack, const std::stop_token& stop = {});

} // namespace linden
