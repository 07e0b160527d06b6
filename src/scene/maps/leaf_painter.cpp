#include "scene/maps/leaf_painter.hpp"

#include "scene/maps/tiling_noise.hpp"

#include <glm/common.hpp>
#include <glm/geometric.hpp>

#include <bit>
#include <utility>

namespace linden {
namespace {

using Polyline = std::vector<glm::vec2>;

/// A grid over a leaf's plane.
struct LeafCanvas {
    LeafCanvas(int rows, float leafWidth, const SurfacePoint& all)
        : grid(leafMapSize(rows, leafWidth), all), width(leafWidth), texel(glm::vec2(width, 1) / glm::vec2(grid.size)) {
    }

    [[nodiscard]] glm::vec2 pointAt(int x, int y) const {
        return {(x + 0.5F) * texel.x - width / 2, 1 - (y + 0.5F) * texel.y};
    }
    [[nodiscard]] glm::ivec2 texelAt(glm::vec2 point) const {
        return glm::clamp(glm::ivec2(glm::vec2(point.x + width / 2, 1 - point.y) / texel), {0, 0}, grid.size - 1);
    }
    /// How much of a texel a line of that radius covers, at that distance from its middle.
    [[nodiscard]] float lineCover(float radius, float distance) const {
        return std::clamp((radius - distance) / texel.y + 0.5F, 0.0F, std::min(2 * radius / texel.y, 1.0F));
    }

    /// Calls `visit(index, along, offset)` for the texels within `range` of a line, with the share of the way along it
    /// and the offset from there.
    template <class Visit>
    void near(glm::vec2 from, glm::vec2 to, float range, const Visit& visit) const {
        const glm::ivec2 a = texelAt(glm::min(from, to) - range);
        const glm::ivec2 b = texelAt(glm::max(from, to) + range);
        const glm::vec2 line = to - from;
        const float perSquare = 1 / (glm::dot(line, line) + 1e-12F);
        for (int y = b.y; y <= a.y; ++y) {
            for (int x = a.x; x <= b.x; ++x) {
                const glm::vec2 point = pointAt(x, y) - from;
                const float along = std::clamp((point.x * line.x + point.y * line.y) * perSquare, 0.0F, 1.0F);
                const glm::vec2 offset = point - line * along;
                if (offset.x * offset.x + offset.y * offset.y < range * range) {
                    visit(y * grid.size.x + x, along, offset);
                }
            }
        }
    }

