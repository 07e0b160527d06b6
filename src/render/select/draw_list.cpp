#include "render/select/draw_list.hpp"

#include <algorithm>

namespace linden {
namespace {

template <class Instance>
void appendAll(std::vector<Instance>& to, const std::vector<Instance>& from) {
    to.insert(to.end(), from.begin(), from.end());
}

template <class List, std::size_t Count>
void appendAll(std::array<List, Count>& to, const std::array<List, Count>& from) {
    for (std::size_t i = 0; i < Count; ++i) {
        appendAll(to[i], from[i]);
    }
}

} // namespace

void DrawList::append(const DrawList& other) {
    appendAll(facets, other.facets);
    appendAll(cylinders, other.cylinders);
    appendAll(shapes, other.shapes);
    appendAll(strokes, other.strokes);
    for (const PolygonBatch& batch : other.polygons) {
        if (const auto same = std::ranges::find(polygons, batch.mesh, &PolygonBatch::mesh); same != polygons.end()) {
            appendAll(same->instances, batch.instances);
        } else {
            polygons.push_back(batch);
        }
    }
    cost += other.cost;
    depths = {std::min(depths.nearest, other.depths.nearest), std::max(depths.farthest, other.depths.farthest)};
    grain = std::max(grain, other.grain);
}

} // namespace linden
