#include "render/lod/impostor_baker.hpp"

#include "model/own_shape.hpp"
#include "model/shape_bounds.hpp"
#include "scene/cluster_walk.hpp"
#include "scene/maps/leaf_maps.hpp"
#include "scene/shape_mesh.hpp"
#include "scene/tube.hpp"

#include <glm/gtc/constants.hpp>
#include <glm/gtc/quaternion.hpp>

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <numeric>

namespace linden {
namespace {

/// Degrees. impostor.vert changes from one to the next about halfway.
constexpr std::array<float, Impostor::elevations> impostorElevations{6, 37, 67};
/// Lengths here are in longest sides of the model.
constexpr float impostorPixel = 1.0F / Impostor::side;
/// The most that one surfel shows. A pixel of a narrow plant is narrower than it is high.
constexpr float largestSurfelArea = 0.4F * impostorPixel * impostorPixel;
/// Smaller things take turns at being one surfel of this area.
constexpr float leastSurfelArea = 0.1F * impostorPixel * impostorPixel;
/// Only a pile of things in one place has more.
constexpr std::size_t mostSurfels = 150'000;

/// A point that stands for a small piece of a model's surface.
struct Surfel {
    glm::vec3 position;
    /// The mean that it shows from a random direction.
    float area;
    /// A sheet's normal, or a tube's axis; zero for what faces all ways.
    glm::vec3 direction;
    bool sheet;
    bool leaf;
    /// Whether it lies beside the others of its thing, and not at random among them.
    bool solid;
    glm::vec3 color;
    float sky = 1;
};

/// Turns a model into surfels, from its middle.
class SurfelSampler {
public:
    SurfelSampler(const Specimen& specimen, const Palette& palette)
        : model_(*specimen.model), material_(specimen.material), palette_(palette), scale_(1 / model_.size()) {}

    std::vector<Surfel> run() && {
        if (model_.extent) {
            ClusterWalk().run(model_, {&model_.root(), glm::dmat3{scale_}, -middleOf(model_.box()) * scale_}, *this);
        }
        return std::move(surfels_);
    }

    bool opens(const PlacedCluster& placed, const PartFrame& frame) {
        const Cluster& cluster = *placed.cluster;
        const auto radius = static_cast<float>(cluster.radius * scale_);
        if (radius > 1.3F * impostorPixel && ++visits_ < mostSurfels && surfels_.size() < mostSurfels) {
            return true;
        }
        const auto scatter = [&](Surfel surfel) {
            const int count = piecesOf(surfel.area = std::min(surfel.area, 6 * radius * radius));
            for (int i = 0; i < count; ++i) {
                add(surfel, glm::vec3(placed.centre) + (nextPoint() - 0.5F) * (1.1F * radius), count);
            }
        };
        const double reach = placed.reach + cluster.reach;
        scatter({.area = cluster.tubeCover * radius * radius,
                 .color = solidColor(cluster.tubeColor + placed.colorShift, reach, placed.centre)});
        if (cluster.shapeCover > 0) {
            // One member speaks for the cluster's colour and normal.
            const bool listed = placed.list == ItemList::Shapes;
            const MeshId mesh = cluster.shapeMesh;
            Surfel surfel =
                shapeSurfel(mesh, cluster.shapeColor + placed.colorShift, placed.firstItem, reach, placed.centre);
            surfel.area = cluster.shapeCover * radius * radius * palette_.presence(mesh);
            surfel.sheet = surfel.sheet && listed && mesh < firstPolygonMesh;
            surfel.direction = surfel.sheet ? axesOf(frame, frame.part->shapes[placed.firstItem])[2] : glm::vec3{0};
            scatter(surfel);
        }
        return false;
    }

    void segment(const PartFrame& frame, std::uint32_t index) {
        const Joint& tip = frame.part->joints[index];
        const glm::vec3 from = frame.place(frame.part->joints[tip.parent].position);
        const glm::vec3 chord = glm::vec3(frame.place(tip.position)) - from;
        const glm::vec2 radii = glm::dvec2{tip.width / 2, endRadius(*frame.part, tip, material_.tubes)} * scale_;
        const float length = glm::length(chord);
        if (!(length > 0)) {
            return;
        }
        const glm::vec3 axis = chord / length;
        const glm::vec3 across =
            glm::normalize(glm::cross(axis, std::abs(axis.y) < 0.9F ? glm::vec3{0, 1, 0} : glm::vec3{1, 0, 0}));
        const Surfel surfel{.area = glm::quarter_pi<float>() * length * (radii.x + radii.y),
                            .direction = axis,
                            .solid = true,
                            .color = solidColor(tip.color + frame.colorShift, frame.reach + tip.reach, from)};
        const int count = std::max(piecesOf(surfel.area), static_cast<int>(length / impostorPixel));
        for (int i = 0; i < count; ++i) {
            const glm::vec3 random = nextPoint();
            const float along = (static_cast<float>(i) + 0.5F) / static_cast<float>(count);
            const float angle = glm::two_pi<float>() * random.x;
            const glm::vec3 outward = across * std::cos(angle) + glm::cross(axis, across) * std::sin(angle);
            add(surfel, from + chord * along + outward * (glm::mix(radii.x, radii.y, along) * std::sqrt(random.y)),
                count);
        }
    }

