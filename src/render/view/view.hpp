#pragma once

#include "scene/camera.hpp"

#include <glm/mat3x3.hpp>
#include <glm/mat4x4.hpp>

#include <limits>

namespace linden {

/// A rectangle of a picture, in pixels from its bottom left corner.
struct Tile {
    glm::ivec2 corner{0};
    glm::ivec2 size{1};
};

struct DepthRange {
    double nearest = std::numeric_limits<double>::max();
    double farthest = std::numeric_limits<double>::lowest();
};

/// A view of the world, the camera's or the sun's. Everything is drawn in its draw space: the world moved to `origin`
/// and scaled, in doubles, so that floats are exact near the viewer however large or small the model is.
struct View {
    /// The eye; for an orthographic view, which sees behind itself too, the point that it aims at.
    glm::dvec3 origin{0};
    /// Draw units to a world unit.
    double scale = 1;
    glm::dmat3 worldFromView{1};
    bool orthographic = false;
    /// The window's corners, at depth 1.
    glm::dvec2 low{-1};
    glm::dvec2 high{1};
    glm::ivec2 size{1};
    /// Where on the lens the rays of a perspective view start, to the right of the origin and above it.
    glm::dvec2 lensPoint{0};

    [[nodiscard]] glm::dvec3 drawFromWorld(const glm::dvec3& point) const { return (point - origin) * scale; }
    /// At depth 1.
    [[nodiscard]] double pixelsPerUnit() const { return size.y / (high.y - low.y); }

    /// `jitter` moves the sample within each pixel.
    [[nodiscard]] glm::mat4 clipFromDraw(DepthRange depths, glm::vec2 jitter) const;
    /// Times (x, y, 1), these give the ray through a pixel, whose direction is one unit of depth long.
    [[nodiscard]] glm::dmat3 rayOriginFromPixel(glm::vec2 jitter) const;
    [[nodiscard]] glm::dmat3 rayDirectionFromPixel(glm::vec2 jitter) const;
    [[nodiscard]] glm::dvec3 worldPointAt(glm::dvec2 pixel, double depth) const;
};

View cameraView(const Camera& camera, glm::ivec2 pictureSize, Tile tile);

} // namespace linden
