#include "formats/export/asset/shape_forms.hpp"

#include "formats/export/geometry/shape_meshes.hpp"
#include "model/own_shape.hpp"
#include "model/shape_bounds.hpp"
#include "scene/shape_mesh.hpp"

#include <bit>

namespace linden {
namespace {

/// The size, in tolerances, from which a leaf is bent and a ball is round.
constexpr float fineFormFrom = 40;

/// Adds a grid that shows a whole map, of `width` by 1, with the height `heightAt` over its plane.
template <class HeightAt>
void addLeafGrid(SurfaceMesh& mesh, const Spray::Leaf& leaf, float width, glm::uvec2 cells, const HeightAt& heightAt) {
    const auto first = static_cast<std::uint32_t>(mesh.vertices.size());
    for (std::uint32_t row = 0; row <= cells.y; ++row) {
        for (std::uint32_t column = 0; column <= cells.x; ++column) {
            const glm::vec2 share = glm::vec2(column, row) / glm::vec2(cells);
            const glm::vec2 at{(share.x - 0.5F) * width, share.y};
            constexpr float step = 0.01F;
            const glm::vec3 normal{heightAt(at - glm::vec2{step, 0}) - heightAt(at + glm::vec2{step, 0}),
                                   heightAt(at - glm::vec2{0, step}) - heightAt(at + glm::vec2{0, step}), 2 * step};
            mesh.vertices.push_back({leaf.origin + leaf.rotation * glm::vec3(at, heightAt(at)) * leaf.size,
                                     leaf.rotation * glm::normalize(normal),
                                     {share.x, 1 - share.y},
                                     glm::u8vec3{255}});
            if (row > 0 && column > 0) {
                const std::uint32_t here = first + row * (cells.x + 1) + column;
                const std::uint32_t below = here - cells.x - 1;
                mesh.triangles.insert(mesh.triangles.end(), {{below - 1, below, here}, {below - 1, here, here - 1}});
            }
        }
    }
}

void addFlatCard(SurfaceMesh& mesh, const Spray::Leaf& leaf, float width) {
    addLeafGrid(mesh, leaf, width, {1, 1}, [](glm::vec2) { return 0.0F; });
}

/// A shoot is round, so a second card crosses the first. `depth` is its width over the first's.
void addCrossedCards(SurfaceMesh& mesh, Spray::Leaf shoot, float width, float depth) {
    addFlatCard(mesh, shoot, width);
    shoot.rotation *= glm::angleAxis(glm::half_pi<float>(), glm::vec3{0, 1, 0});
    addFlatCard(mesh, shoot, width * depth);
}

constexpr Spray::Leaf wholeShape{{0, 0, 0}, {1, 0, 0, 0}, 1};

ShapeSurface leafSurface(const LeafLook& look, bool fine) {
    const Spray spray = sprayOf(look);
    ShapeSurface surface{.leaf = LeafPicture{look, !fine}};
    if (fine) {
        for (const Spray::Leaf& leaf : spray.leaves) {
            if (look.needles()) {
                addCrossedCards(surface.mesh, leaf, spray.leafWidth, shootFormOf(look.shape).depth);
            } else {
                addLeafGrid(surface.mesh, leaf, spray.leafWidth, {2, 2},
                            [&](glm::vec2 at) { return spray.bend.heightAt(at); });
            }
        }
    } else if (look.needles()) {
        addCrossedCards(surface.mesh, wholeShape, spray.width, look.spray > 1 ? 0.3F : 1);
    } else {
        // Twisted, as the renderer's is, so that it never vanishes edge-on.
        addLeafGrid(surface.mesh, wholeShape, spray.width, {1, 1},
                    [&](glm::vec2 at) { return at.x * (0.12F - 0.32F * at.y) - 0.04F * spray.width * at.y; });
    }
    return surface;
}

/// The twig of a spray whose leaves are drawn one by one, as two crossed slivers.
ShapeSurface sprayTwig(const Spray& spray) {
    ShapeSurface twig;
    addCrossedCards(twig.mesh, {wholeShape.origin, wholeShape.rotation, spray.twigLength},
                    2 * spray.twigRadius / spray.twigLength, 1);
    return twig;
}

ShapeSurface plainSurface(const Mesh& mesh, bool closed) {
    ShapeSurface surface{.closed = closed};
    for (const MeshVertex& vertex : mesh.vertices) {
        const glm::vec2 uv = 0.5F + glm::vec2{vertex.position.x, -vertex.position.y} * (closed ? 1 : 0.5F);
        surface.mesh.vertices.push_back({vertex.position, vertex.normal, uv, glm::u8vec3{255}});
    }
    for (std::size_t i = 0; i < mesh.triangles.size(); i += 3) {
        surface.mesh.addTriangle(mesh.triangles[i], mesh.triangles[i + 1], mesh.triangles[i + 2]);
    }
    return surface;
}

/// One surface for each of its textures.
ShapeForm ownForm(const OwnShape& shape, std::size_t level) {
    ShapeForm form{.shownArea = shape.shownArea,
                   .meanColor = shape.colored ? std::optional(shape.meanColor) : std::nullopt};
    std::map<std::uint8_t, SurfaceMesh> byTexture;
    std::map<std::pair<std::uint8_t, std::uint32_t>, std::uint32_t> kept;
    const std::vector<std::uint32_t>& corners = shape.levels[level].triangles;
    for (std::size_t first = 0; first < corners.size(); first += 3) {
        const std::uint8_t texture = shape.vertices[corners[first]].texture;
        SurfaceMesh& mesh = byTexture[texture];
        glm::u32vec3& triangle = mesh.triangles.emplace_back();
        for (int corner = 0; corner < 3; ++corner) {
            const auto [entry, isNew] = kept.try_emplace({texture, corners[first + corner]}, mesh.vertices.size());
            if (const OwnVertex& vertex = shape.vertices[corners[first + corner]]; isNew) {
                mesh.vertices.push_back(
                    {vertex.position, vertex.normal, vertex.uv, shape.colored ? vertex.color : glm::u8vec3{255}});
            }
            triangle[corner] = entry->second;
        }
    }
    for (auto& [texture, mesh] : byTexture) {
        form.surfaces.push_back({.mesh = std::move(mesh),
                                 .texture = texture == noTexture ? nullptr : shape.textures[texture].get(),
                                 .ownColors = shape.colored,
                                 .closed = shape.closed});
    }
    return form;
}

void measureForm(ShapeForm& form) {
    glm::vec3 low{HUGE_VALF};
    glm::vec3 high{-HUGE_VALF};
    for (const ShapeSurface& surface : form.surfaces) {
        form.size.add(
            {static_cast<double>(surface.mesh.vertices.size()), static_cast<double>(surface.mesh.triangles.size())});
        for (const SurfaceVertex& vertex : surface.mesh.vertices) {
            low = glm::min(low, vertex.position);
            high = glm::max(high, vertex.position);
        }
    }
    if (form.size.vertices > 0) {
        form.centre = (low + high) / 2.0F;
        form.halfSides = (high - low) / 2.0F;
    }
}

} // namespace

const ShapeForm& ShapeForms::of(MeshId mesh, float tolerance) {
    const bool builtIn = mesh < firstPolygonMesh;
    const auto lookOf = [&] { return leafLookOf(static_cast<ShapeId>(mesh), leafLookOf(skeleton_.material)); };
    const OwnShape* own = ownShapeOf(skeleton_.model, mesh);
    std::size_t level = own != nullptr ? own->levelWithin(tolerance) : 0;
    if (builtIn) {
        const auto [size, isNew] = leafSizes_.try_emplace(mesh, 1);
        if (isNew && !isRound(mesh)) {
            size->second = sprayOf(lookOf()).leaves.back().size;
        }
        level = size->second >= fineFormFrom * tolerance ? 0 : 1;
    }
    const auto [entry, isNew] = forms_.try_emplace({mesh, level});
    ShapeForm& form = entry->second;
    if (!isNew) {
        return form;
    }
    if (own != nullptr) {
        form = ownForm(*own, level);
    } else if (!builtIn) {
        const PolygonMesh& polygon = skeleton_.model.polygons[mesh - firstPolygonMesh];
        form = {.surfaces = {plainSurface(welded(polygonMesh(polygon)), false)}, .shownArea = polygon.area / 2};
    } else if (const auto shape = static_cast<ShapeId>(mesh); isRound(mesh)) {
        form = {.surfaces = {plainSurface(welded(shapeMesh(shape, level == 0 ? MeshDetail::Fine : MeshDetail::Coarse)),
                                          true)},
                .shownArea = shownArea(shape)};
    } else {
        const LeafLook look = lookOf();
        form = {.surfaces = {leafSurface(look, level == 0)}, .shownArea = look.shownArea()};
        if (const Spray spray = sprayOf(look); level == 0 && spray.twigLength > 0) {
            form.surfaces.push_back(sprayTwig(spray));
        }
    }
    measureForm(form);
    return form;
}

ShapeSurface cardOf(const LeafPicture& picture) {
    ShapeSurface surface{.leaf = picture};
    addFlatCard(surface.mesh, wholeShape, picture.width());
    return surface;
}

void ShapePainter::draw(const ShapeSurface& surface, const glm::mat3& axes, glm::vec3 origin, glm::vec3 color) {
    const float size = glm::length(axes[1]);
    CanvasPaint paint;
    color = surface.ownColors ? glm::vec3{1} : color;
    if (surface.leaf) {
        const auto rows = static_cast<int>(
            std::bit_ceil(static_cast<unsigned>(std::clamp(0.7F * size * canvas_.samplesPerUnit(), 64.0F, 512.0F))));
        std::shared_ptr<const SurfaceMaps>& maps = maps_[{&surface, rows}];
        maps = maps ? maps : surface.leaf->maps(rows);
        paint = {&maps->color, &maps->relief};
        color /= maps->neutral;
    } else if (surface.texture != nullptr) {
        paint = {.colorMap = surface.texture, .repeats = true, .cutoff = 0.5F};
    }
    const auto placed = [&](std::uint32_t index) {
        const SurfaceVertex& vertex = surface.mesh.vertices[index];
        return CanvasVertex{origin + axes * vertex.position, axes * vertex.normal / size, vertex.uv,
                            color * glm::vec3(vertex.color) / 255.0F};
    };
    for (const glm::u32vec3& triangle : surface.mesh.triangles) {
        canvas_.draw({placed(triangle.x), placed(triangle.y), placed(triangle.z)}, paint);
    }
}

} // namespace linden