    void shape(const PartFrame& frame, std::uint32_t index) {
        const Shape& shape = frame.part->shapes[index];
        const glm::vec3 origin = frame.place(shape.position);
        Surfel surfel =
            shapeSurfel(shape.mesh, shape.color + frame.colorShift, index, frame.reach + shape.reach, origin);
        const float left = palette_.isFoliage(shape.mesh) ? palette_.foliage(shape.mesh, FoliageSeed(index)).scale : 1;
        const auto size = static_cast<float>(shape.size * scale_);
        const glm::mat3 axes = axesOf(frame, shape);
        surfel.solid = true;
        if (const OwnShape* own = ownShapeOf(model_, shape.mesh)) {
            addOwnShape(*own, surfel, origin, axes, size * std::min(1.3F * left, 1.0F));
            return;
        }
        if (shape.mesh >= firstPolygonMesh) {
            addPolygon(model_.polygons[shape.mesh - firstPolygonMesh], surfel, origin,
                       axes * (size * std::min(1.3F * left, 1.0F)));
            return;
        }
        // A leaf counts as a rectangle of its area, and a ball as a cube.
        const float shown = leafLookOf(shape.mesh, leafLookOf(material_)).shownArea();
        const glm::vec3 sides = (surfel.sheet ? glm::vec3{2.4F * shown, 0.85F, 0} : glm::vec3{0.75F}) * size * left;
        const glm::vec3 middle = origin + axes[1] * (surfel.sheet ? size * left / 2 : 0);
        surfel.area = shown * size * size * left * left;
        surfel.direction = surfel.sheet ? axes[2] : glm::vec3{0};
        const int count = piecesOf(surfel.area);
        for (int i = 0; i < count; ++i) {
            add(surfel, middle + axes * ((nextPoint() - 0.5F) * sides), count);
        }
    }

private:
    static int piecesOf(float area) {
        return area > 0 ? 1 + static_cast<int>(std::min(area / largestSurfelArea, 8192.0F)) : 0;
    }

    /// The R3 sequence (Roberts, 2018), which fills the unit cube evenly.
    glm::vec3 nextPoint() { return point_ = glm::fract(point_ + glm::vec3{0.8191725F, 0.6710436F, 0.5497005F}); }

    [[nodiscard]] glm::mat3 axesOf(const PartFrame& frame, const Shape& shape) const {
        return glm::mat3(frame.rotation / scale_) * glm::mat3_cast(shape.rotation);
    }

    [[nodiscard]] glm::vec3 solidColor(float colorIndex, double reach, const glm::dvec3& position) const {
        return palette_.solid({colorIndex, reach, position / scale_});
    }

    [[nodiscard]] Surfel shapeSurfel(MeshId mesh, float colorIndex, std::uint32_t index, double reach,
                                     const glm::dvec3& position) const {
        if (const OwnShape* own = ownShapeOf(model_, mesh); own != nullptr && own->colored) {
            return {.leaf = own->thin, .color = own->meanColor};
        }
        return {.sheet = !isRound(mesh) && mesh < firstOwnMesh,
                .leaf = !isRound(mesh) && (mesh < firstPolygonMesh || material_.tubes == TubeStyle::Wood),
                .color = palette_.isFoliage(mesh) ? palette_.foliage(mesh, FoliageSeed(index)).color
                                                  : solidColor(colorIndex, reach, position)};
    }