    SurfaceGrid grid;
    float width;
    glm::vec2 texel;
};

/// A point of the right half, on the side whose sign is given.
glm::vec2 onSide(const BladeForm& form, glm::vec2 point, float side) {
    const float ahead = form.skew * std::min(8 * point.x, 1.0F) * 4 * point.y * (1 - point.y);
    return {side * point.x, point.y - side * ahead / 2};
}

/// A Catmull-Rom spline through the knots, with teeth that lean toward the tip.
Polyline halfOutline(const BladeForm& form, float side) {
    const std::vector<BladeForm::Knot>& knots = form.outline;
    const auto knot = [&](std::size_t i) { return glm::vec2(knots[i].x, knots[i].y); };
    const std::size_t steps = form.teeth > 0 ? 40 : 8;
    Polyline smooth;
    std::vector<float> lengths;
    for (std::size_t i = 0; i + 1 < knots.size(); ++i) {
        const glm::vec2 before = knot(i == 0 || knots[i].sharp ? i : i - 1);
        const glm::vec2 after = knot(i + 2 == knots.size() || knots[i + 1].sharp ? i + 1 : i + 2);
        for (std::size_t step = 0; step < steps; ++step) {
            const float t = static_cast<float>(step) / static_cast<float>(steps);
            const glm::vec2 point = glm::mix(knot(i), knot(i + 1), t * t * (3 - 2 * t)) +
                                    ((knot(i + 1) - before) * (1 - t) - (after - knot(i)) * t) * (t * (1 - t) / 2);
            lengths.push_back(smooth.empty() ? 0 : lengths.back() + glm::distance(point, smooth.back()));
            smooth.push_back(point);
        }
    }
    smooth.push_back(knot(knots.size() - 1));
    Polyline outline;
    for (std::size_t i = 0; i < smooth.size(); ++i) {
        glm::vec2 point = smooth[i];
        if (form.teeth > 0 && i > 0 && i + 1 < smooth.size()) {
            const float along = lengths[i] / lengths.back();
            const float count = along * form.teeth + 0.2F * std::sin(23 * along + side);
            const float phase = glm::fract(count);
            const float tooth =
                std::min(phase / 0.78F, (1 - phase) / 0.22F) * (static_cast<int>(count) % 3 == 0 ? 1.2F : 0.8F);
            const glm::vec2 ahead = glm::normalize(smooth[i + 1] - smooth[i - 1]);
            point += (glm::vec2{ahead.y, -ahead.x} + 0.4F * ahead) *
                     ((tooth - 0.4F) * form.toothHeight * ramp(0.05F, 0.25F, along) * ramp(1, 0.92F, along));
        }
        outline.push_back(onSide(form, point, side));
    }
    return outline;
}

/// Adds the polygon's coverage, from four scan lines to a row.
void fillPolygon(LeafCanvas& canvas, const Polyline& polygon) {
    constexpr int lines = 4;
    const glm::ivec2 size = canvas.grid.size;
    std::vector<std::vector<float>> crossings(static_cast<std::size_t>(size.y) * lines);
    const auto placeOf = [&](std::size_t i) {
        const glm::vec2 point = polygon[i % polygon.size()];
        return glm::vec2{(point.x / canvas.width + 0.5F) * size.x, (1 - point.y) * size.y * lines - 0.5F};
    };
    for (std::size_t i = 0; i < polygon.size(); ++i) {
        const glm::vec2 a = placeOf(i);
        const glm::vec2 b = placeOf(i + 1);
        const float last = std::min(std::max(a.y, b.y), static_cast<float>(crossings.size()));
        for (int line = std::max(static_cast<int>(std::ceil(std::min(a.y, b.y))), 0); line < last; ++line) {
            crossings[line].push_back(std::clamp<float>(glm::mix(a.x, b.x, (line - a.y) / (b.y - a.y)), 0, size.x));
        }
    }
    for (int line = 0; line < size.y * lines; ++line) {
        std::vector<float>& xs = crossings[line];
        std::ranges::sort(xs);
        for (std::size_t i = 0; i + 1 < xs.size(); i += 2) {
            for (int x = static_cast<int>(xs[i]); x < xs[i + 1]; ++x) {
                canvas.grid.at(x, line / lines).coverage +=
                    (std::min(xs[i + 1], x + 1.0F) - std::max<float>(xs[i], x)) / lines;
            }
        }
    }
}

/// The veins of a blade whose coverage is painted.
class Venation {
public:
    /// The blade puckers within this distance of a vein.
    static constexpr float range = 0.04F;

    Venation(const BladeForm& form, const LeafCanvas& canvas)
        : cover(canvas.grid.points.size()), distance(cover.size(), range), form_(form), canvas_(canvas) {
        const float hub = form.outline.front().y;
        ribs_.push_back({{0, hub}, {0, form.outline.back().y}});
        for (const float side : {-1.0F, 1.0F}) {
            for (const BladeForm::Rib& rib : form.ribs) {
                ribs_.push_back({{0, rib.from}, onSide(form, rib.to, side)});
            }
        }
        for (std::size_t rib = 0; rib < ribs_.size(); ++rib) {
            addRib(rib);
        }
    }

    /// By texel: how much of it a vein covers, and how far the nearest is.
    std::vector<float> cover;
    std::vector<float> distance;

private:
    struct Line {
        glm::vec2 from, to;
    };

    void stroke(glm::vec2 from, glm::vec2 to, glm::vec2 radii) {
        // A thin vein puckers the blade less.
        const float shallow = range * std::max(0.45F - 110 * radii.x, 0.0F);
        canvas_.near(from, to, range, [&](int index, float along, glm::vec2 offset) {
            const float away = std::sqrt(offset.x * offset.x + offset.y * offset.y);
            cover[index] = std::max(cover[index], canvas_.lineCover(radii.x + (radii.y - radii.x) * along, away));
            distance[index] = std::min(distance[index], away + shallow);
        });
    }

