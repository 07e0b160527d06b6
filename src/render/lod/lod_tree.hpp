// A model's bounding volume hierarchy (BVH) as the renderer walks it. Nodes are made when a view first needs them, and
// each keeps the chunks that were baked of it. A part that is placed many times has one set of nodes.
#pragma once

#include "model/drawing_order.hpp"
#include "render/lod/chunk.hpp"
#include "scene/cluster_walk.hpp"
#include "scene/maps/bark_maps.hpp"
#include "scene/maps/leaf_maps.hpp"
#include "scene/scene.hpp"

#include <deque>
#include <memory>
#include <span>
#include <vector>

namespace linden {

/// All that a specimen's chunks and their maps depend on.
struct ChunkSource {
    ChunkSource(const Specimen& specimen, bool drawnInLines);

    bool operator==(const ChunkSource&) const = default;

    /// The `shownArea` of what is really drawn for a shape.
    [[nodiscard]] float areaOf(ShapeId shape) const { return shape == genericLeaf ? leafArea : shownArea(shape); }
    /// Cluster::shapeCover, for the leaf that is really drawn.
    [[nodiscard]] float shapeCover(const Cluster& cluster) const;

    std::shared_ptr<const Model> model;
    TubeStyle tubes;
    BarkLook bark;
    float trunkRadius;
    /// Of `~leaf`, and the mean area that it shows.
    LeafLook leaf;
    float leafArea;
    bool leafyPolygons;
    bool lines;
    /// Where the model's own shapes lie in the OwnShapeLayout.
    std::vector<std::uint32_t> ownShapeTexels;
};

/// A sphere within a node, and the mean area that its contents show, over the square of its radius.
struct Occluder {
    glm::vec3 centre;
    float radius;
    float tubeCover;
    float shapeCover;
};

struct LodNode {
    struct Child {
        LodNode* node = nullptr;
        /// The placement that leads to it, if it is another part.
        std::optional<std::uint32_t> placement;
    };

    const Part* part = nullptr;
    /// `PlacedPart` for a whole part.
    ItemList list = ItemList::PlacedPart;
    /// In the list's ClusterTree; -1 for a single segment or shape.
    int level = 0;
    IndexRange items;
    Cluster bounds;
    /// Segments, shapes and polygon triangles, each placement counted.
    double things = 0;
    /// The radius of a typical cluster of the lowest level.
    float finestRadius = 0;

    std::vector<Child> children;
    /// By depth below the node.
    std::array<std::vector<Occluder>, 3> occluders;
    std::vector<std::unique_ptr<Chunk>> chunks;

    [[nodiscard]] bool holdsPlacements() const {
        return list == ItemList::Placements || (list == ItemList::PlacedPart && !part->placements.empty());
    }
    /// Null if it is not baked.
    [[nodiscard]] Chunk* chunkAt(LodLevel wanted) const;
};

class LodTree {
public:
    explicit LodTree(ChunkSource source);

    [[nodiscard]] const ChunkSource& source() const { return source_; }
    /// Null if the model draws nothing.
    [[nodiscard]] LodNode* root() const { return root_; }
    /// Empty for a single segment or shape.
    std::span<const LodNode::Child> childrenOf(LodNode& node);
    /// The node's contents as up to 8 to the power `depth` spheres, in its part's space.
    std::span<const Occluder> occludersOf(LodNode& node, std::size_t depth);

private:
    /// Null for one that draws nothing.
    LodNode* partNode(std::uint32_t index);
    LodNode* clusterNode(const Part& part, ItemList list, int level, std::uint32_t index);
    void addChildren(LodNode& parent, ItemList list, int level, IndexRange items);
    [[nodiscard]] double thingsIn(const Part& part, ItemList list, IndexRange items) const;
    [[nodiscard]] float finestRadiusIn(const Part& part, ItemList list, IndexRange items) const;

    struct PartSummary {
        double things = 0;
        float finestRadius = 0;
        LodNode* node = nullptr;
    };

    ChunkSource source_;
    std::vector<PartSummary> parts_;
    std::deque<LodNode> nodes_;
    LodNode* root_ = nullptr;
};

} // namespace linden
