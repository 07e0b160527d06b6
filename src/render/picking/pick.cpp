// Casts the pointer's ray down the cluster hierarchy, nearest first. It works in the ray's own space, where the ray is
// the Z axis, so that every test is one in the plane against the origin.
#include "render/picking/pick.hpp"

#include "base/cancel.hpp"
#include "model/own_shape.hpp"
#include "model/shape_bounds.hpp"
#include "render/picking/leaf_target.hpp"
#include "render/picking/placed_model.hpp"
#include "scene/shape_mesh.hpp"

#include <glm/matrix.hpp>

#include <array>
#include <tuple>

namespace linden {
namespace {

/// What comes this many pixels from the ray touches the pixel under it.
constexpr float touchingPixels = 0.5F;
/// A curve may retrace itself without end. After this many clusters, the best so far has to do.
constexpr std::size_t mostVisits = 4'000'000;

/// How far from `a` to `b` the point lies that is closest to the ray. Seen end-on, it is the nearer end.
float closestAlong(glm::vec3 a, glm::vec3 b) {
    const glm::dvec3 chord = b - a;
    const double shown = chord.x * chord.x + chord.y * chord.y;
    if (shown <= 1e-10 * chord.z * chord.z) {
        return chord.z < 0 ? 1 : 0;
    }
    return static_cast<float>(std::clamp(-(a.x * chord.x + a.y * chord.y) / shown, 0.0, 1.0));
}

/// The point of a triangle that the ray meets, or else the one that it passes closest.
glm::vec3 closestPoint(const std::array<glm::vec3, 3>& corners) {
    glm::dvec3 weights;
    glm::vec3 closest = corners[0];
    for (int i = 0; i < 3; ++i) {
        const glm::vec3 a = corners[(i + 1) % 3];
        const glm::vec3 b = corners[(i + 2) % 3];
        weights[i] = double{a.x} * b.y - double{a.y} * b.x;
        const glm::vec3 onEdge = glm::mix(a, b, closestAlong(a, b));
        closest = std::hypot(onEdge.x, onEdge.y) < std::hypot(closest.x, closest.y) ? onEdge : closest;
    }
    const double sum = weights.x + weights.y + weights.z;
    if (sum != 0 && glm::all(glm::greaterThanEqual(weights / sum, glm::dvec3{0}))) {
        return glm::mat3{corners[0], corners[1], corners[2]} * glm::vec3(weights / sum);
    }
    return closest;
}

class Picker {
public:
    Picker(const Shot& shot, const View& view, glm::dvec2 pixel, float slack, const std::stop_token& stop)
        : view_(view), flat_(shot.scene->drawnInLines()), perspective_(!view.orthographic), stop_(stop),
          origin_(view.rayOriginFromPixel({}) * glm::dvec3{pixel, 1}), best_{.miss = slack} {
        const glm::dvec3 ray = view.rayDirectionFromPixel({}) * glm::dvec3{pixel, 1};
        const glm::dvec3 forward = glm::normalize(ray);
        const glm::dvec3 aside = glm::normalize(glm::cross(forward, view.worldFromView[1]));
        rayFromDraw_ = glm::transpose(glm::dmat3{aside, glm::cross(forward, aside), forward});
        pixel_ = static_cast<float>(1 / (view.pixelsPerUnit() * glm::length(ray)));
        walk_.order = forward;
        const std::optional<double> hit = shot.scene->ground.inSpace(view.origin, view.scale).hit(origin_, forward);
        if (!flat_ && !shot.transparent && hit && (*hit > 0 || !perspective_)) {
            ground_ = static_cast<float>(*hit);
        }
    }

    void search(const PlacedModel& instance, std::size_t planting) {
        instance_ = &instance;
        planting_ = planting;
        path_.clear();
        const Cluster& whole = instance.model.root().whole;
        if (whole.radius >= 0 && opens({&whole, instance.root.place(whole.centre)}, instance.root)) {
            walk_.run(instance.model, instance.root, *this);
        }
    }

    /// Whether anything in this sphere could be picked over what is so far.
    [[nodiscard]] bool mayMeet(glm::vec3 centre, float radius) const { return mayImprove(centre, radius); }

    [[nodiscard]] std::optional<Pick> result() && { return std::move(pick_); }

    bool opens(const PlacedCluster& placed, const PartFrame& /*frame*/) {
        if (++visits_ % 4096 == 0) {
            throwIfStopped(stop_);
        }
        const Cluster& cluster = *placed.cluster;
        if (visits_ > mostVisits || !instance_->growth.reached(placed.reach + cluster.firstReach)) {
            return false;
        }
        // Leaves stick out of their clusters a little, and so do bends and roots.
        const auto radius = static_cast<float>(1.2 * cluster.radius * instance_->scale);
        if (!mayImprove(instance_->swayed(placed.centre, placed.reach + cluster.reach), radius + swayWithin(cluster))) {
            return false;
        }
        path_.resize(placed.frame);
        if (placed.list == ItemList::PlacedPart) {
            path_.push_back(placed.firstItem);
        }
        return true;
    }

