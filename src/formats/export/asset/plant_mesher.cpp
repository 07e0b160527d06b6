#include "formats/export/asset/plant_mesher.hpp"

#include "model/shape_bounds.hpp"
#include "scene/fork.hpp"
#include "scene/maps/bark_maps.hpp"

namespace linden {
namespace {

/// With fewer triangles, a billboard looks better than a trunk and cards.
constexpr double leastForCards = 64;
constexpr int fittingSteps = 10;

SurfaceMesh& partOf(AssetLevel& level, std::size_t material) {
    const auto found = std::ranges::find(level, material, &AssetPart::material);
    return found != level.end() ? found->mesh : level.emplace_back(SurfaceMesh{}, material).mesh;
}

/// The value nearest to `best` that fits, by bisection on a logarithmic scale from `safe`, which does.
template <class Fits>
double bestFitting(double safe, double best, const Fits& fits) {
    for (int step = 0; step < fittingSteps; ++step) {
        const double middle = std::sqrt(safe * best);
        (fits(middle) ? safe : best) = middle;
    }
    return safe;
}

} // namespace

PlantMesher::PlantMesher(const Skeleton& skeleton, double finest, AssetMaterials& materials, ExportJob& job)
    : plant_(skeleton, job), skeleton_(skeleton), finest_(finest), materials_(materials), job_(job),
      takesCards_((skeleton.material.tubes == TubeStyle::Wood && skeleton.model.branches) ||
                  std::ranges::any_of(plant_.shapes, [&](const PlantShape& shape) {
                      return skeleton.palette.isFoliage(shape.mesh) || shape.mesh >= firstOwnMesh ||
                             isRound(shape.mesh);
                  })) {
    fullSize_ = count(whole(finest));
}

double PlantMesher::fewestTriangles() {
    return std::min(fullSize_.triangles,
                    takesCards_ ? trianglesPerBillboardPlane : count(whole(minResolution)).triangles);
}

PlantMesher::Choice PlantMesher::whole(double resolution) const {
    return {tolerancesAt(skeleton_.model, resolution)};
}

const ShapeForm* PlantMesher::formOf(std::uint32_t piece, const Choice& choice) {
    const PlantShape& shape = plant_.shapes[piece - plant_.stemCount()];
    const double size = shape.size * plant_.size();
    if (!choice.meshed.empty() && !choice.meshed[piece]) {
        return nullptr;
    }
    return &plant_.forms.of(shape.mesh, static_cast<float>(choice.tolerances.tolerance / size));
}

MeshSize PlantMesher::countShapes(const Choice& choice) {
    MeshSize size;
    for (std::uint32_t piece = plant_.stemCount(); piece < plant_.pieces.size(); ++piece) {
        if (const ShapeForm* form = formOf(piece, choice)) {
            size.add(form->size);
        }
    }
    return size;
}

MeshSize PlantMesher::count(const Choice& choice) {
    MeshSize size = meshBranches(skeleton_, choice.tolerances, nullptr, job_, {choice.meshed});
    size.add(countShapes(choice));
    return size;
}

void PlantMesher::finishBranch(std::uint32_t first, std::span<SurfaceVertex> vertices) const {
    const bool wood = skeleton_.material.tubes == TubeStyle::Wood;
    const BarkLook look = barkLookOf(skeleton_.material);
    const BarkStyle style = look.style();
    const float trunkRadius = trunkRadiusOf(skeleton_.model);
    const float radius = skeleton_.tubeOf(first).tube.start.radius;
    // As scene/maps/bark_maps.hpp has it, but for the whole branch at once.
    const float halvings = std::max(std::round(std::log2(trunkRadius / std::max(radius, 1e-30F))), 0.0F);
    const float tiles = std::max(static_cast<float>(style.tilesAround) - halvings, 1.0F);
    const float aspect =
        look.image ? static_cast<float>(look.image->width) / static_cast<float>(look.image->height) : 1;
    const auto footShare = static_cast<float>(style.roughFoot * trunkRadius / skeleton_.model.reach);
    for (SurfaceVertex& vertex : vertices) {
        const float reachShare = static_cast<float>(vertex.wind.x) / UINT16_MAX;
        vertex.wind = windOf({reachShare, plant_.phaseAt(first, reachShare)});
        if (wood) {
            // One tiling map cannot hold a rough foot, so that is only darker.
            const float foot =
                footShare > 0 ? glm::mix(0.35F, 1.0F, glm::smoothstep(0.0F, 0.8F * footShare, reachShare)) : 1;
            vertex.uv *= glm::vec2{tiles, tiles * aspect};
            vertex.color = colorBytes(tonedBark(style, glm::vec3(vertex.color) / 255.0F) * foot);
        }
    }
}

void PlantMesher::addShape(std::uint32_t piece, const Choice& choice, AssetLevel& level) {
    const ShapeForm* form = formOf(piece, choice);
    if (form == nullptr) {
        return;
    }
    const PlantShape& shape = plant_.shapes[piece - plant_.stemCount()];
    const PlantPiece& own = plant_.pieces[piece];
    // A leaf's tip sways more than its stalk.
    const auto reachPerLength = static_cast<float>(
        form->isLeaf() && skeleton_.model.reach > 0 ? shape.size * plant_.size() / skeleton_.model.reach : 0);
    for (const ShapeSurface& surface : form->surfaces) {
        const auto [patch, isNew] = patches_.try_emplace(&surface);
        if (isNew && !surface.closed && surface.texture == nullptr) {
            patch->second = materials_.atlas.patchOf(surface.leaf, skeleton_.material);
        }
        SurfaceMesh& mesh = partOf(level, materials_.ofShape(surface));
        const auto first = static_cast<std::uint32_t>(mesh.vertices.size());
        for (const SurfaceVertex& vertex : surface.mesh.vertices) {
            const glm::vec3 position = shape.origin + shape.axes * vertex.position;
            mesh.vertices.push_back(
                {form->isLeaf() ? position : plant_.inModel(position), glm::normalize(shape.axes * vertex.normal),
                 vertex.uv, surface.ownColors ? vertex.color : colorBytes(own.color),
                 windOf(own.sway + glm::vec2{reachPerLength * vertex.position.y, 0}), patch->second});
        }
        for (const glm::u32vec3& triangle : surface.mesh.triangles) {
            mesh.triangles.push_back(triangle + first);
        }
        if (form->isLeaf()) {
            shadeAsCrown(plant_, mesh, first, mesh.triangles.size() - surface.mesh.triangles.size());
        }
    }
}

AssetLevel PlantMesher::build(const Choice& choice) {
    AssetLevel level;
    SurfaceMesh tubes;
    meshBranches(skeleton_, choice.tolerances, &tubes, job_,
                 {choice.meshed, std::bind_front(&PlantMesher::finishBranch, this)});
    if (!tubes.triangles.empty()) {
        dropUnusedVertices(tubes);
        level.push_back({std::move(tubes), materials_.ofTubes(skeleton_.material)});
    }
    for (std::uint32_t piece = plant_.stemCount(); piece < plant_.pieces.size(); ++piece) {
        job_.step();
        addShape(piece, choice, level);
    }
    return level;
}

AssetLevel PlantMesher::mesh(double triangles, AtlasShare share) {
    if (fullSize_.triangles <= triangles) {
        return build(whole(finest_));
    }
    const double lowest = takesCards_ ? namedResolutions.front() : minResolution;
    if (takesCards_) {
        // Most budgets are under six triangles to a branch, which needs no count.
        const auto& stems = skeleton_.stems();
        const auto tips = static_cast<double>(std::ranges::count(stems, noStem, &Stem::next));
        if (6 * tips > triangles || count(whole(lowest)).triangles > triangles) {
            return triangles < leastForCards ? billboard(triangles, share) : withCards(triangles, share);
        }
    }
    return build(whole(bestFitting(
        lowest, finest_, [&](double resolution) { return count(whole(resolution)).triangles <= triangles; })));
}

/// A flower's head or a pot would be spoilt by a card.
void PlantMesher::keepLargeShapes(Choice& choice, double triangles) {
    constexpr float leastSize = 1.0F / 40;
    std::vector<std::uint32_t> large;
    for (std::uint32_t index = 0; index < plant_.shapes.size(); ++index) {
        if (plant_.shapes[index].size > leastSize * (plant_.shapes[index].form->isLeaf() ? 4 : 1)) {
            large.push_back(index);
        }
    }
    std::ranges::stable_sort(large, std::greater{}, [&](std::uint32_t index) { return plant_.shapes[index].size; });
    for (const std::uint32_t index : large) {
        const std::uint32_t piece = plant_.stemCount() + index;
        choice.meshed[piece] = true;
        const double cost = formOf(piece, choice)->size.triangles;
        choice.meshed[piece] = cost <= triangles;
        triangles -= choice.meshed[piece] ? cost : 0;
    }
}

/// Keeps the branches that carry the most wood, until the choice has so many triangles.
void PlantMesher::keepLimbs(Choice& choice, double triangles) {
    const std::uint32_t stems = plant_.stemCount();
    std::vector<float> carried(stems);
    for (std::uint32_t stem = stems; stem-- > 0;) {
        carried[stem] += plant_.pieces[stem].area;
        if (const std::uint32_t parent = plant_.pieces[stem].parent; parent != noStem) {
            carried[parent] += carried[stem];
        }
    }
    const auto keep = [&](double least) {
        // A branch that is worth starting is worth following far, since a longer tube costs little more.
        constexpr double followed = 1.0 / 12;
        for (std::uint32_t stem = 0; stem < stems; ++stem) {
            choice.meshed[stem] = carried[stem] > least * (skeleton_.startsBranch(stem) ? 1 : followed) &&
                                  (skeleton_.startsBranch(stem) || choice.meshed[plant_.pieces[stem].parent]);
        }
        return meshBranches(skeleton_, choice.tolerances, nullptr, job_, {choice.meshed}).triangles;
    };
    if (stems == 0) {
        return;
    }
    const double most = std::max(*std::ranges::max_element(carried), 1e-20F);
    triangles -= countShapes(choice).triangles;
    // The trunk comes first, however coarse it must be.
    for (int halving = 0; halving < 8 && keep(0.999 * most) > triangles; ++halving) {
        choice.tolerances.tolerance *= 2;
    }
    keep(bestFitting(keep(0.999 * most) <= triangles ? 0.999 * most : 2 * most, 1e-7 * most,
                     [&](double least) { return keep(least) <= triangles; }));
}

AssetLevel PlantMesher::withCards(double triangles, AtlasShare share) {
    // Bare twigs make poorer cards than leafy ones do. And no more cards are needed than there are leaves.
    const double woodShare = plant_.shapes.empty() ? 0.55 : 0.4;
    const auto leaves = static_cast<double>(plant_.shapes.size());
    const double meshed =
        std::max(woodShare * triangles, leaves > 0 ? std::min(triangles - 2.5 * leaves, 0.7 * triangles) : 0);
    Choice choice{{.tolerance = plant_.size() / std::min(5 * std::sqrt(meshed), finest_), .roundness = 0.4},
                  std::vector<bool>(plant_.pieces.size())};
    keepLargeShapes(choice, triangles / 4);
    keepLimbs(choice, meshed + countShapes(choice).triangles / 2);
    AssetLevel level = build(choice);
    for (const AssetPart& part : level) {
        triangles -= static_cast<double>(part.mesh.triangles.size());
    }
    addTwigCards(plant_, choice.meshed, triangles, share, materials_.atlas, partOf(level, materials_.ofCards()), job_);
    std::erase_if(level, [](const AssetPart& part) { return part.mesh.triangles.empty(); });
    return level.empty() ? billboard(triangles, share) : level;
}

AssetLevel PlantMesher::billboard(double triangles, AtlasShare share) {
    // A flat figure would be a line from any other side.
    const int most = skeleton_.model.flat ? 1 : maxBillboardPlanes;
    const auto planes = static_cast<int>(std::clamp<double>(triangles / trianglesPerBillboardPlane, 1, most));
    const auto [entry, isNew] = billboards_.try_emplace(planes);
    if (isNew) {
        entry->second = billboardOf(plant_, planes, share.billboardTexels, materials_.atlas);
    }
    return {{entry->second, materials_.ofBillboards()}};
}

} // namespace linden
