#include "render/scene_buffers.hpp"

#include "base/bulk_vector.hpp"
#include "base/parallel.hpp"
#include "render/gl/target.hpp"
#include "scene/fork.hpp"
#include "scene/maps/bark_maps.hpp"
#include "scene/motion.hpp"

#include <algorithm>

namespace linden {
namespace {

/// Texels at the start of the specimens' buffer, for each of them.
constexpr std::size_t specimenTexels = 5;
/// The sky volumes are bricks of one 3D texture, in rows and layers of this many.
constexpr int bricksAcross = 8;
constexpr int brickSide = SkyVolume::largestSide;

glm::ivec3 brickOf(std::size_t specimen) {
    const auto index = static_cast<int>(specimen);
    return {index % bricksAcross, index / bricksAcross % bricksAcross, index / (bricksAcross * bricksAcross)};
}

/// Scene space is the world around its middle, in sizes of the largest specimen, so that floats suit it at any scale.
glm::dvec3 sceneFromWorld(const Scene& scene, const glm::dvec3& point) {
    return (point - middleOf(scene.extent)) / scene.specimenSize;
}

} // namespace

void SceneBuffers::update(std::shared_ptr<const PreparedScene> prepared) {
    const std::shared_ptr<const PreparedScene> old = std::exchange(prepared_, nullptr);
    const bool sameLayout = old && old->plantingAxes == prepared->plantingAxes && old->canopy == prepared->canopy &&
                            old->scene->undergrowth == prepared->scene->undergrowth;
    if (!sameLayout) {
        uploadPlantings(*prepared);
    }
    if (!sameLayout || old->scene->season != prepared->scene->season ||
        !std::ranges::equal(old->scene->specimens, prepared->scene->specimens, {}, &Specimen::material,
                            &Specimen::material)) {
        uploadSpecimens(*prepared);
    }
    if (!old || old->occlusions != prepared->occlusions) {
        uploadSkyVolumes(*prepared);
    }
    prepared_ = std::move(prepared);
}

void SceneBuffers::uploadPlantings(const PreparedScene& prepared) {
    const Scene& scene = *prepared.scene;
    constexpr std::size_t plantsPerJob = 16384;
    BulkVector<std::array<glm::vec4, 4>> texels(scene.plantCount());
    ThreadPool::shared().forEach((texels.size() + plantsPerJob - 1) / plantsPerJob, [&](std::size_t job) {
        for (std::size_t i = job * plantsPerJob; i < std::min((job + 1) * plantsPerJob, texels.size()); ++i) {
            const Planting planting = scene.plant(i);
            const Model& model = *scene.specimens[planting.specimen].model;
            const bool tree = i < scene.plantings.size();
            const glm::dmat3 axes = tree ? (*prepared.plantingAxes)[i] : planting.worldFromModel();
            const glm::dvec3 middle = planting.position + axes * middleOf(model.box());
            const double size = model.size();
            const glm::dvec3 xAxis = axes[0] * (size / scene.specimenSize);
            const glm::vec2 neighbours =
                tree ? prepared.neighbourLayers(i) : glm::vec2(prepared.canopy->at({middle.x, middle.z}));
            texels[i] = {
                {{sceneFromWorld(scene, middle), planting.specimen * specimenTexels},
                 {xAxis.x, xAxis.z, glm::fract(windPhase(scene, planting)), neighbours.x},
                 {planting.tint, neighbours.y},
                 {sceneFromWorld(scene, planting.position), (tree ? 1 : -1) * model.root().whole.radius / size}}};
        }
    });
    plantings_.assign(std::as_bytes(std::span(texels)), GL_STATIC_DRAW);
}

void SceneBuffers::uploadSpecimens(const PreparedScene& prepared) {
    const Scene& scene = *prepared.scene;
    std::vector<glm::vec4> texels(scene.specimens.size() * specimenTexels);
    for (std::size_t i = 0; i < scene.specimens.size(); ++i) {
        const Model& model = *scene.specimens[i].model;
        const Material& material = scene.specimens[i].material;
        const Palette& palette = prepared.palettes[i];
        const bool wood = material.tubes == TubeStyle::Wood;
        const float earlierTrunk = model.keyframes.empty() ? 0 : trunkRadiusOf(model.keyframes.front());
        const GrowthFront growth(model, 1);
        const Box box = model.box();
        const glm::vec3 skyMiddle =
            prepared.occlusions.empty() ? glm::vec3{0} : prepared.occlusions[i]->volume.middle();
        const std::array<glm::vec4, specimenTexels> header{
            {{model.reach > 0 ? 1 / model.reach : 0, growth.unfolding(), growth.last(), model.branches ? 1 : 0},
             {texels.size(), palette.colors().size(), static_cast<int>(material.colorBy),
              model.size() / std::max(box.max.y - box.min.y, 1e-9 * model.size())},
             {skyMiddle, prepared.leafiness(i)},
             {brickOf(i) * brickSide, model.width / model.size()},
             {model.size(), wood ? earlierTrunk : -1, trunkRadiusOf(model),
              wood ? barkLookOf(material).style().tone : 1}}};
        std::ranges::copy(header, &texels[i * specimenTexels]);
        for (const Palette::FoliageTable& table : palette.foliageTables()) {
            for (const Foliage& foliage : table.samples) {
                texels.emplace_back(foliage.color, foliage.scale);
            }
        }
        for (const glm::vec3 color : palette.colors()) {
            texels.emplace_back(color, 1);
        }
        // A colour index past the last colour blends into the first.
        texels.emplace_back(palette.colors().front(), 1);
    }
    specimens_.assign(std::as_bytes(std::span(texels)), GL_STATIC_DRAW);
}

void SceneBuffers::uploadSkyVolumes(const PreparedScene& prepared) {
    bricks_ = {1, 1, 1};
    for (std::size_t i = 0; i < prepared.occlusions.size(); ++i) {
        bricks_ = glm::max(bricks_, brickOf(i) + 1);
    }
    const glm::ivec3 size = bricks_ * brickSide;
    glBindTexture(GL_TEXTURE_3D, skyVolumes_.name());
    glTexImage3D(GL_TEXTURE_3D, 0, GL_RG8, size.x, size.y, size.z, 0, GL_RG, GL_UNSIGNED_BYTE, nullptr);
    setFilter(GL_TEXTURE_3D, GL_LINEAR);
    checkGl();
    for (std::size_t i = 0; i < prepared.occlusions.size(); ++i) {
        const glm::ivec3 corner = brickOf(i) * brickSide;
        glTexSubImage3D(GL_TEXTURE_3D, 0, corner.x, corner.y, corner.z, brickSide, brickSide, brickSide, GL_RG,
                        GL_UNSIGNED_BYTE, prepared.occlusions[i]->volume.brick().data());
    }
}

void SceneBuffers::bind(const Shader& program, const View& view, int firstUnit) const {
    const Scene& scene = *prepared_->scene;
    plantings_.bind(program, "plantings", firstUnit);
    specimens_.bind(program, "specimens", firstUnit + 1);
    program.setTexture("skyVolumes", firstUnit + 2, skyVolumes_, GL_TEXTURE_3D);
    program.set("skyTexel", 1.0F / glm::vec3(bricks_ * brickSide));
    program.set("sceneFromDraw", glm::vec4(sceneFromWorld(scene, view.origin), 1 / (view.scale * scene.specimenSize)));
    program.set("canopyWeights", prepared_->canopyWeights());
    program.set("growth", static_cast<float>(std::min(scene.growth, 1.0)));
    program.set("morphShare", scene.ageing ? static_cast<float>(scene.ageing->morphShare) : 0.0F);
}

} // namespace linden