    void segment(const PartFrame& frame, std::uint32_t index) {
        const std::optional<PosedSegment> posed = posedSegment(*instance_, frame, index);
        if (!posed) {
            return;
        }
        const bool wood = instance_->material.tubes == TubeStyle::Wood;
        const int pieces = wood && !flat_ ? 6 : 1;
        TubeEnd from = posed->tube.start;
        for (int piece = 1; piece <= pieces; ++piece) {
            const float share = static_cast<float>(piece) / static_cast<float>(pieces);
            const TubeEnd to = posed->tube.at(share);
            const glm::vec3 a = alongRay(from.position);
            const glm::vec3 b = alongRay(to.position);
            const float along = closestAlong(a, b);
            float radius = glm::mix(from.radius, to.radius, along);
            if (wood && !flat_) {
                const double reach = glm::mix(posed->startReach, posed->endReach, share - (1.0 - along) / pieces);
                radius *= 1 + rootFlare(static_cast<float>(reach * instance_->scale), radius);
                if (posed->startReach <= 0 && along <= 0) {
                    // A trunk is cut off at its foot, where it ends in a disc and not in a ball.
                    const glm::vec3 axis = b - a;
                    const float slant = glm::dot(glm::vec2(a), glm::vec2(axis)) / (glm::length(glm::vec2(a)) + 1e-30F);
                    radius *= std::abs(axis.z) / (std::hypot(axis.z, slant) + 1e-30F);
                }
            }
            offer(glm::mix(a, b, along), radius, ThingKind::Segment, index);
            from = to;
        }
    }

    void shape(const PartFrame& frame, std::uint32_t index) {
        const PosedShape posed = posedShape(*instance_, frame, index);
        if (posed.size == 0 || missOf(alongRay(posed.origin), 1.2F * posed.size) > best_.miss) {
            return;
        }
        const auto offerTriangles = [&](const std::vector<std::uint32_t>& triangles, auto vertexAt) {
            const auto corner = [&](std::size_t i) {
                return alongRay(posed.origin + posed.axes * vertexAt(triangles[i]));
            };
            for (std::size_t i = 0; i < triangles.size(); i += 3) {
                offer(closestPoint({corner(i), corner(i + 1), corner(i + 2)}), 0, ThingKind::Shape, index);
            }
        };
        if (const OwnShape* own = ownShapeOf(instance_->model, posed.mesh)) {
            const float pixel = pixelAt(alongRay(posed.origin).z - posed.size);
            offerTriangles(own->levels[own->levelWithin(pixel / (2 * posed.size))].triangles,
                           [&](std::uint32_t i) { return own->vertices[i].position; });
        } else if (posed.mesh >= firstPolygonMesh) {
            const PolygonMesh& mesh = instance_->model.polygons[posed.mesh - firstPolygonMesh];
            offerTriangles(mesh.triangles, [&](std::uint32_t i) { return mesh.vertices[i]; });
        } else if (!isRound(posed.mesh)) {
            const LeafTarget& target = targetOf(leafLookOf(posed.mesh, leafLookOf(instance_->material)));
            for (const glm::vec3 point :
                 target.closestPoints(alongRay(posed.origin), rayFromDraw_ * glm::dmat3(posed.axes), index)) {
                offer(point, 0, ThingKind::Shape, index);
            }
        } else {
            const Mesh& mesh = shapeMesh(posed.mesh, MeshDetail::Fine);
            offerTriangles(mesh.triangles, [&](std::uint32_t i) { return mesh.vertices[i].position; });
        }
    }

private:
    struct Score {
        /// In pixels; 0 for a hit.
        float miss = 0;
        float depth = HUGE_VALF;
        /// A flat figure has no depth to go by: its lines lie over its polygons, and later things over earlier ones.
        bool filled = true;
    };

    const LeafTarget& targetOf(const LeafLook& look) {
        const auto found = std::ranges::find(targets_, look, [](const auto& each) { return each.first; });
        return (found != targets_.end() ? *found : targets_.emplace_back(look, look)).second;
    }

    [[nodiscard]] glm::vec3 alongRay(glm::vec3 point) const { return rayFromDraw_ * (glm::dvec3(point) - origin_); }
    [[nodiscard]] float pixelAt(float depth) const { return perspective_ ? pixel_ * depth : pixel_; }

