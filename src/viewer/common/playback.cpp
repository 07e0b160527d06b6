#include "viewer/common/playback.hpp"

#include <algorithm>

namespace linden {

void Playback::startGrowing(const Scene& scene) {
    growing = true;
    if (scene.ageing) {
        const double from = age.value_or(scene.ageing->age);
        age = from < scene.ageing->count ? from : 0;
        player.reset();
    } else {
        const double from = growth.value_or(scene.growth);
        growth = from < 1 ? from : 0;
    }
}

void Playback::advance(const std::shared_ptr<const Scene>& scene, double seconds) {
    constexpr double secondsOfGrowthSetting = 6;
    time += windy ? seconds : 0;
    if (!growing) {
        return;
    }
    if (!scene->ageing) {
        age.reset();
        stage.reset();
        growth = std::min(growth.value_or(0) + seconds / secondsOfGrowthSetting, 1.0);
        return;
    }
    growth.reset();
    if (!player || !player->suits(*scene)) {
        player = std::make_shared<GrowthPlayer>(scene, age.value_or(0));
    }
    const double wanted = age.value_or(0) + seconds * scene->ageing->count / secondsToGrow(*scene);
    if (std::shared_ptr<const Scene> ready = player->advance(scene, wanted)) {
        stage = std::move(ready);
        age = stage->ageing->age;
    }
}

bool Playback::fullyGrown() const {
    return growth == 1 || (stage && age == stage->ageing->count);
}

void Playback::release() {
    *this = {.windy = windy, .time = time};
}

std::shared_ptr<const Scene> Playback::applyTo(const std::shared_ptr<const Scene>& scene) const {
    if (stage) {
        return stage;
    }
    if (!scene || !growth) {
        return scene;
    }
    auto moment = std::make_shared<Scene>(*scene);
    moment->growth = *growth;
    return moment;
}

} // namespace linden
