#include "render/select/emitter.hpp"

#include <cmath>
#include <numbers>

namespace linden {

void StrokeEmitter::dot(const Stand& stand, const Dot& dot) {
    constexpr float pi = std::numbers::pi_v<float>;
    const float thinnest = thinnest_ / dot.glimpse.zoom;
    const auto width = static_cast<float>(stand.model.width * stand.scale);
    // Seen face-on, a line shows 4 / pi and a polygon twice what it shows on average; and thin lines are widened.
    const float widening = width > 0 ? std::max(1.0F, thinnest / width) : 1;
    const float area = dot.tubeArea * widening * 4 / pi + 2 * dot.shapeArea;
    const float radius = std::max(std::min(std::sqrt(area / pi), 0.8F * dot.radius + 0.3F * thinnest), thinnest / 2);
    const Paint paint = stand.paint(dot.color, dot.centre);
    list_.strokes.push_back({dot.centre, radius, dot.centre, radius, paint, paint});
    list_.cost += 2;
}

void StrokeEmitter::limb(const Stand& stand, const Limb& limb) {
    const float thinnest = thinnest_ / 2 / limb.glimpse.zoom;
    const auto paintAt = [&](const TubeEnd& end, double reach) {
        return stand.paint(stand.solidColor(end.position, limb.colorIndex, reach), end.position);
    };
    const Tube& tube = limb.tube;
    list_.strokes.push_back({tube.start.position, std::max(tube.start.radius, thinnest), tube.end.position,
                             std::max(tube.end.radius, thinnest), paintAt(tube.start, limb.startReach),
                             paintAt(tube.end, limb.endReach)});
    list_.cost += 2;
}

void StrokeEmitter::sprig(const Stand& stand, const Sprig& sprig) {
    addTriangles(list_, stand.model.polygons[sprig.mesh - firstPolygonMesh], sprig,
                 stand.paint(sprig.color, sprig.origin), Surface::Matte, {0, 0, 1});
}

} // namespace linden
