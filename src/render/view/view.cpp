#include "render/view/view.hpp"

#include <glm/ext/matrix_clip_space.hpp>
#include <glm/matrix.hpp>

namespace linden {
namespace {

glm::dmat3 windowFromPixel(const View& view, glm::vec2 jitter, double depth) {
    const glm::dvec2 pixel = (view.high - view.low) / glm::dvec2(view.size);
    return view.worldFromView *
           glm::dmat3{{pixel.x, 0, 0}, {0, pixel.y, 0}, {view.low + pixel * glm::dvec2(jitter), -depth}};
}

} // namespace

glm::mat4 View::clipFromDraw(DepthRange depths, glm::vec2 jitter) const {
    const glm::dvec2 shift = (high - low) / glm::dvec2(size) * glm::dvec2(jitter);
    const glm::dvec2 from = (low + shift) * (orthographic ? 1 : depths.nearest);
    const glm::dvec2 to = (high + shift) * (orthographic ? 1 : depths.nearest);
    const glm::dmat4 clipFromView = orthographic
                                        ? glm::ortho(from.x, to.x, from.y, to.y, depths.nearest, depths.farthest)
                                        : glm::frustum(from.x, to.x, from.y, to.y, depths.nearest, depths.farthest);
    glm::dmat4 viewFromDraw(glm::transpose(worldFromView));
    viewFromDraw[3] = {-lensPoint, 0, 1};
    return clipFromView * viewFromDraw;
}

glm::dmat3 View::rayOriginFromPixel(glm::vec2 jitter) const {
    return orthographic ? windowFromPixel(*this, jitter, 0)
                        : glm::dmat3{glm::dvec3{0}, glm::dvec3{0}, worldFromView * glm::dvec3{lensPoint, 0}};
}

glm::dmat3 View::rayDirectionFromPixel(glm::vec2 jitter) const {
    return orthographic ? glm::dmat3{glm::dvec3{0}, glm::dvec3{0}, -worldFromView[2]}
                        : windowFromPixel(*this, jitter, 1);
}

glm::dvec3 View::worldPointAt(glm::dvec2 pixel, double depth) const {
    const glm::dvec3 point{pixel, 1};
    return origin + (rayOriginFromPixel({}) * point + rayDirectionFromPixel({}) * point * depth) / scale;
}

View cameraView(const Camera& camera, glm::ivec2 pictureSize, Tile tile) {
    const double pixel = 2 * camera.halfHeight() / camera.distance / pictureSize.y;
    const glm::dvec2 low = (glm::dvec2(tile.corner) - glm::dvec2(pictureSize) / 2.0) * pixel;
    return {.origin = camera.orthographic ? camera.pivot : camera.eye(),
            .scale = 1 / camera.distance,
            .worldFromView = camera.worldFromView(),
            .orthographic = camera.orthographic,
            .low = low,
            .high = low + glm::dvec2(tile.size) * pixel,
            .size = tile.size};
}

} // namespace linden
