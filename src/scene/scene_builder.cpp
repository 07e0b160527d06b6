#include "scene/scene_builder.hpp"

#include "grammar/kinds.hpp"
#include "growth/envelope_file.hpp"
#include "growth/forecast.hpp"
#include "model/walk.hpp"
#include "scene/ageing.hpp"
#include "scene/forest.hpp"
#include "scene/kinds/fractal_scene.hpp"
#include "scene/season.hpp"
#include "scene/undergrowth.hpp"
#include "turtle/build_model.hpp"

#include <fmt/core.h>
#include <glm/common.hpp>

#include <algorithm>
#include <limits>

namespace linden {
namespace {

constexpr double grassPerTreeSize = 0.013;

void include(std::optional<Box>& total, const std::optional<Box>& box, const Planting& planting) {
    if (!box) {
        return;
    }
    const glm::dmat3 worldFromModel = planting.worldFromModel();
    for (unsigned i = 0; i < 8; ++i) {
        const glm::dvec3 point =
            planting.position + worldFromModel * glm::mix(box->min, box->max, glm::bvec3(i & 1U, i & 2U, i & 4U));
        total = total ? Box{glm::min(total->min, point), glm::max(total->max, point)} : Box{point, point};
    }
}

void addCount(std::uint64_t& total, std::uint64_t count) {
    total += std::min(count, std::numeric_limits<std::uint64_t>::max() - total);
}

void readSurroundings(Scene& scene, int iterations) {
    const Settings& settings = scene.grammar.settings;
    scene.look = chooseLook(settings, *scene.specimens.front().model);
    setSeason(scene, settings.number("season", iterations).value_or(scene.season), iterations);
    scene.growth = settings.number("growth", iterations).value_or(scene.growth);
    scene.wind = settings.number("wind", iterations).value_or(scene.wind);
    scene.grassHeight = settings.number("grass height", iterations).value_or(grassPerTreeSize * scene.specimenSize);
}

std::optional<Ageing> ageingOf(const Scene& scene, GrowthOptions options) {
    double count = 0;
    for (const Specimen& specimen : scene.specimens) {
        if (!specimen.model->ages) {
            return std::nullopt;
        }
        count = std::max(count, specimen.model->stats.iterations + specimen.model->stats.iterationFraction);
    }
    options.stop = {};
    options.stepKept = {};
    return count > 0 ? std::optional(Ageing{count, count, scene.specimens.size(), std::move(options)}) : std::nullopt;
}

/// Adds the warnings about the scene's own model. A cpfg model also gives its view and its number of steps.
void reviewOwnModel(Scene& scene, int& iterations) {
    const Specimen& own = scene.specimens.front();
    if (own.cpfg) {
        scene.grammar.settings = withCpfgDefaults(scene.grammar.settings, *own.cpfg);
        iterations = own.model->stats.iterations;
    }
    const std::vector<Diagnostic> review = own.cpfg ? own.cpfg->warnings : reviewModel(scene.grammar, *own.model);
    scene.warnings.insert(scene.warnings.end(), review.begin(), review.end());
}

/// The stage that the `shown age` setting asks for.
std::shared_ptr<const Scene> atShownAge(const std::shared_ptr<Scene>& scene, const ModelBuilder& build) {
    const Settings& settings = scene->grammar.settings;
    const std::optional<double> age = settings.number("shown age", scene->stats.iterations);
    if (age && !scene->ageing) {
        scene->warnings.push_back({Severity::Warning, settings.find("shown age")->location,
                                   "'shown age' does nothing here, since this model does not grow step by step; use "
                                   "'growth', or fewer iterations"});
    }
    return age && scene->ageing && *age < scene->ageing->count
               ? withModels(scene, modelsAtAge(*scene, *age, build), *age)
               : scene;
}

} // namespace

void addUpPlantings(Scene& scene, int iterations) {
    scene.stats = {.iterations = iterations, .seed = scene.grammar.seed};
    std::optional<Box> extent;
    double size = 0;
    for (const Planting& planting : scene.plantings) {
        const Model& model = *scene.specimens[planting.specimen].model;
        addCount(scene.stats.modules, model.stats.modules);
        addCount(scene.stats.segments, model.stats.segments);
        addCount(scene.stats.shapes, model.stats.shapes);
        addCount(scene.stats.polygons, model.stats.polygons);
        scene.stats.length += model.stats.length * planting.scale;
        scene.stats.end = planting.position + planting.worldFromModel() * model.stats.end;
        include(scene.stats.bounds, model.stats.bounds, planting);
        include(extent, model.extent, planting);
        size = std::max(size, longestSide(model.box()) * planting.scale);
    }
    scene.extent = extent.value_or(Box{});
    if (longestSide(scene.extent) == 0) {
        scene.extent = {scene.extent.min - 0.5, scene.extent.max + 0.5};
    }
    scene.specimenSize = size > 0 ? size : 1;
}

std::vector<Species> SceneBuilder::withOwnShapes(Scene& scene, std::vector<Species> mix, const std::stop_token& stop) {
    for (Species& species : mix) {
        if (!species.file) {
            continue;
        }
        const Location setting = species.listedAt;
        try {
            for (const Diagnostic& warning : decoded_.loadShapes(species.grammar, species.files, stop)) {
                scene.warnings.push_back(
                    {Severity::Warning, setting,
                     speciesError(species, ModelError(warning.location, warning.message), setting).what()});
            }
        } catch (const ModelError& error) {
            throw speciesError(species, error, setting);
        }
    }
    return mix;
}

std::shared_ptr<const Scene> SceneBuilder::build(Grammar grammar, const GrowthOptions& options, const ModelFiles& files,
                                                 const MixFileLoader& loadFile) {
    if (!isLSystem(grammar)) {
        return buildFractalScene(std::move(grammar), options);
    }
    loadEnvelopeMesh(grammar, files, options.stop);
    const std::vector<Diagnostic> shapeWarnings = decoded_.loadShapes(grammar, files, options.stop);
    auto scene = std::make_shared<Scene>();
    scene->grammar = std::move(grammar);
    scene->warnings = scene->grammar.warnings;
    scene->warnings.insert(scene->warnings.end(), shapeWarnings.begin(), shapeWarnings.end());
    const Settings& settings = scene->grammar.settings;

    decltype(modelsByFingerprint_) used;
    std::uint64_t stored = 0;
    std::string_view planting = "forest";
    const auto grow = [&](const Grammar& species, const ModelFiles& ownFiles) {
        const auto leafImage = decoded_.image(species.settings, "leaf image", ownFiles);
        const auto barkImage = decoded_.image(species.settings, "bark image", ownFiles);
        // Each cpfg model has a place of its own, since its files are no part of a fingerprint.
        const std::uint64_t fingerprint = species.cpfg ? used.size() : geometryFingerprint(species);
        std::shared_ptr<const GrownCpfg> cpfg;
        std::shared_ptr<const Model>& model = used[fingerprint];
        if (!model) {
            if (stored > options.memoryLimit) {
                throw ModelError(settings.find(planting)->location,
                                 fmt::format("the forest's first {} different trees already take {} MB; lower "
                                             "`forest seeds` or the iterations",
                                             used.size() - 1, stored >> 20U));
            }
            const auto kept = modelsByFingerprint_.find(fingerprint);
            cpfg = species.cpfg ? cpfg_.grow(species, ownFiles, options) : nullptr;
            model = cpfg                                 ? std::shared_ptr<const Model>(cpfg, &cpfg->model)
                    : kept != modelsByFingerprint_.end() ? kept->second
                                                         : std::make_shared<Model>(buildModel(species, options));
            stored += storedBytes(*model);
        }
        Specimen specimen{model,
                          chooseMaterial(cpfg ? withCpfgDefaults(species.settings, *cpfg) : species.settings, *model)};
        specimen.cpfg = cpfg;
        specimen.material.leafImage = leafImage;
        specimen.material.barkImage = barkImage;
        return specimen;
    };

    const std::shared_ptr<const GreyImage> heightMap = decoded_.greyImage(settings, "terrain", files);
    const bool maybeForest = settings.find("forest") != nullptr;
    int iterations = maybeForest ? chooseIterations(scene->grammar, options) : 0;
    if (maybeForest && *settings.number("forest", iterations) > 0) {
        const auto shapeGround = [&](double treeSize, double radius) {
            terrain_.shapeGround(*scene, iterations, heightMap, {treeSize, radius});
        };
        plantForest(*scene, iterations,
                    withOwnShapes(*scene, readForestMix(scene->grammar, files, loadFile), options.stop), grow,
                    shapeGround, options.stop);
    } else {
        scene->specimens = {grow(scene->grammar, files)};
        scene->plantings.resize(1);
        iterations = scene->specimens.front().model->stats.iterations;
        const Model& model = *scene->specimens.front().model;
        terrain_.shapeGround(*scene, iterations, heightMap, {model.size(), 0, footOf(model)});
        scene->ground = scene->ground.inSpace({0, -sinkOnSlope(scene->ground, {}, model, 1), 0}, 1);
    }
    if (!scene->forest || settings.find("forest mix") == nullptr) {
        reviewOwnModel(*scene, iterations);
    }
    addUpPlantings(*scene, iterations);
    scene->ageing = ageingOf(*scene, options);

    readSurroundings(*scene, iterations);
    if (settings.number("undergrowth", iterations).value_or(0) > 0 && !scene->drawnInLines()) {
        planting = "undergrowth";
        plantUndergrowth(
            *scene, iterations,
            withOwnShapes(*scene, readUndergrowthMix(scene->grammar, usualUndergrowth, files, loadFile), options.stop),
            grow, undergrowth_, options.stop);
    }
    undergrowth_ = scene->undergrowth;
    scene->files = files.record();
    std::shared_ptr<const Scene> shown = atShownAge(scene, [&](const Grammar& younger) {
        const std::uint64_t fingerprint = geometryFingerprint(younger);
        const auto kept = modelsByFingerprint_.find(fingerprint);
        return used[fingerprint] = kept != modelsByFingerprint_.end()
                                       ? kept->second
                                       : std::make_shared<Model>(buildModel(younger, options));
    });
    modelsByFingerprint_ = std::move(used);
    decoded_.dropUnused();
    cpfg_.dropUnused();
    return shown;
}

} // namespace linden
