#include "scene/ageing.hpp"

#include "scene/forest_mix.hpp"
#include "scene/scene_builder.hpp"
#include "turtle/build_model.hpp"

#include <cassert>
#include <cmath>

namespace linden {

SpecimenModels modelsAtAge(const Scene& scene, double age, const ModelBuilder& build) {
    SpecimenModels models;
    for (const Specimen& specimen : std::span(scene.adult().specimens).first(scene.ageing->specimens)) {
        const ModelStats& adult = specimen.model->stats;
        Grammar grammar = specimen.species ? specimen.species->grammar : scene.grammar;
        const double count = std::min(age, adult.iterations + adult.iterationFraction);
        grammar.seed = adult.seed;
        grammar.iterations = static_cast<int>(count);
        grammar.iterationFraction = count - std::floor(count);
        models.push_back(build(grammar));
    }
    return models;
}

std::shared_ptr<Scene> withModels(const std::shared_ptr<const Scene>& scene, const SpecimenModels& models, double age) {
    assert(scene->ageing && models.size() <= scene->specimens.size());
    auto stage = std::make_shared<Scene>(*scene);
    Ageing& ageing = *stage->ageing;
    ageing.adult = ageing.adult ? ageing.adult : scene;
    ageing.age = age;
    for (std::size_t index = 0; index < models.size(); ++index) {
        stage->specimens[index].model = models[index];
    }
    addUpPlantings(*stage, scene->stats.iterations);
    const Scene& adult = *ageing.adult;
    stage->extent = adult.extent;
    stage->specimenSize = adult.specimenSize;
    return stage;
}

std::shared_ptr<Scene> sceneAtAge(const std::shared_ptr<const Scene>& scene, double age, const std::stop_token& stop) {
    GrowthOptions options = scene->ageing->options;
    options.stop = stop;
    if (age >= scene->ageing->count) {
        SpecimenModels adults;
        std::ranges::transform(scene->adult().specimens, std::back_inserter(adults), &Specimen::model);
        return withModels(scene, adults, scene->ageing->count);
    }
    const auto build = [&](const Grammar& grammar) { return std::make_shared<Model>(buildModel(grammar, options)); };
    return withModels(scene, modelsAtAge(*scene, age, build), age);
}

std::shared_ptr<const Scene> withoutMorphing(const std::shared_ptr<const Scene>& scene, const std::stop_token& stop) {
    return scene->morphs() ? sceneAtAge(scene, scene->ageing->age, stop) : scene;
}

} // namespace linden
