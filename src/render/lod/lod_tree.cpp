#include "render/lod/lod_tree.hpp"

#include "model/own_shape.hpp"
#include "scene/fork.hpp"

#include <algorithm>
#include <cassert>

namespace linden {
namespace {

constexpr std::array<ItemList, 3> itemLists{ItemList::Joints, ItemList::Shapes, ItemList::Placements};

IndexRange allItems(const Part& part, ItemList list) {
    const std::size_t count = list == ItemList::Joints
                                  ? part.joints.size()
                                  : (list == ItemList::Shapes ? part.shapes.size() : part.placements.size());
    return {0, static_cast<std::uint32_t>(count)};
}

/// How many items a cluster of that level covers.
std::uint64_t spanOf(int level) {
    static_assert(ClusterTree::fanOut == 8);
    return std::uint64_t{1} << static_cast<unsigned>(3 * (level + 1));
}

} // namespace

ChunkSource::ChunkSource(const Specimen& specimen, bool drawnInLines)
    : model(specimen.model), tubes(specimen.material.tubes), bark(barkLookOf(specimen.material)),
      trunkRadius(trunkRadiusOf(*model)), leaf(leafLookOf(specimen.material)), leafArea(leaf.shownArea()),
      leafyPolygons(specimen.material.leafyPolygons), lines(drawnInLines) {}

float ChunkSource::shapeCover(const Cluster& cluster) const {
    if (cluster.shapeCover == 0 || cluster.shapeMesh >= firstPolygonMesh) {
        return cluster.shapeCover;
    }
    const auto shape = static_cast<ShapeId>(cluster.shapeMesh);
    return cluster.shapeCover * areaOf(shape) / shapeTable()[shape].nominalArea();
}

Chunk* LodNode::chunkAt(LodLevel wanted) const {
    const auto found = std::ranges::find(chunks, wanted, [](const auto& chunk) { return chunk->level; });
    return found == chunks.end() ? nullptr : found->get();
}

LodTree::LodTree(ChunkSource source) : source_(std::move(source)) {
    for (const Part& part : source_.model->parts) {
        PartSummary summary;
        double most = 0;
        for (const ItemList list : itemLists) {
            const double things = thingsIn(part, list, allItems(part, list));
            summary.things += things;
            if (things > most && treeOf(part, list).levels.back().front().radius >= 0) {
                most = things;
                summary.finestRadius = finestRadiusIn(part, list, allItems(part, list));
            }
        }
        parts_.push_back(summary);
    }
    root_ = partNode(static_cast<std::uint32_t>(parts_.size() - 1));
}

double LodTree::thingsIn(const Part& part, ItemList list, IndexRange items) const {
    const std::vector<PolygonMesh>& polygons = source_.model->polygons;
    if (list == ItemList::Joints ||
        (list == ItemList::Shapes && polygons.empty() && source_.model->ownShapes.empty())) {
        return items.last - items.first;
    }
    double things = 0;
    for (std::uint32_t i = items.first; i < items.last; ++i) {
        if (list == ItemList::Placements) {
            things += parts_[part.placements[i].part].things;
        } else if (const OwnShape* own = ownShapeOf(*source_.model, part.shapes[i].mesh)) {
            things += std::ceil(static_cast<double>(own->levels.front().triangles.size()) / (3.0 * longRunTriangles));
        } else {
            const MeshId mesh = part.shapes[i].mesh;
            things += mesh < firstPolygonMesh ? 1 : polygons[mesh - firstPolygonMesh].triangles.size() / 3.0;
        }
    }
    return things;
}

float LodTree::finestRadiusIn(const Part& part, ItemList list, IndexRange items) const {
    constexpr std::uint32_t probes = 8;
    float sum = 0;
    float found = 0;
    for (std::uint64_t probe = 0; probe < probes; ++probe) {
        const std::size_t item = items.first + (items.last - items.first) * probe / probes;
        const float radius = list == ItemList::Placements
                                 ? parts_[part.placements[item].part].finestRadius
                                 : treeOf(part, list).levels.front()[item / ClusterTree::fanOut].radius;
        sum += std::max(radius, 0.0F);
        found += radius > 0 ? 1 : 0;
    }
    return sum / std::max(found, 1.0F);
}

LodNode* LodTree::partNode(std::uint32_t index) {
    PartSummary& summary = parts_[index];
    const Part& part = source_.model->parts[index];
    if (summary.node == nullptr && part.whole.radius > 0) {
        summary.node = &nodes_.emplace_back(LodNode{
            .part = &part, .bounds = part.whole, .things = summary.things, .finestRadius = summary.finestRadius});
    }
    return summary.node;
}

LodNode* LodTree::clusterNode(const Part& part, ItemList list, int level, std::uint32_t index) {
    const std::uint64_t span = spanOf(level);
    const IndexRange items{
        static_cast<std::uint32_t>(index * span),
        static_cast<std::uint32_t>(std::min<std::uint64_t>((index + 1) * span, allItems(part, list).last))};
    // A single thing has no cluster of its own, and borrows the sphere of the one that it is in.
    Cluster bounds = treeOf(part, list).levels[std::max(level, 0)][level < 0 ? index / ClusterTree::fanOut : index];
    if (level < 0) {
        bounds.tubeCover /= ClusterTree::fanOut;
        bounds.shapeCover /= ClusterTree::fanOut;
    }
    if (bounds.radius < 0 || (level < 0 && list == ItemList::Joints && part.joints[index].kind != JointKind::Segment)) {
        return nullptr;
    }
    return &nodes_.emplace_back(
        LodNode{&part, list, level, items, bounds, thingsIn(part, list, items), finestRadiusIn(part, list, items)});
}

void LodTree::addChildren(LodNode& parent, ItemList list, int level, IndexRange items) {
    const std::uint64_t span = spanOf(level);
    for (auto index = static_cast<std::uint32_t>(items.first / span); index * span < items.last; ++index) {
        const bool placed = level < 0 && list == ItemList::Placements;
        if (LodNode* node = placed ? partNode(parent.part->placements[index].part)
                                   : clusterNode(*parent.part, list, level, index)) {
            parent.children.push_back({node, placed ? std::optional(index) : std::nullopt});
        }
    }
}

std::span<const LodNode::Child> LodTree::childrenOf(LodNode& node) {
    if (!node.children.empty() || node.level < 0) {
        return node.children;
    }
    if (node.list != ItemList::PlacedPart) {
        addChildren(node, node.list, node.level - 1, node.items);
        return node.children;
    }
    for (const ItemList list : itemLists) {
        // The top cluster of a part's only large list would be the part again, so its children stand in for it.
        const int top = static_cast<int>(treeOf(*node.part, list).levels.size()) - 1;
        addChildren(node, list, top > 0 || list == ItemList::Placements ? std::max(top - 1, -1) : 0,
                    allItems(*node.part, list));
    }
    return node.children;
}

std::span<const Occluder> LodTree::occludersOf(LodNode& node, std::size_t depth) {
    std::vector<Occluder>& occluders = node.occluders.at(depth);
    if (!occluders.empty()) {
        return occluders;
    }
    const bool lowest = node.level <= 0 && node.list != ItemList::PlacedPart && node.list != ItemList::Placements;
    if (depth == 0 || lowest) {
        occluders = {{node.bounds.centre, node.bounds.radius, node.bounds.tubeCover, node.bounds.shapeCover}};
        return occluders;
    }
    for (const LodNode::Child& child : childrenOf(node)) {
        for (Occluder occluder : occludersOf(*child.node, depth - 1)) {
            if (child.placement) {
                const Placement& placement = node.part->placements[*child.placement];
                occluder.centre = placement.origin + placement.rotation * glm::dvec3(occluder.centre);
            }
            occluders.push_back(occluder);
        }
    }
    return occluders;
}

} // namespace linden
