#include "render/select/emitter.hpp"
#include "render/select/selection.hpp"
#include "scene/shape_mesh.hpp"

#include <cmath>

namespace linden {
namespace {

/// Further kinds of polygon go in as loose triangles, which keeps the draw calls few.
constexpr std::size_t mostPolygonBatches = 24;

glm::i8vec3 packNormal(glm::vec3 direction) {
    const float length = glm::length(direction);
    return length > 1e-18F && length < 1e18F ? glm::i8vec3(direction * (127 / length)) : glm::i8vec3{0, 127, 0};
}

/// A random turn in the picture's plane, and a random direction in space.
struct Whim {
    glm::vec2 turn;
    glm::vec3 direction;
};

const Whim& whimOf(Key key) {
    static const std::array<Whim, 256> whims = [] {
        std::array<Whim, 256> table{};
        for (std::size_t i = 0; i < table.size(); ++i) {
            const auto index = static_cast<float>(i);
            const float height = (index + 0.5F) / 128 - 1;
            const glm::vec2 around{std::cos(2.39996F * index), std::sin(2.39996F * index)};
            table[i] = {{std::cos(index), std::sin(index)}, {around * std::sqrt(1 - height * height), height}};
        }
        return table;
    }();
    return whims[static_cast<std::uint64_t>(key) % whims.size()];
}

Surface surfaceOf(const Stand& stand) {
    return stand.material.tubes == TubeStyle::Wood ? Surface::Matte : Surface::Glossy;
}

} // namespace

void addTriangles(DrawList& list, const PolygonMesh& mesh, const Sprig& sprig, Paint paint, Surface surface,
                  glm::vec3 towardEye) {
    for (std::size_t i = 0; i < mesh.triangles.size(); i += 3) {
        const glm::vec3 first = mesh.vertices[mesh.triangles[i]];
        const glm::vec3 along = sprig.axes * (mesh.vertices[mesh.triangles[i + 1]] - first);
        const glm::vec3 across = sprig.axes * (mesh.vertices[mesh.triangles[i + 2]] - first);
        const glm::vec3 normal = glm::cross(along / sprig.size, across / sprig.size);
        list.facets[static_cast<std::size_t>(Outline::Triangle)].push_back(
            {sprig.origin + sprig.axes * first, along, across, 0, paint,
             packNormal(glm::dot(normal, towardEye) < 0 ? -normal : normal), surface});
    }
    list.cost += 2 * mesh.triangles.size() / 3;
}

SolidEmitter::SolidEmitter(DrawList& list, const Sight& sight, OcclusionGrid* covered, bool shadow)
    : list_(list), sight_(sight), covered_(covered), shadow_(shadow),
      leeway_(std::pow(list.grain / finestGrain, 0.6F)) {}

void SolidEmitter::add(Outline outline, const Facet& facet) {
    list_.facets[static_cast<std::size_t>(outline)].push_back(facet);
    list_.cost += 2;
}

void SolidEmitter::dot(const Stand& stand, const Dot& dot) {
    // Things strewn over a disc hide one another, and cover this much of it.
    const float disc = 2.3F * dot.radius * dot.radius;
    const float area = disc * (1 - std::exp(-(dot.tubeArea + dot.shapeArea) / disc));
    if (!(area > 0)) {
        return;
    }
    const Whim& whim = whimOf(dot.key);
    const float side = std::sqrt(area);
    // Foliage looks like a leaf, and a few twigs like one, which points away from the plant's foot.
    const bool twig = dot.shapeArea < dot.tubeArea && stand.material.tubes == TubeStyle::Wood;
    const float stretch =
        std::clamp((twig ? 1.1F : 0.8F) * dot.radius / side, dot.leafy ? 1.3F : 1, dot.leafy ? 1.5F : (twig ? 8 : 3));
    glm::vec2 turn = whim.turn;
    if (twig) {
        const glm::vec3 outward = dot.centre - glm::vec3(stand.root.origin);
        const glm::vec3 heading = outward / (glm::length(outward) + side);
        turn = glm::normalize(glm::vec2{glm::dot(heading, sight_.right()), glm::dot(heading, sight_.up())} +
                              whim.turn * (0.9F / stretch));
    }
    const glm::vec3 along = (sight_.right() * turn.x + sight_.up() * turn.y) * (side * stretch);
    const glm::vec3 across = (sight_.up() * turn.x - sight_.right() * turn.y) * (side / stretch);
    const glm::i8vec3 normal = packNormal(sight_.towardEye(dot.centre) + whim.direction * (dot.leafy ? 0.55F : 0.15F));
    Facet facet{dot.centre,
                0.707F * along,
                0.707F * across,
                0,
                paintOf(stand, dot.color, dot.centre),
                normal / std::int8_t{2},
                dot.leafy ? Surface::Leaf : surfaceOf(stand)};
    const float pixels = side * dot.glimpse.zoom;
    // A triangle costs half as much, but a large one looks like a thorn.
    if (pixels > 3.5F && !shadow_) {
        add(Outline::Diamond, facet);
    } else {
        facet.along = 1.52F * along;
        facet.across = 0.76F * along + 1.316F * across;
        facet.origin -= (facet.along + facet.across) / 3.0F;
        add(Outline::Triangle, facet);
    }
    if (covered_ != nullptr) {
        covered_->cover(dot.glimpse.pixel, 0.45F * pixels, pixels * pixels, dot.glimpse.depth);
    }
}

void SolidEmitter::limb(const Stand& stand, const Limb& limb) {
    const Tube& tube = limb.tube;
    const glm::vec3 chord = tube.end.position - tube.start.position;
    const float length = glm::length(chord);
    float zoom = limb.glimpse.zoom;
    if (length * zoom > 40) {
        // What counts is the point that comes nearest to the eye.
        const float along = std::clamp(-glm::dot(tube.start.position, chord) / (length * length), 0.0F, 1.0F);
        zoom = std::max(zoom, sight_.locate(tube.start.position + chord * along, length).zoom);
    }
    const float bow = glm::length(tube.start.tangent * length - chord) + glm::length(tube.end.tangent * length - chord);
    const float error = bow * zoom / (3 * leeway_ + 0.1F);
    const int pieces = error > 1 ? 1 + static_cast<int>(std::min(std::sqrt(error), 9.0F)) : 1;
    const float pixelRadius = std::max(tube.start.radius, tube.end.radius) * zoom;
    if (pixelRadius >= (shadow_ ? 4 : 1.4F) * leeway_) {
        cylinders(stand, limb, pieces, pixelRadius);
    } else {
        TubeEnd from = tube.start;
        for (int i = 1; i <= pieces; ++i) {
            const float along = static_cast<float>(i) / static_cast<float>(pieces);
            const TubeEnd to = i == pieces ? tube.end : tube.at(along);
            ribbon(stand, limb, from, to, along - 0.5F / static_cast<float>(pieces));
            from = to;
        }
    }
    if (covered_ != nullptr) {
        coverAlong(limb);
    }
}

void SolidEmitter::ribbon(const Stand& stand, const Limb& limb, const TubeEnd& from, const TubeEnd& to, float along) {
    const glm::vec3 middle = (from.position + to.position) / 2.0F;
    const glm::vec3 half = to.position - middle;
    const glm::vec3 towardEye = sight_.towardEye(middle);
    const float radius = (from.radius + to.radius) / 2;
    if (!(radius > 0)) {
        return;
    }
    const glm::vec3 sideways = glm::cross(half, towardEye);
    const float shown = glm::length(sideways);
    const glm::vec3 side = shown > 1e-3F * radius ? sideways / shown : sight_.right();
    const glm::vec3 forward = glm::cross(towardEye, side);
    const glm::vec3 normal = shown > radius ? glm::cross(side, half) : towardEye;
    const double reach = glm::mix(limb.startReach, limb.endReach, double{along});
    const Paint paint = shadow_ ? Paint{} : stand.paint(stand.solidColor(middle, limb.colorIndex, reach), middle);
    // Half a radius more at each end stands for the round joint.
    const glm::vec3 extent = half + forward * (radius * (stand.material.tubes == TubeStyle::Wood ? 0.3F : 0.6F));
    add(Outline::Ribbon,
        {middle, extent, side * radius, (to.radius - radius) / radius, paint, packNormal(normal), surfaceOf(stand)});
}

Ring SolidEmitter::ringOf(const Stand& stand, const Limb& limb, float along) const {
    const Tube& tube = limb.tube;
    const TubeEnd at = along == 0 ? tube.start : (along == 1 ? tube.end : tube.at(along));
    const double reach = glm::mix(limb.startReach, limb.endReach, double{along});
    const float length = glm::distance(tube.start.position, tube.end.position);
    Ring ring{.centre = at.position,
              .radius = at.radius,
              .tangent = at.tangent,
              .reach = static_cast<float>(reach),
              .slope = std::clamp((tube.end.radius - tube.start.radius) / (length + 1e-20F), -1.0F, 1.0F),
              .cap = tube.capped && (along == 0 || along == 1) ? 1.0F : 0.0F};
    if (stand.material.tubes == TubeStyle::Wood) {
        ring.flare = rootFlare(static_cast<float>(reach * stand.scale), at.radius);
        ring.radius *= 1 + ring.flare;
        // Neighbours differ in taper, and would show each joint as a band of light.
        ring.slope = -ring.flare / flareLength;
    }
    ring.paint = shadow_ ? Paint{} : stand.paint(stand.solidColor(at.position, limb.colorIndex, reach), at.position);
    return ring;
}

void SolidEmitter::cylinders(const Stand& stand, const Limb& limb, int pieces, float pixelRadius) {
    constexpr std::array<float, 3> largestRadius{3, 8, 26};
    const auto roundness = static_cast<std::size_t>(
        std::ranges::lower_bound(largestRadius, pixelRadius / (leeway_ + 0.01F)) - largestRadius.begin());
    const bool wood = stand.material.tubes == TubeStyle::Wood;
    const bool flared =
        wood && rootFlare(static_cast<float>(limb.startReach * stand.scale), limb.tube.start.radius) > 0;
    if (flared) {
        pieces = std::max(pieces, 3 + 2 * static_cast<int>(roundness));
    }
    Ring from = ringOf(stand, limb, 0);
    for (int i = 1; i <= pieces; ++i) {
        const float along = static_cast<float>(i) / static_cast<float>(pieces);
        const Ring to = ringOf(stand, limb, flared ? along * along : along);
        const bool capped = from.cap > 0 || to.cap > 0;
        list_.cylinders[roundness][capped ? 1 : 0].push_back(
            {from, to, static_cast<float>(1 / stand.scale), wood ? static_cast<float>(stand.material.bark) : -1});
        list_.cost += cylinderSides[roundness] * (capped ? 2 + roundness * roundness : 1);
        from = to;
    }
}

void SolidEmitter::coverAlong(const Limb& limb) {
    const Tube& tube = limb.tube;
    const float radius = (tube.start.radius + tube.end.radius) / 2;
    const Glimpse from = sight_.locate(tube.start.position, radius);
    const Glimpse to = sight_.locate(tube.end.position, radius);
    const float pixelRadius = radius * limb.glimpse.zoom;
    const float length = glm::distance(from.pixel, to.pixel);
    // One that passes close by the eye has no simple outline.
    if (!(std::max(from.zoom, to.zoom) < 2 * limb.glimpse.zoom)) {
        return;
    }
    const float stamps = std::ceil(std::min(length / (2 * pixelRadius + 4 * leeway_) + 1e-3F, 32.0F));
    for (int i = 0; i < static_cast<int>(stamps); ++i) {
        covered_->cover(glm::mix(from.pixel, to.pixel, (static_cast<float>(i) + 0.5F) / stamps), 0.8F * pixelRadius,
                        2 * pixelRadius * length / stamps, limb.glimpse.depth);
    }
}

void SolidEmitter::polygon(const Stand& stand, const Sprig& sprig) {
    const PolygonMesh& mesh = stand.model.polygons[sprig.mesh - firstPolygonMesh];
    const glm::vec3 middle =
        sprig.origin + sprig.axes * (mesh.vertices[0] + mesh.vertices[mesh.vertices.size() / 2]) / 2.0F;
    const Paint paint = paintOf(stand, sprig.color, middle);
    const Surface surface = stand.material.tubes == TubeStyle::Wood ? Surface::Leaf : Surface::Matte;
    auto batch = polygonBatches_.find(&mesh);
    if (batch == polygonBatches_.end() && polygonBatches_.size() < mostPolygonBatches) {
        batch = polygonBatches_.emplace(&mesh, list_.polygons.size()).first;
        list_.polygons.push_back({&mesh});
    }
    if (batch == polygonBatches_.end()) {
        addTriangles(list_, mesh, sprig, paint, surface, sight_.towardEye(middle));
    } else {
        list_.polygons[batch->second].instances.push_back({sprig.origin, sprig.axes, paint, surface});
        list_.cost += mesh.triangles.size() / 3 + 2;
    }
}

void SolidEmitter::sprig(const Stand& stand, const Sprig& sprig) {
    if (sprig.mesh >= firstPolygonMesh) {
        polygon(stand, sprig);
        return;
    }
    const ShapeKind kind = stand.palette.kindOf(sprig.mesh);
    const float area = shownArea(kind);
    const float pixels = sprig.size * sprig.glimpse.zoom;
    const glm::vec3 middle = sprig.origin + sprig.axes * shapeCentre(kind);
    const Paint paint = paintOf(stand, sprig.color, middle);
    const glm::vec3 towardEye = sight_.towardEye(middle);
    if (pixels >= (isRound(kind) ? 3.5F : 10) * leeway_) {
        const MeshDetail detail = pixels >= 20 * leeway_ ? MeshDetail::Fine : MeshDetail::Coarse;
        list_.shapes[static_cast<std::size_t>(kind)][static_cast<std::size_t>(detail)].push_back(
            {sprig.origin, sprig.axes, paint, isRound(kind) ? Surface::Glossy : Surface::Leaf});
        list_.cost += shapeMesh(kind, detail).triangles.size() / 6 + 1;
    } else if (isRound(kind)) {
        const float half = std::sqrt(area) / 2 * sprig.size;
        add(Outline::Ribbon,
            {middle, sight_.right() * half, sight_.up() * half, 0, paint, packNormal(towardEye), Surface::Glossy});
    } else {
        // A sheet's area is twice what it shows on average, and both outlines keep that.
        const glm::vec3 along = sprig.axes[1];
        const glm::vec3 across = sprig.axes[0] * (4 * area);
        const glm::i8vec3 normal = packNormal(glm::dot(sprig.axes[2], towardEye) < 0 ? -sprig.axes[2] : sprig.axes[2]);
        if (pixels >= 5.5F * leeway_) {
            add(Outline::Diamond, {middle, along / 2.0F, across / 2.0F, 0, paint, normal, Surface::Leaf});
        } else {
            add(Outline::Triangle, {sprig.origin + 0.1F * along - across / 2.0F, along + across / 2.0F, across, 0,
                                    paint, normal, Surface::Leaf});
        }
    }
    if (covered_ != nullptr) {
        covered_->cover(sprig.glimpse.pixel, 0.4F * pixels, area * pixels * pixels, sprig.glimpse.depth);
    }
}

} // namespace linden