    /// Each triangle counts the same, whatever its area.
    void addOwnShape(const OwnShape& own, Surfel surfel, glm::vec3 origin, const glm::mat3& axes, float size) {
        const std::vector<std::uint32_t>& corners = own.levels.front().triangles;
        surfel.area = own.shownArea * size * size;
        const int count = piecesOf(surfel.area);
        for (int i = 0; i < count; ++i) {
            const glm::vec3 random = nextPoint();
            const std::size_t first =
                static_cast<std::size_t>(random.z * static_cast<float>(corners.size() - 1)) / 3 * 3;
            const auto corner = [&](std::size_t which) { return own.vertices[corners[first + which]].position; };
            const glm::vec3 point = glm::mix(corner(0), glm::mix(corner(1), corner(2), random.x), std::sqrt(random.y));
            add(surfel, origin + axes * point * size, count);
        }
    }

    void addPolygon(const PolygonMesh& mesh, Surfel surfel, glm::vec3 origin, const glm::mat3& axes) {
        for (std::size_t i = 0; i < mesh.triangles.size(); i += 3) {
            const glm::vec3 first = axes * mesh.vertices[mesh.triangles[i]];
            const glm::mat2x3 edges{axes * mesh.vertices[mesh.triangles[i + 1]] - first,
                                    axes * mesh.vertices[mesh.triangles[i + 2]] - first};
            const glm::vec3 across = glm::cross(edges[0], edges[1]);
            surfel.area = glm::length(across) / 4;
            const int count = piecesOf(surfel.area);
            for (int piece = 0; piece < count; ++piece) {
                const glm::vec2 share = nextPoint();
                surfel.direction = across / (4 * surfel.area);
                add(surfel, origin + first + edges * (share.x + share.y > 1 ? 1.0F - share : share), count);
            }
        }
    }

    void add(Surfel whole, glm::vec3 position, int pieces) {
        whole.position = position;
        whole.area /= static_cast<float>(pieces);
        if (surfels_.size() >= 2 * mostSurfels || !(whole.area > 0 && glm::dot(position, position) < 4)) {
            return;
        }
        if (whole.area < leastSurfelArea) {
            float& owed = owedAreas_.at(whole.leaf ? 1 : 0);
            owed += whole.area;
            if (owed < leastSurfelArea) {
                return;
            }
            owed -= leastSurfelArea;
            whole.area = leastSurfelArea;
            whole.solid = false;
        }
        surfels_.push_back(whole);
    }

    const Model& model_;
    const Material& material_;
    const Palette& palette_;
    double scale_;
    glm::vec3 point_{0.5F};
    std::size_t visits_ = 0;
    /// Of small things that have no surfel yet: others, and leaves.
    std::array<float, 2> owedAreas_{};
    std::vector<Surfel> surfels_;
};

/// What has fallen into one pixel so far. The sums are weighted by what each surfel shows.
struct PixelSum {
    glm::vec3 color{0};
    float coverage = 0;
    float nearness = 0;
    float sky = 0;
    const Surfel* chosen = nullptr;