    /// For a sphere. It is infinite for one behind the eye.
    [[nodiscard]] float missOf(glm::vec3 centre, float radius) const {
        const float pixel = pixelAt(centre.z + radius);
        return pixel > 0 ? std::max((std::hypot(centre.x, centre.y) - radius) / pixel - touchingPixels, 0.0F)
                         : HUGE_VALF;
    }

    /// How far the wind may carry members from where it carries the centre. The sway is smooth in place and in reach,
    /// so a small cluster moves almost as one.
    [[nodiscard]] float swayWithin(const Cluster& cluster) const {
        const Model& model = instance_->model;
        if (!instance_->wind.blows() || !model.extent || model.reach <= 0) {
            return 0;
        }
        const double spread =
            cluster.radius / longestSide(*model.extent) + (cluster.reach - cluster.firstReach) / model.reach;
        return instance_->slack * static_cast<float>(std::min(12 * spread, 2.0));
    }

    /// Gains of less than a pixel are not worth a search, which keeps it short however much a pixel holds.
    [[nodiscard]] bool mayImprove(glm::vec3 centre, float radius) const {
        const glm::vec3 seen = alongRay(centre);
        const float miss = missOf(seen, radius);
        const float nearest = seen.z - radius;
        if (pick_ && best_.miss == 0) {
            return miss == 0 && nearest < best_.depth - pixelAt(best_.depth);
        }
        return nearest < ground_ && miss <= (pick_ ? std::max(best_.miss - 0.25F, 0.0F) : best_.miss);
    }

    void offer(glm::vec3 centre, float radius, ThingKind kind, std::uint32_t index) {
        const float aside = std::hypot(centre.x, centre.y);
        const float bulge = flat_ || aside >= radius ? 0 : std::sqrt(radius - aside) * std::sqrt(radius + aside);
        const Score score{missOf(centre, radius), centre.z - bulge, kind == ThingKind::Shape};
        if (score.depth > ground_ + pixelAt(ground_) || (perspective_ && score.depth <= 0)) {
            return;
        }
        if (score.miss < best_.miss || (score.miss == best_.miss && (!pick_ || covers(score, index)))) {
            best_ = score;
            const glm::dvec3 point = origin_ + glm::dvec3{0, 0, score.depth} * rayFromDraw_;
            pick_ = {planting_, {path_, kind, index}, view_.origin + point / view_.scale};
        }
    }

    /// Whether a thing is drawn over the best so far.
    [[nodiscard]] bool covers(const Score& score, std::uint32_t index) const {
        if (!flat_) {
            return score.depth < best_.depth;
        }
        if (score.filled != best_.filled) {
            return best_.filled;
        }
        // The walk that draws takes a part's own things first, and then its placements.
        return std::tie(path_, index) > std::tie(pick_->thing.path, pick_->thing.index);
    }

    const View& view_;
    bool flat_;
    bool perspective_;
    const std::stop_token& stop_;
    glm::dvec3 origin_;
    glm::dmat3 rayFromDraw_{1};
    /// A pixel's size at depth 1.
    float pixel_ = 1;
    /// The depth at which the ray goes under the ground.
    float ground_ = HUGE_VALF;

    ClusterWalk walk_;
    std::vector<std::pair<LeafLook, LeafTarget>> targets_;
    const PlacedModel* instance_ = nullptr;
    std::size_t planting_ = 0;
    std::vector<std::uint32_t> path_;
    std::size_t visits_ = 0;
    Score best_;
    std::optional<Pick> pick_;
};

} // namespace

std::optional<Pick> pickAt(const Shot& shot, glm::dvec2 place, float slack, const std::stop_token& stop) {
    const Scene& scene = *shot.scene;
    std::vector<Palette> palettes;
    palettes.reserve(scene.specimens.size());
    for (const Specimen& specimen : scene.specimens) {
        palettes.emplace_back(specimen.material, *specimen.model, scene.season);
    }
    const View view = cameraView(shot.camera, shot.size, {{0, 0}, shot.size});
    Picker picker(shot, view, {place.x, shot.size.y - place.y}, slack, stop);
    // Around a specimen's origin, with room for the wind. It spares the ray a close look at most of a million plants.
    std::vector<double> radii;
    radii.reserve(scene.specimens.size());
    for (const Specimen& specimen : scene.specimens) {
        const Cluster& whole = specimen.model->root().whole;
        radii.push_back((glm::length(glm::dvec3(whole.centre)) + 1.5 * whole.radius) * view.scale);
    }
    for (std::uint32_t index = 0; index < scene.plantCount(); ++index) {
        const Planting plant = scene.plant(index);
        if (index == 0 || picker.mayMeet(view.drawFromWorld(plant.position),
                                         static_cast<float>(radii[plant.specimen] * plant.scale))) {
            picker.search(PlacedModel(scene, palettes, index, view, shot.time), index);
        }
    }
    return std::move(picker).result();
}

} // namespace linden
