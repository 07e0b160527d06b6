#include "formats/export/asset/canvas.hpp"

#include "formats/export/geometry/rasterize.hpp"

#include <glm/geometric.hpp>
#include <glm/mat3x3.hpp>
#include <glm/vec4.hpp>

namespace linden {
namespace {

/// Filtered bilinearly, from 0 to 1.
glm::vec4 sampleImage(const Image& image, glm::vec2 uv, bool repeats) {
    uv = repeats ? glm::fract(uv) : uv;
    const float x =
        std::clamp(uv.x * static_cast<float>(image.width) - 0.5F, 0.0F, static_cast<float>(image.width - 1));
    const float y =
        std::clamp(uv.y * static_cast<float>(image.height) - 0.5F, 0.0F, static_cast<float>(image.height - 1));
    const auto column = static_cast<int>(x);
    const auto row = static_cast<int>(y);
    const std::uint8_t* upper = &image.rgba[4 * (static_cast<std::size_t>(row) * image.width + column)];
    const std::uint8_t* lower = upper + (row + 1 < image.height ? 4 * image.width : 0);
    const int next = column + 1 < image.width ? 4 : 0;
    const auto texel = [](const std::uint8_t* bytes) { return glm::vec4(bytes[0], bytes[1], bytes[2], bytes[3]); };
    const float across = x - static_cast<float>(column);
    return glm::mix(glm::mix(texel(upper), texel(upper + next), across),
                    glm::mix(texel(lower), texel(lower + next), across), y - static_cast<float>(row)) /
           255.0F;
}

glm::vec3 unitOrZero(glm::vec3 vector) {
    const float length = glm::length(vector);
    return std::isnormal(length) ? vector / length : glm::vec3{0};
}

} // namespace

void Rectangle::include(glm::vec2 point, float radius) {
    low = glm::min(low, point - radius);
    high = glm::max(high, point + radius);
}

Canvas::Canvas(glm::ivec2 pixels, const Rectangle& shown)
    : size_(pixels * samplesAcross), corner_(shown.low.x, shown.high.y),
      scale_(glm::vec2(size_.x, -size_.y) / shown.sides()), samples_(static_cast<std::size_t>(size_.x) * size_.y) {}

void Canvas::draw(const std::array<CanvasVertex, 3>& corners, const CanvasPaint& paint) {
    const CanvasVertex& a = corners[0];
    const CanvasVertex& b = corners[1];
    const CanvasVertex& c = corners[2];
    const glm::vec3 toB = b.position - a.position;
    const glm::vec3 toC = c.position - a.position;
    const float side = toB.x * toC.y > toB.y * toC.x ? 1 : -1;
    if (side < 0 && !paint.twoSided) {
        return;
    }
    glm::vec3 right{0};
    glm::vec3 up{0};
    if (paint.normalMap != nullptr) {
        const glm::vec2 uvB = b.uv - a.uv;
        const glm::vec2 uvC = c.uv - a.uv;
        const float turn = uvB.x * uvC.y > uvB.y * uvC.x ? 1 : -1;
        right = unitOrZero(toB * uvC.y - toC * uvB.y) * turn;
        up = unitOrZero(toB * uvC.x - toC * uvB.x) * turn;
    }
    const float shift = glm::fract(static_cast<float>(++drawn_ % 4096) * 0.618034F);
    fillTriangle(
        size_, onCanvas(a.position), onCanvas(b.position), onCanvas(c.position), [&](int x, int y, glm::vec3 share) {
            Sample& sample = samples_[static_cast<std::size_t>(y) * size_.x + x];
            const float z = share.x * a.position.z + share.y * b.position.z + share.z * c.position.z;
            if (!(z > sample.z)) {
                return;
            }
            const glm::vec2 uv = share.x * a.uv + share.y * b.uv + share.z * c.uv;
            const glm::vec4 texel =
                paint.colorMap != nullptr ? sampleImage(*paint.colorMap, uv, paint.repeats) : glm::vec4{1};
            // A Bayer matrix over the samples of a pixel.
            const float dither = glm::fract(shift + 0.25F * static_cast<float>(2 * ((x + y) % 2) + y % 2));
            if (texel.a * paint.opacity < paint.cutoff.value_or(0.01F + 0.98F * dither)) {
                return;
            }
            glm::vec3 normal = share.x * a.normal + share.y * b.normal + share.z * c.normal;
            if (paint.normalMap != nullptr) {
                const glm::vec2 tilt = 2.0F * glm::vec2(sampleImage(*paint.normalMap, uv, paint.repeats)) - 1.0F;
                normal = right * tilt.x + up * tilt.y + normal * std::sqrt(std::max(1 - glm::dot(tilt, tilt), 0.05F));
            }
            sample = {glm::vec3(texel) * (share.x * a.color + share.y * b.color + share.z * c.color),
                      unitOrZero(normal) * side, z};
        });
}

void Canvas::drawTube(const CanvasVertex& from, const CanvasVertex& to, glm::vec2 radii) {
    const glm::vec3 along = unitOrZero({glm::vec2(to.position - from.position), 0});
    const glm::vec3 right{along.y, -along.x, 0};
    const glm::vec2 drawn = glm::max(radii, 0.5F / scale_.x);
    const auto edge = [&](const CanvasVertex& end, float radius, float side, float overhang) {
        return CanvasVertex{end.position + (right * side + along * overhang + glm::vec3{0, 0, 0.5F}) * radius,
                            right * side + glm::vec3{0, 0, 0.7F},
                            {},
                            end.color};
    };
    // The ends overlap, or a bend would gape.
    constexpr float overhang = 0.3F;
    const CanvasVertex startLeft = edge(from, drawn.x, -1, -overhang);
    const CanvasVertex endRight = edge(to, drawn.y, 1, overhang);
    const CanvasPaint paint{.opacity = (radii.x + radii.y) / (drawn.x + drawn.y)};
    draw({startLeft, edge(from, drawn.x, 1, -overhang), endRight}, paint);
    draw({startLeft, endRight, edge(to, drawn.y, -1, overhang)}, paint);
}

} // namespace linden