    /// Each part so far has had its chance to be chosen (reservoir sampling).
    void add(const PixelSum& part, float weight, float random) {
        coverage += part.coverage * weight;
        color += part.color * weight;
        nearness += part.nearness * weight;
        sky += part.sky * weight;
        chosen = random * coverage < part.coverage * weight || chosen == nullptr ? part.chosen : chosen;
    }
};

ImpostorPixel packPixel(const PixelSum& sum, const glm::mat3& axes, float random) {
    const Surfel& surfel = *sum.chosen;
    const glm::vec3 direction = surfel.direction * axes;
    // A tube shows the side that faces the eye.
    const glm::vec3 normal = surfel.sheet ? direction * (direction.z < 0 ? -1.0F : 1.0F)
                                          : glm::normalize(glm::vec3{0, 0, 1.001F} - direction * direction.z);
    const auto bytes = [](auto share) { return glm::clamp(share, 0.0F, 1.0F) * 255.0F + 0.5F; };
    const auto sky = static_cast<unsigned>(bytes(sum.sky / sum.coverage)) / 4;
    return {bytes(sum.color / sum.coverage), static_cast<std::uint8_t>(std::min(sum.coverage * 255 + random, 255.0F)),
            bytes(0.5F + 0.5F * glm::vec2(normal)),
            static_cast<std::uint8_t>(bytes(0.5F + 0.5F * sum.nearness / sum.coverage)),
            static_cast<std::uint8_t>(sky << 2U | (surfel.sheet ? 2U : 0U) | (surfel.leaf ? 1U : 0U))};
}

/// Adds one picture and its mipmaps. `axes` point right, up and to the eye.
void drawImpostorView(const std::vector<Surfel>& surfels, const glm::mat3& axes, Impostor& impostor) {
    const glm::vec2 bounds = impostor.bounds;
    const glm::vec2 halfSize{bounds.x, bounds.y * axes[1].y + bounds.x * axes[2].y};
    const glm::vec2 pixelsPerUnit = 0.5F * Impostor::side / halfSize;
    const float perRadius = 1 / glm::length(bounds);

    // From front to back, by a counting sort.
    constexpr int layers = 128;
    struct Landing {
        std::uint32_t surfel;
        std::uint16_t pixel;
        std::uint16_t layer;
    };
    std::vector<Landing> landings(surfels.size());
    std::array<std::uint32_t, layers + 1> starts{};
    for (std::uint32_t i = 0; i < surfels.size(); ++i) {
        const glm::vec3 seen = surfels[i].position * axes;
        const int x = std::clamp(static_cast<int>((seen.x + halfSize.x) * pixelsPerUnit.x), 0, Impostor::side - 1);
        const int y = std::clamp(static_cast<int>((seen.y + halfSize.y) * pixelsPerUnit.y), 0, Impostor::side - 1);
        const int layer = std::clamp(static_cast<int>((1 - seen.z * perRadius) * layers / 2), 0, layers - 1);
        landings[i] = {i, static_cast<std::uint16_t>(y * Impostor::side + x), static_cast<std::uint16_t>(layer)};
        ++starts[layer + 1];
    }
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    std::vector<Landing> sorted(surfels.size());
    for (const Landing& landing : landings) {
        sorted[starts[landing.layer]++] = landing;
    }

    std::uint32_t state = 1;
    const auto nextRandom = [&state] {
        return static_cast<float>((state = state * 747796405U + 2891336453U) >> 8U) * 0x1p-24F;
    };
    std::vector<PixelSum> sums(std::size_t{Impostor::side} * Impostor::side);
    for (const Landing& landing : sorted) {
        PixelSum& sum = sums[landing.pixel];
        if (sum.coverage > 0.97F) {
            continue;
        }
        const Surfel* surfel = &surfels[landing.surfel];
        const float facing = glm::dot(surfel->direction, axes[2]);
        const float shown = surfel->sheet ? 2 * std::abs(facing) : (surfel->solid ? 1.27F - facing * facing : 1);
        const float area = surfel->area * shown * pixelsPerUnit.x * pixelsPerUnit.y;
        // Things at random hide one another (the Beer-Lambert law). The pieces of one thing hardly do.
        const float gap = 1 - sum.coverage;
        const float weight =
            surfel->solid ? std::min(area * (0.4F + 0.6F * gap), gap) : gap * std::min(area / (1 + 0.5F * area), 1.0F);
        sum.add({surfel->color, 1, glm::dot(surfel->position, axes[2]) * perRadius, surfel->sky, surfel}, weight,
                nextRandom());
    }
    for (std::size_t side = Impostor::side; side >= 2; side /= 2) {
        std::vector<PixelSum> smaller(side * side / 4);
        for (std::size_t y = 0; y < side; ++y) {
            for (std::size_t x = 0; x < side; ++x) {
                const PixelSum& sum = sums[y * side + x];
                if (!(sum.coverage > 0)) {
                    impostor.pixels.emplace_back();
                    continue;
                }
                impostor.pixels.push_back(packPixel(sum, axes, nextRandom()));
                smaller[y / 2 * (side / 2) + x / 2].add(sum, 0.25F, nextRandom());
            }
        }
        sums = std::move(smaller);
    }
}

} // namespace

Impostor bakeImpostor(const Specimen& specimen, const Palette& palette, const SkyVolume& sky, float foliage) {
    std::vector<Surfel> surfels = SurfelSampler(specimen, palette).run();
    Impostor impostor{glm::vec2{impostorPixel}};
    for (Surfel& surfel : surfels) {
        const glm::vec3 point = surfel.position;
        impostor.bounds = glm::max(impostor.bounds, {glm::length(glm::vec2{point.x, point.z}), std::abs(point.y)});
        surfel.sky = sky.at(point, foliage);
    }
    impostor.pixels.reserve(std::size_t{Impostor::elevations} * Impostor::azimuths * Impostor::pixelsPerView);
    for (const float elevation : impostorElevations) {
        for (int azimuth = 0; azimuth < Impostor::azimuths; ++azimuth) {
            const Camera camera{.yaw = 360.0 * azimuth / Impostor::azimuths, .pitch = elevation};
            drawImpostorView(surfels, camera.worldFromView(), impostor);
        }
    }
    return impostor;
}

} // namespace linden