    [[nodiscard]] float distanceTo(std::size_t rib, glm::vec2 point) const {
        const auto [from, to] = ribs_[rib];
        const float along = glm::dot(point - from, to - from) / glm::dot(to - from, to - from);
        return glm::distance(point, glm::mix(from, to, std::clamp(along, 0.0F, 1.0F)));
    }

    /// Whether the point is on the blade, and no other rib serves it better.
    [[nodiscard]] bool serves(std::size_t rib, glm::vec2 point) const {
        const glm::ivec2 texel = canvas_.texelAt(point);
        bool nearest = canvas_.grid.at(texel.x, texel.y).coverage > 0.5F;
        for (std::size_t other = 0; other < ribs_.size(); ++other) {
            nearest = nearest && distanceTo(other, point) > 0.8F * distanceTo(rib, point);
        }
        return nearest;
    }

    void addRib(std::size_t rib) {
        const auto [from, to] = ribs_[rib];
        const float length = glm::distance(from, to);
        const glm::vec2 ahead = (to - from) / length;
        const float radius = rib == 0 ? 0.0085F : 0.003F + 0.006F * length;
        const auto pointAt = [&, start = from](float along) {
            return start + ahead * (length * along) +
                   glm::vec2{0, rib == 0 ? 0 : -0.16F * length * along * (1 - along)};
        };
        const auto radiusAt = [&](float along) { return glm::mix(radius, 0.0012F, along); };
        constexpr int pieces = 8;
        for (int piece = 0; piece < pieces; ++piece) {
            const glm::vec2 ends = glm::vec2(piece, piece + 1) / float{pieces};
            stroke(pointAt(ends.x), pointAt(ends.y), {radiusAt(ends.x), radiusAt(ends.y)});
        }
        const int count = static_cast<int>(2 * form_.veins * length);
        for (int vein = 0; vein < count; ++vein) {
            const float side = vein % 2 == 0 ? 1 : -1;
            const float along = (vein + 0.5F - 0.25F * (1 - side)) / count;
            const float strength = form_.ribs.size() > 2 || rib > 0 ? 0.17F : 0.4F;
            addVein(rib, pointAt(along), std::atan2(ahead.y, ahead.x), side * form_.veinAngle * (1.15F - 0.4F * along),
                    strength * radiusAt(along));
        }
    }

    /// It bends toward its rib's direction as it goes.
    void addVein(std::size_t rib, glm::vec2 point, float ribAngle, float angle, float radius) {
        constexpr float step = 0.025F;
        for (int i = 0; i < 24; ++i, angle *= 0.975F, radius = glm::mix(radius, 0.0007F, 0.09F)) {
            const glm::vec2 next = point + step * glm::vec2{std::cos(ribAngle + angle), std::sin(ribAngle + angle)};
            if (!serves(rib, next)) {
                return;
            }
            stroke(point, next, glm::vec2{radius});
            point = next;
        }
    }

