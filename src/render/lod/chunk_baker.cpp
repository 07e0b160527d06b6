#include "render/lod/chunk_baker.hpp"

#include "base/cancel.hpp"
#include "model/shape_bounds.hpp"
#include "render/lod/leaf_baker.hpp"
#include "render/lod/own_shape_layout.hpp"
#include "render/lod/splat_sampler.hpp"
#include "render/lod/tube_baker.hpp"
#include "scene/palette.hpp"
#include "scene/tube.hpp"

#include <glm/gtc/quaternion.hpp>

#include <algorithm>
#include <bit>
#include <cmath>
#include <numbers>

namespace linden {
namespace {

/// A tube that shows this many splats' worth of area is cheaper to draw as itself.
constexpr float leastOutlinedArea = 2;
/// A leaf keeps its outline for longer: it takes one triangle, and stays in one place from frame to frame.
constexpr float leastLeafArea = 0.4F;
/// Radii of clusters, in splat sides: a dense one under the first is one splat, and any under the second is sampled.
constexpr float solidRadius = 1.1F;
constexpr float sampledRadius = 0.4F;
/// A cluster of a flat figure under this radius, in splat sides, is one dot.
constexpr float dotRadius = 1;
/// The contents of a cluster fill about this disc, in squares of its radius.
constexpr float clusterDisc = 2.3F;
/// From this many layers on, nothing shows through a cluster.
constexpr float solidLayers = 1.5F;
/// A model of this many layers is a solid body, wherever its clusters have the second figure to a splat of radius.
constexpr float solidModelLayers = 20;
constexpr float leastLayersPerSplat = 0.3F;

/// The least lengths, in pixels, for a leaf's quad, for its maps, and for the coarse and the fine mesh of a ball.
constexpr float leastQuadLength = 5.5F;
constexpr float leastLeafMeshLength = 10;
constexpr float leastBallMeshLength = 3.5F;
constexpr float leastFineMeshLength = 20;

/// How far a shape from a file may stray from its surface, in pixels.
constexpr float ownShapeError = 0.7F;

/// Only a pile of things in one place has more clusters than this in a chunk, and a part of it looks the same.
constexpr std::size_t mostBakeVisits = 200'000;

class ChunkBaker {
public:
    ChunkBaker(const ChunkSource& source, const Part& part, LodLevel level, const std::stop_token& stop)
        : source_(source), stop_(stop), scale_(1.0 / part.whole.radius), side_(level.splatSide()),
          pixel_(level.pixel()), wood_(source.tubes == TubeStyle::Wood),
          solid_(source.model->root().whole.tubeCover > solidModelLayers * clusterDisc), level_(level),
          tubes_(source, level, scale_, records_), leaves_(source.leaf, level, records_) {
        if (!source.model->keyframes.empty()) {
            records_.morph.emplace(*source.model, source.tubes, static_cast<float>(scale_));
        }
    }

    [[nodiscard]] PartFrame frameOf(const Part& part) const { return {&part, glm::dmat3{scale_}}; }

    bool opens(const PlacedCluster& placed, const PartFrame& frame) {
        if (++visits_ % 4096 == 0) {
            throwIfStopped(stop_);
        }
        const Cluster& cluster = *placed.cluster;
        const float radius = static_cast<float>(cluster.radius * scale_) / side_;
        if (radius > (source_.lines ? dotRadius : solidRadius)) {
            return visits_ < mostBakeVisits;
        }
        if (records_.morph) {
            begin(records_.morph->subjectOf(cluster));
        }
        if (source_.lines) {
            addDot(placed, radius * side_);
            return false;
        }
        const float shapeCover = source_.shapeCover(cluster);
        const float layers = (cluster.tubeCover + shapeCover) / clusterDisc;
        // Through the gaps of a solid model one only sees more of it, so gaps would add nothing but noise.
        const bool opaque = solid_ && layers > leastLayersPerSplat * radius;
        if (!opaque && layers < solidLayers && radius > sampledRadius) {
            return true;
        }
        // Things spread at random over a disc hide one another (the Beer-Lambert law).
        const float area = clusterDisc * radius * radius * (opaque ? 1 : 1 - std::exp(-layers));
        const Key key = childKey(frame.key, visits_);
        const bool shapes = uniform(key) * (cluster.tubeCover + shapeCover) < shapeCover;
        const auto member = static_cast<std::uint32_t>(placed.firstItem + static_cast<std::uint64_t>(key) % 8);
        const SplatItem item{.source = shapes ? SplatSource::ShapeCluster : SplatSource::TubeCluster,
                             .centre = placed.centre,
                             .area = area,
                             .reach = static_cast<float>(placed.reach + cluster.reach),
                             .material = shapes
                                             ? shapeMaterial(cluster.shapeMesh, cluster.shapeColor + placed.colorShift,
                                                             frame.part->foliageIndex(member), frame.variation)
                                             : tubeMaterial(cluster.tubeColor + placed.colorShift)};
        if (radius > sampledRadius) {
            records_.add(Primitive::Splat, splatOf(item, std::sqrt(area) * side_));
        } else {
            sampled_.push_back(item);
        }
        return false;
    }

