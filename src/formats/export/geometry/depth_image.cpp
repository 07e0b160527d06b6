#include "formats/export/geometry/depth_image.hpp"

#include "formats/export/geometry/rasterize.hpp"

#include <glm/geometric.hpp>

#include <optional>

namespace linden {

DepthImage::DepthImage(glm::dvec2 low, glm::dvec2 high, double pixel)
    : low_(low), pixel_(pixel), size_(glm::ceil((high - low) / pixel) + 1.0),
      pixels_(static_cast<std::size_t>(size_.x) * size_.y, {-HUGE_VALF, UINT32_MAX}) {}

void DepthImage::cover(int x, int y, double nearness, std::uint32_t thing) {
    // In pixels, so that a float holds it at any scale.
    const auto scaled = static_cast<float>(nearness / pixel_);
    if (Pixel& pixel = pixels_[static_cast<std::size_t>(y) * size_.x + x]; scaled > pixel.nearness) {
        pixel = {scaled, thing};
    }
}

void DepthImage::addTriangle(const glm::dvec3& a, const glm::dvec3& b, const glm::dvec3& c, std::uint32_t thing) {
    fillTriangle(size_, inPixels(a), inPixels(b), inPixels(c), [&](int x, int y, glm::vec3 share) {
        cover(x, y, a.z + share.y * (b.z - a.z) + share.z * (c.z - a.z), thing);
    });
}

void DepthImage::addTube(const Ball& from, const Ball& to, std::uint32_t thing) {
    const glm::dvec2 start = inPixels(from.centre);
    const glm::dvec2 chord = inPixels(to.centre) - start;
    const double square = std::max(glm::dot(chord, chord), 1e-12);
    const double widest = std::max(from.radius, to.radius) / pixel_;
    // Where the tube leans toward the eye, its front over a pixel is that of a ball further along.
    const double rise = (to.centre.z - from.centre.z) / pixel_ * from.radius / std::max(from.bulge, 1e-300);
    const double lean = rise / std::sqrt((square + rise * rise) * square);
    const auto within = [](double place, int end) { return static_cast<int>(std::clamp<double>(place, 0, end)); };
    const int bottom = within(start.y + std::max(chord.y, 0.0) + widest + 1, size_.y);
    for (int y = within(start.y + std::min(chord.y, 0.0) - widest, size_.y); y < bottom; ++y) {
        // The part of the axis that can reach this row.
        const double down = y + 0.5 - start.y;
        const glm::dvec2 near = std::abs(chord.y) > 1e-6
                                    ? glm::clamp(glm::dvec2{down - widest, down + widest} / chord.y, 0.0, 1.0) * chord.x
                                    : glm::dvec2{0, chord.x};
        const int end = within(start.x + std::max(near.x, near.y) + widest + 1, size_.x);
        for (int x = within(start.x + std::min(near.x, near.y) - widest, size_.x); x < end; ++x) {
            const glm::dvec2 offset{x + 0.5 - start.x, down};
            const double nearest = glm::dot(offset, chord) / square;
            const double radius = glm::mix(from.radius, to.radius, std::clamp(nearest, 0.0, 1.0)) / pixel_;
            const double room = radius * radius - glm::dot(offset, offset) + nearest * nearest * square;
            const double along = std::clamp(nearest + 0.98 * lean * std::sqrt(std::max(room, 0.0)), 0.0, 1.0);
            const glm::dvec2 aside = (offset - chord * along) * (pixel_ / glm::mix(from.radius, to.radius, along));
            if (const double height = 1 - glm::dot(aside, aside); height > 0) {
                cover(x, y,
                      glm::mix(from.centre.z, to.centre.z, along) +
                          glm::mix(from.bulge, to.bulge, along) * std::sqrt(height),
                      thing);
            }
        }
    }
}

bool DepthImage::shows(const glm::dvec3& point, std::uint32_t thing) const {
    const glm::dvec2 place = inPixels(point);
    if (!(place.x >= 0 && place.y >= 0 && place.x < size_.x && place.y < size_.y)) {
        return false;
    }
    const Pixel& pixel = pixels_[static_cast<std::size_t>(place.y) * size_.x + static_cast<std::size_t>(place.x)];
    return pixel.thing == thing || pixel.nearness <= point.z / pixel_;
}

void DepthImage::forEachStretch(const glm::dvec3& from, const glm::dvec3& to, std::uint32_t thing,
                                const std::function<void(double, double)>& visit) const {
    // Only the part that crosses the image is followed (Liang and Barsky, 1984).
    const glm::dvec2 start = inPixels(from);
    const glm::dvec2 chord = inPixels(to) - start;
    double first = 0;
    double last = 1;
    for (int axis = 0; axis < 2; ++axis) {
        if (chord[axis] != 0) {
            const glm::dvec2 ends = (glm::dvec2(0, size_[axis]) - start[axis]) / chord[axis];
            first = std::max(first, std::min(ends.x, ends.y));
            last = std::min(last, std::max(ends.x, ends.y));
        }
    }
    const double pixels = glm::length(chord) * (last - first);
    const int steps = pixels > 0 ? 1 + static_cast<int>(std::min<double>(pixels, size_.x + size_.y)) : 0;
    const auto fractionAt = [&](double step) { return std::lerp(first, last, step / steps); };
    std::optional<int> begun;
    for (int step = 0; step <= steps; ++step) {
        const bool seen = step < steps && shows(glm::mix(from, to, fractionAt(step + 0.5)), thing);
        if (seen && !begun) {
            begun = step;
        } else if (!seen && begun) {
            visit(fractionAt(*begun), fractionAt(step));
            begun.reset();
        }
    }
}

} // namespace linden
