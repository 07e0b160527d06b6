#include "scene/maps/leaf_maps.hpp"

#include "scene/maps/leaf_painter.hpp"
#include "scene/maps/map_cache.hpp"
#include "scene/shape_mesh.hpp"

#include <glm/mat2x2.hpp>

#include <bit>
#include <tuple>

namespace linden {
namespace {

using LeafMapCache = MapCache<std::tuple<ShapeId, int, int>, std::shared_ptr<const SurfaceMaps>>;

float aspectOf(const Image& image) {
    return static_cast<float>(image.width) / static_cast<float>(image.height);
}

/// An image that is wider than it is high is made smaller, to stay within the shape's bounds.
float imageScale(const Image& image) {
    return std::min(1 / aspectOf(image), 1.0F);
}

/// A turn toward the left, then a pitch and a roll about the leaf's own axes.
glm::quat leafRotation(float turn, float pitch, float roll) {
    return glm::angleAxis(turn, glm::vec3{0, 0, 1}) * glm::angleAxis(pitch, glm::vec3{1, 0, 0}) *
           glm::angleAxis(roll, glm::vec3{0, 1, 0});
}

/// From -1 to 1.
float sprayRandom(int leaf, int draw) {
    return static_cast<float>(uniform(childKey(seedKey(leaf), draw), -1, 1));
}

/// Leaves on alternate sides, and one at the twig's end.
void addLeaves(Spray& spray, int count, float spread) {
    // They hide some of one another, and the more so the more and the wider they are.
    const float crowding = 0.06F * spray.leafWidth * spray.leafWidth * static_cast<float>(std::max(count - 6, 0));
    const float size = std::sqrt((1.16F + std::min(crowding, 0.5F)) / static_cast<float>(count));
    spray.twigLength = 1 - size;
    spray.twigRadius = 0.0065F;
    for (int i = 0; i + 1 < count; ++i) {
        const float along = (static_cast<float>(i) + 0.8F) / (static_cast<float>(count) - 0.8F);
        const float side = i % 2 == 0 ? 1 : -1;
        spray.leaves.push_back({{0, spray.twigLength * std::min(along, 1.0F), 0},
                                leafRotation(side * spread * (1.05F - 0.2F * along + 0.1F * sprayRandom(i, 0)),
                                             0.35F * sprayRandom(i, 1) - 0.1F, 0.45F * sprayRandom(i, 2)),
                                size * (0.97F + 0.1F * sprayRandom(i, 3))});
    }
    spray.leaves.push_back({{0, spray.twigLength, 0}, leafRotation(0.1F, -0.2F, 0.15F), size});
}

/// Shoots end to end along the axis, and others in pairs beside them that shorten toward the tip.
void addShoots(Spray& spray, int count, const ShootForm& form) {
    const float size = std::min(std::sqrt(static_cast<float>(std::max(form.usualSpray, 2)) / count) *
                                    (form.usualSpray > 1 ? 0.35F : 0.78F),
                                0.75F);
    // A shoot's twig ends short of its needles' tips.
    const float step = size * (1 - form.needleLength);
    const int axial = std::clamp(static_cast<int>(std::lround((1 - size) / step)) + 1, 1, count);
    for (int i = 0; i < axial; ++i) {
        const float own = 1 / (1 + (1 - form.needleLength) * static_cast<float>(axial - 1));
        spray.leaves.push_back({{0, own * (1 - form.needleLength) * i, 0}, leafRotation(0, 0, 0), own});
    }
    for (int i = 0; i < count - axial; ++i) {
        const float along = (static_cast<float>(i) + 0.3F * static_cast<float>(1 - i % 2)) / (count - axial);
        const float side = i % 2 == 0 ? 1 : -1;
        spray.leaves.push_back({{0, 0.02F + (1 - 0.7F * size) * along, 0},
                                leafRotation(side * (0.85F - 0.15F * along + 0.1F * sprayRandom(i, 0)),
                                             0.4F * sprayRandom(i, 1) - 0.12F, 0.3F * sprayRandom(i, 2)),
                                size * (1.15F - 0.5F * along * along + 0.1F * sprayRandom(i, 3))});
    }
}

/// Lays one leaf over what the grid holds.
void paintLeaf(SurfaceGrid& grid, const Spray& spray, const Spray::Leaf& leaf, const SurfaceMaps& maps, float shade) {
    const glm::mat3 axes = glm::mat3_cast(leaf.rotation);
    const glm::mat2 leafFromSpray = glm::inverse(glm::mat2(axes) * leaf.size);
    const glm::vec2 texel = glm::vec2(spray.width, 1) / glm::vec2(grid.size);
    for (int y = 0; y < grid.size.y; ++y) {
        for (int x = 0; x < grid.size.x; ++x) {
            const glm::vec2 at = leafFromSpray * glm::vec2{(x + 0.5F) * texel.x - spray.width / 2 - leaf.origin.x,
                                                           1 - (y + 0.5F) * texel.y - leaf.origin.y};
            const glm::vec2 uv{0.5F + at.x / spray.leafWidth, 1 - at.y};
            if (uv.x < 0 || uv.x >= 1 || uv.y < 0 || uv.y >= 1) {
                continue;
            }
            const glm::ivec2 source = uv * glm::vec2(maps.color.width, maps.color.height);
            const auto read = [index = 4 * (source.y * maps.color.width + source.x)](const Image& image) {
                const std::uint8_t* bytes = &image.rgba[index];
                return glm::vec4(bytes[0], bytes[1], bytes[2], bytes[3]) / 255.0F;
            };
            const glm::vec4 color = read(maps.color);
            const glm::vec4 relief = read(maps.relief);
            const glm::vec3 normal = axes * glm::vec3(2.0F * glm::vec2(relief) - 1.0F - spray.bend.slopeAt(at), 1);
            SurfacePoint& point = grid.at(x, y);
            point.coverage += color.a * (1 - point.coverage);
            const float share = color.a / std::max(point.coverage, 1e-6F);
            point.color = glm::mix(point.color, glm::vec3(color) / maps.neutral * shade, share);
            point.tilt = glm::mix(point.tilt, glm::vec2(normal) / std::max(normal.z, 0.3F), share);
            point.roughness = glm::mix(point.roughness, relief.a, share);
        }
    }
}

SurfaceMaps paintSpray(const LeafLook& look, int rows) {
    Spray spray = sprayOf(look);
    SurfaceGrid grid(leafMapSize(rows, spray.width), {.coverage = 0});
    const float twigTexels = spray.twigRadius / spray.width * static_cast<float>(grid.size.x);
    for (int y = static_cast<int>((1 - spray.twigLength) * rows); y < rows; ++y) {
        for (int x = 0; x < grid.size.x; ++x) {
            const float cover = std::min(twigTexels + 0.5F - std::abs(x + 0.5F - grid.size.x / 2.0F), 1.0F);
            grid.at(x, y) = cover > 0 ? SurfacePoint{.color = {1.2F, 0.8F, 1}, .coverage = cover} : grid.at(x, y);
        }
    }
    // The lowest first.
    std::ranges::stable_sort(spray.leaves, {}, [](const Spray::Leaf& leaf) {
        return (leaf.rotation * glm::vec3{0, 1, 0}).z;
    });
    const auto leafRows = std::bit_ceil(static_cast<unsigned>(0.7F * rows * spray.leaves.front().size));
    const std::shared_ptr<const SurfaceMaps> maps = leafMaps(look, static_cast<int>(leafRows));
    for (int i = 0; i < std::ssize(spray.leaves); ++i) {
        paintLeaf(grid, spray, spray.leaves[i], *maps, 1 + 0.09F * sprayRandom(i, 4));
    }
    SurfaceMaps whole = mapsOf(grid, {0, 0});
    if (look.image) {
        // An image's colours may lie further from their mean than a generated map has room for.
        whole.neutral = maps->neutral;
        for (std::size_t i = 0; i < whole.color.rgba.size(); ++i) {
            const auto channel = static_cast<int>(i % 4);
            if (channel < 3) {
                const float value = grid.points[i / 4].color[channel] * whole.neutral[channel];
                whole.color.rgba[i] = static_cast<std::uint8_t>(std::lrint(std::min(value, 1.0F) * 255));
            }
        }
    }
    return whole;
}

} // namespace

bool LeafLook::needles() const {
    return !image && std::holds_alternative<NeedleGeometry>(shapeTable()[shape].geometry);
}

float LeafLook::shownArea() const {
    if (!image) {
        return linden::shownArea(shape);
    }
    return meanOf(image, /*opaque=*/false).coverage * aspectOf(*image) * imageScale(*image) * imageScale(*image) / 2;
}

LeafLook leafLookOf(const Material& material) {
    if (material.leafImage) {
        return {genericLeaf, std::max(material.leafSpray, 1), material.leafImage};
    }
    LeafLook look{material.leafShape, material.leafSpray};
    if (look.spray == 0) {
        look.spray = look.needles() ? shootFormOf(look.shape).usualSpray : 1;
    }
    return look;
}

LeafLook leafLookOf(ShapeId shape, const LeafLook& leaf) {
    return shape == genericLeaf ? leaf : leafLookOf(Material{.leafShape = shape});
}

Spray::Leaf Spray::leafIn(std::uint32_t shape, std::size_t number) const {
    constexpr float mostTurnRadians = 0.3F;
    const Key key = childKey(seedKey(shape), number);
    const auto random = [key](int draw) { return static_cast<float>(uniform(childKey(key, draw))); };
    Leaf leaf = leaves[number];
    leaf.variety = {random(0), random(1), random(2), random(3)};
    // What points straight ahead may carry another shoot, and must stay in line.
    if (leaf.rotation.w < 1) {
        leaf.rotation *= glm::quat(mostTurnRadians * (2.0F * glm::vec3{random(4), random(5), random(6)} - 1.0F));
    }
    return leaf;
}

Spray sprayOf(const LeafLook& look) {
    Spray spray;
    if (look.needles()) {
        const ShootForm form = shootFormOf(look.shape);
        spray.leafWidth = form.width();
        spray.bend = {0, 0, 0, 0};
        addShoots(spray, look.spray, form);
    } else {
        const BladeForm form = bladeFormOf(look.shape);
        spray.leafWidth = look.image ? aspectOf(*look.image) : form.width();
        spray.bend = form.bend;
        if (look.spray > 1) {
            addLeaves(spray, look.spray, form.spread);
        } else {
            spray.leaves.push_back({{0, 0, 0}, leafRotation(0, 0, 0), 1});
        }
    }
    spray.width = 0;
    for (Spray::Leaf& leaf : spray.leaves) {
        leaf.size *= look.image ? imageScale(*look.image) : 1;
        // An image may fill its corners.
        const float shoulder = look.image ? 1 : 0.8F;
        for (const glm::vec3 corner : {glm::vec3{-0.5F, shoulder, 0}, {0.5F, shoulder, 0}, {0, 1, 0}}) {
            const glm::vec3 point = leaf.rotation * (corner * glm::vec3{spray.leafWidth, 1, 1} * leaf.size);
            spray.width = std::max(spray.width, 2 * std::abs(point.x));
        }
    }
    return spray;
}

std::shared_ptr<const SurfaceMaps> leafMaps(const LeafLook& look, int rows) {
    static LeafMapCache cache;
    return cache.get({look.shape, 1, rows}, look.image, [&] {
        if (look.image) {
            return std::make_shared<SurfaceMaps>(mapsOfImage(look.image, 2 * rows, 0.004F, /*opaque=*/false));
        }
        return std::make_shared<SurfaceMaps>(look.needles() ? paintShoot(shootFormOf(look.shape), rows)
                                                            : paintBlade(bladeFormOf(look.shape), rows));
    });
}

std::shared_ptr<const SurfaceMaps> sprayMaps(const LeafLook& look, int rows) {
    static LeafMapCache cache;
    return cache.get({look.shape, look.spray, rows}, look.image,
                     [&] { return std::make_shared<SurfaceMaps>(paintSpray(look, rows)); });
}

} // namespace linden