    void segment(const PartFrame& frame, std::uint32_t index) {
        begin({ItemList::Joints, -1, index});
        const Part& part = *frame.part;
        const Joint& tip = part.joints[index];
        const Joint& base = part.joints[tip.parent];
        const SegmentRecord segment{frame.place(base.position),
                                    static_cast<float>(tip.width / 2 * scale_),
                                    frame.place(tip.position),
                                    static_cast<float>(endRadius(part, tip, source_.tubes) * scale_),
                                    static_cast<float>(frame.reach + base.reach),
                                    static_cast<float>(frame.reach + tip.reach),
                                    tip.color + frame.colorShift};
        if (source_.lines) {
            records_.add(Primitive::Stroke, segment);
            return;
        }
        const glm::vec3 half = (segment.end - segment.start) / 2.0F;
        const float length = 2 * glm::length(half);
        const float width = (segment.startRadius + segment.endRadius) / side_;
        const float area = std::numbers::pi_v<float> / 4 * width * (length / side_ + (wood_ ? 0.3F : 0.6F) * width);
        if (area < leastOutlinedArea && !single_) {
            sampled_.push_back({SplatSource::Tube,
                                segment.start + half,
                                half,
                                {},
                                area,
                                (segment.startReach + segment.endReach) / 2,
                                tubeMaterial(segment.colorIndex)});
            return;
        }
        tubes_.add(frame, index, segment);
    }

    void shape(const PartFrame& frame, std::uint32_t index) {
        begin({ItemList::Shapes, -1, index});
        const Shape& shape = frame.part->shapes[index];
        const MaterialRef material =
            shapeMaterial(shape.mesh, shape.color + frame.colorShift, frame.part->foliageIndex(index), frame.variation);
        const glm::mat3 axes = glm::mat3(frame.rotation / scale_) * glm::mat3_cast(shape.rotation);
        const auto size = static_cast<float>(shape.size * scale_);
        const glm::vec3 origin = frame.place(shape.position);
        const auto reach = static_cast<float>(frame.reach + shape.reach);
        if (shape.mesh >= firstOwnMesh) {
            addOwnShape(shape.mesh, origin, axes, size, reach, material,
                        FoliageSeed(frame.part->foliageIndex(index)).varied(frame.variation));
            return;
        }
        if (shape.mesh >= firstPolygonMesh) {
            addPolygon(source_.model->polygons[shape.mesh - firstPolygonMesh], origin, axes * size, reach, material);
            return;
        }
        addShape(static_cast<ShapeId>(shape.mesh), origin, axes, size, reach, material, index,
                 shape.color + frame.colorShift);
    }

    /// A thing by itself may be the picked one, which is drawn larger and so needs its outline.
    void keepOutlines() { single_ = true; }

    Chunk finish() && {
        // The more sets, the less noise stays in their mean; but those of a very large model must fit in memory.
        const bool huge = source_.model->root().joints.size() + source_.model->root().shapes.size() > 4'000'000;
        SplatSets sets = sampleSplats(sampled_, side_, huge ? 4 : 16);
        if (records_.morph) {
            sets.records = records_.morph->pairsOf(sets);
        }
        return records_.chunkOf(level_, sets.records, sets.count);
    }

private:
    void begin(RecordMorph::Subject subject) {
        if (records_.morph) {
            records_.morph->begin(subject, sampled_.size());
        }
    }