    const BladeForm& form_;
    const LeafCanvas& canvas_;
    std::vector<Line> ribs_;
};

} // namespace

glm::ivec2 leafMapSize(int rows, float width) {
    return {std::bit_ceil(static_cast<unsigned>(std::max(0.75F * width * rows, 4.0F))), rows};
}

SurfaceMaps paintBlade(const BladeForm& form, int rows) {
    LeafCanvas canvas(rows, form.width(), {.coverage = 0});
    Polyline outline = halfOutline(form, 1);
    const Polyline left = halfOutline(form, -1);
    outline.insert(outline.end(), left.rbegin(), left.rend());
    fillPolygon(canvas, outline);
    Venation veins(form, canvas);
    canvas.near({0, 0}, {0, form.outline.front().y + 0.01F}, 0.03F, [&](int index, float along, glm::vec2 offset) {
        const float stalk = canvas.lineCover(0.011F - 0.003F * std::min(4 * along, 1.0F), glm::length(offset));
        canvas.grid.points[index].coverage = std::max(canvas.grid.points[index].coverage, stalk);
        veins.cover[index] = std::max(veins.cover[index], stalk);
    });

    const ValueNoise patches(5, 6);
    const ValueNoise mottle(29, 31, rows);
    const ValueNoise grain(150, 170, rows);
    const CellNoise areoles(34, 38);
    // The net of the smallest veins is too fine for a small map.
    const float netting = form.veining * ramp(128, 400, static_cast<float>(rows));
    for (int index = 0; index < std::ssize(veins.cover); ++index) {
        SurfacePoint& point = canvas.grid.points[index];
        const glm::vec2 at = canvas.pointAt(index % canvas.grid.size.x, index / canvas.grid.size.x);
        const float vein = veins.cover[index] * form.veining;
        const float sunk =
            (1 - veins.distance[index] / Venation::range) * (1 - veins.distance[index] / Venation::range);
        const float spot = mottle(at.x, at.y);
        const float border = netting > 0 && point.coverage > 0 ? areoles(at.x + 0.01F * spot, at.y).border : 1;
        const float net = netting * ramp(0.2F, 0, border);
        point.color = 1.0F + form.veining * patches(at.x, at.y) * glm::vec3{0.26F, 0.15F, 0.04F} + 0.05F * spot +
                      0.06F * grain(at.x, at.y) +
                      (vein + 0.17F * net + 0.14F * form.veining * sunk) * glm::vec3{0.42F, 0.25F, 0.22F};
        point.height = 0.8F + form.veining * (0.06F * spot - 0.55F * sunk) - 0.04F * net + 0.08F * vein;
        point.roughness = 0.45F + 0.2F * vein;
    }
    constexpr float depth = 0.013F;
    return mapsOf(canvas.grid, {depth / canvas.width, depth});
}

SurfaceMaps paintShoot(const ShootForm& form, int rows) {
    LeafCanvas canvas(rows, form.width(), {.roughness = 0.5F, .coverage = 0});
    const auto paint = [&](glm::vec3 from, glm::vec3 to, glm::vec2 radii, glm::vec3 color) {
        const glm::vec3 out = to - glm::vec3{0, to.y, 0};
        canvas.near(from, to, radii.x + canvas.texel.y, [&](int index, float along, glm::vec2 offset) {
            SurfacePoint& point = canvas.grid.points[index];
            const float cover = canvas.lineCover(glm::mix(radii.x, radii.y, along * along), glm::length(offset));
            point.coverage += cover * (1 - point.coverage);
            const float share = cover / std::max(point.coverage, 1e-6F);
            point.color = glm::mix(point.color, color * (0.85F + 0.3F * along), share);
            point.tilt = glm::mix(
                point.tilt, offset * (0.4F / (radii.x + canvas.texel.y)) + glm::vec2(out) * (0.5F / form.needleLength),
                share);
        });
    };
    std::vector<ShootForm::Needle> needles;
    needles.reserve(ShootForm::needles);
    for (int i = 0; i < ShootForm::needles; ++i) {
        needles.push_back(form.needleOf(i));
    }
    std::ranges::stable_sort(needles, {}, [](const ShootForm::Needle& needle) { return needle.tip.z; });
    bool twigPainted = false;
    for (const ShootForm::Needle& needle : needles) {
        if (needle.tip.z > 0 && !std::exchange(twigPainted, true)) {
            paint({0, 0, 0}, {0, 1 - form.needleLength, 0}, glm::vec2{form.twigRadius}, {1.7F, 0.95F, 0.9F});
        }
        // Those behind lie in the others' shade, and the youngest are the lightest.
        const float light =
            0.9F + 0.2F * needle.random + 0.2F * needle.tip.z / form.needleLength + 0.15F * needle.base.y;
        paint(needle.base, needle.tip, form.needleWidth * glm::vec2{0.45F, 0.2F}, glm::vec3{light});
    }
    return mapsOf(canvas.grid, {0, 0});
}

} // namespace linden