    [[nodiscard]] MaterialRef tubeMaterial(float colorIndex) const {
        return {std::bit_cast<std::uint32_t>(colorIndex), FoliageClass::None, wood_ ? Surface::Matte : Surface::Glossy};
    }

    [[nodiscard]] MaterialRef shapeMaterial(MeshId mesh, float colorIndex, std::uint32_t index,
                                            std::uint32_t variation) const {
        const FoliageClass foliage = foliageClassOf(mesh, source_.leafyPolygons);
        if (const OwnShape* own = ownShapeOf(*source_.model, mesh);
            own != nullptr && own->colored && !source_.model->colorsAreLight) {
            return MaterialRef::ofColor(own->meanColor, foliage, FoliageSeed(index).varied(variation).sample());
        }
        const bool polygon = mesh >= firstPolygonMesh;
        const Surface sheet = polygon && !wood_ ? Surface::Matte : Surface::Leaf;
        const FoliageSeed seed = FoliageSeed(index).varied(variation);
        return {foliage == FoliageClass::None
                    ? std::bit_cast<std::uint32_t>(colorIndex)
                    : (source_.model->colorsAreLight ? seed.holdingLight(colorIndex) : seed).bits,
                foliage, isRound(mesh) ? Surface::Glossy : sheet, polygon};
    }

    void addDot(const PlacedCluster& placed, float radius) {
        const Cluster& cluster = *placed.cluster;
        const auto reach = static_cast<float>(placed.reach + cluster.reach);
        const float color = cluster.tubeCover >= cluster.shapeCover ? cluster.tubeColor : cluster.shapeColor;
        // Seen face-on, a line shows 4 / pi and a polygon twice what it shows on average.
        constexpr float pi = std::numbers::pi_v<float>;
        records_.add(Primitive::Stroke,
                     SegmentRecord{placed.centre, radius, placed.centre,
                                   radius * std::sqrt(2 * cluster.shapeCover / pi), reach, reach,
                                   color + placed.colorShift,
                                   std::max(radius * std::sqrt(4 * cluster.tubeCover) / pi, 1e-30F)});
    }

    void addPolygon(const PolygonMesh& mesh, glm::vec3 origin, const glm::mat3& axes, float reach,
                    MaterialRef material) {
        for (std::size_t i = 0; i < mesh.triangles.size(); i += 3) {
            const auto corner = [&](std::size_t which) { return axes * mesh.vertices[mesh.triangles[i + which]]; };
            const TriangleRecord triangle{origin,           reach,     corner(0),           material.value, corner(1),
                                          material.flags(), corner(2), glm::length(axes[0])};
            const glm::vec3 across =
                glm::cross((triangle.second - triangle.first) / side_, (triangle.third - triangle.first) / side_);
            // A sheet shows half of its area on average.
            const float area = glm::length(across) / 4;
            if (area >= leastOutlinedArea / 2 || source_.lines || single_) {
                records_.add(Primitive::PolygonTriangle, triangle);
            } else if (area > 0) {
                const glm::vec3 middle = (triangle.first + triangle.second + triangle.third) / 3.0F;
                sampled_.push_back({SplatSource::Sheet, origin + middle, (triangle.first - middle) / 2.0F,
                                    across / (4 * area), area, reach, material});
            }
        }
    }

    /// A splat of the item's own area. One smaller than a usual splat is sampled with the others.
    void addShapeSplat(const SplatItem& item) {
        if (item.area < 1) {
            sampled_.push_back(item);
        } else {
            records_.add(Primitive::Splat, splatOf(item, std::sqrt(item.area) * side_));
        }
    }

    void addOwnShape(MeshId mesh, glm::vec3 origin, const glm::mat3& axes, float size, float reach,
                     MaterialRef material, FoliageSeed seed) {
        const OwnShape& own = *ownShapeOf(*source_.model, mesh);
        const float area = own.shownArea * (size / side_) * (size / side_);
        if (2 * own.radius * size < leastBallMeshLength * pixel_ && !single_) {
            addShapeSplat({.source = SplatSource::ShapeCluster,
                           .centre = origin + axes * own.centre * size,
                           .area = area,
                           .reach = reach,
                           .material = material});
            return;
        }
        material.surface = own.thin ? Surface::Leaf : Surface::Matte;
        const bool colored = own.colored && !source_.model->colorsAreLight;
        material.value = colored ? seed.bits : material.value;
        const std::size_t level = own.levelWithin(ownShapeError * pixel_ / size);
        const glm::quat rotation = glm::quat_cast(axes);
        OwnShapeRecord record{origin,
                              size,
                              {rotation.x, rotation.y, rotation.z, rotation.w},
                              reach,
                              source_.ownShapeTexels[ownIndexOf(mesh)] +
                                  static_cast<std::uint32_t>(levelTexel(own, level)),
                              material.value,
                              static_cast<std::uint8_t>(material.flags()),
                              static_cast<std::uint8_t>(colored)};
        for (std::size_t left = own.levels[level].triangles.size() / 3; left > 0; left -= record.triangles) {
            const bool isLong = left > longRunTriangles * 3 / 4;
            record.triangles =
                static_cast<std::uint16_t>(std::min<std::size_t>(left, isLong ? longRunTriangles : shortRunTriangles));
            records_.add(isLong ? Primitive::OwnLongRun : Primitive::OwnShortRun, record);
            record.firstTriangle += record.triangles;
        }
    }

    void addShape(ShapeId shape, glm::vec3 origin, const glm::mat3& axes, float size, float reach, MaterialRef material,
                  std::uint32_t index, float colorIndex) {
        const float area = source_.areaOf(shape) * (size / side_) * (size / side_);
        const float pixels = size / pixel_;
        if (isRound(shape) && pixels < leastBallMeshLength && !single_) {
            addShapeSplat({.source = SplatSource::ShapeCluster,
                           .centre = origin,
                           .area = area,
                           .reach = reach,
                           .material = material});
            return;
        }
        if (!isRound(shape) && area < leastLeafArea && !single_) {
            sampled_.push_back({SplatSource::Sheet, origin + axes[1] * (size / 2), axes[1] * (0.3F * size), axes[2],
                                area, reach, material});
            return;
        }
        const glm::quat rotation = glm::quat_cast(axes);
        ShapeRecord record{
            origin, size, {rotation.x, rotation.y, rotation.z, rotation.w}, reach, 1, material.value, material.flags()};
        if (isRound(shape)) {
            records_.add(shapePrimitive(shape, pixels >= leastFineMeshLength ? MeshDetail::Fine : MeshDetail::Coarse),
                         record);
        } else if (pixels >= leastLeafMeshLength) {
            leaves_.add(shape, record, index, colorIndex);
        } else {
            record.flags |= shadowSetback(shape == genericLeaf && source_.leaf.spray > 1 ? 2 : 0);
            // The outline's area is half its width, and a sheet's is twice what it shows on average.
            record.width = 4 * source_.areaOf(shape);
            records_.add(size >= leastQuadLength * std::min(pixel_, 1.2F * side_) ? Primitive::LeafQuad
                                                                                  : Primitive::LeafTriangle,
                         record);
        }
    }

    const ChunkSource& source_;
    const std::stop_token& stop_;
    /// Radii of the part to one of the model's units.
    double scale_;
    float side_;
    float pixel_;
    bool wood_;
    bool solid_;
    bool single_ = false;
    std::size_t visits_ = 0;
    LodLevel level_;
    ChunkRecords records_;
    TubeBaker tubes_;
    LeafBaker leaves_;
    std::vector<SplatItem> sampled_;
};

} // namespace

Chunk bakeChunk(const ChunkSource& source, const LodNode& node, LodLevel level, const std::stop_token& stop) {
    ChunkBaker baker(source, *node.part, level, stop);
    const PartFrame frame = baker.frameOf(*node.part);
    if (node.level < 0) {
        baker.keepOutlines();
        node.list == ItemList::Joints ? baker.segment(frame, node.items.first) : baker.shape(frame, node.items.first);
    } else if (node.list != ItemList::PlacedPart) {
        const std::uint32_t index = std::uint64_t{node.items.first} >> static_cast<unsigned>(3 * (node.level + 1));
        ClusterWalk().run(*source.model, frame, node.list, node.level, index, baker);
    } else if (baker.opens({&node.part->whole, frame.place(node.part->whole.centre)}, frame)) {
        ClusterWalk().run(*source.model, frame, baker);
    }
    return std::move(baker).finish();
}

} // namespace linden
