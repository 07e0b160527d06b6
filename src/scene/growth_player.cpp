#include "scene/growth_player.hpp"

#include "model/keyframes.hpp"
#include "turtle/build_model.hpp"

#include <cmath>
#include <utility>

namespace linden {
namespace {

/// Each span is built and baked anew, so a model of more steps than this morphs across several at a time.
constexpr double mostSpans = 60;

} // namespace

double secondsToGrow(const Scene& scene) {
    constexpr double stepsPerSecond = 3;
    return std::clamp(scene.ageing->count / stepsPerSecond, 6.0, mostSpans / stepsPerSecond);
}

GrowthPlayer::GrowthPlayer(const std::shared_ptr<const Scene>& scene, double age)
    : scene_(scene), stride_(std::max(std::ceil(scene->ageing->count / mostSpans), 1.0)) {
    restartAt(age);
}

GrowthPlayer::~GrowthPlayer() {
    stop_.request_stop();
}

bool GrowthPlayer::suits(const Scene& scene) const {
    return scene.ageing && std::ranges::equal(scene.adult().specimens, scene_->adult().specimens, {}, &Specimen::model,
                                              &Specimen::model);
}

void GrowthPlayer::restartAt(double age) {
    std::exchange(stop_, {}).request_stop();
    shown_.reset();
    const double lastSpan = std::max(std::ceil(scene_->ageing->count / stride_) - 1, 0.0);
    prepare(stride_ * std::min(std::floor(age / stride_), lastSpan), {});
}

void GrowthPlayer::prepare(double from, SpecimenModels first) {
    GrowthOptions options = scene_->ageing->options;
    options.stop = stop_.get_token();
    options.namesThings = true;
    nextFrom_ = from;
    const double to = std::min(from + stride_, scene_->ageing->count);
    next_ = std::async(std::launch::async, [scene = scene_, options, from, to, first = std::move(first)] {
        const auto build = [&](const Grammar& grammar) {
            return std::make_shared<Model>(buildModel(grammar, options));
        };
        const SpecimenModels earlier = first.empty() ? modelsAtAge(*scene, from, build) : first;
        Span span{from, to, {}, modelsAtAge(*scene, to, build)};
        for (std::size_t index = 0; index < earlier.size(); ++index) {
            const float taper = scene->specimens[index].material.tubes == TubeStyle::Wood ? woodTipTaper : 1;
            span.morphs.push_back(
                std::make_shared<Model>(morphBetween(*earlier[index], *span.last[index], taper, options.stop)));
        }
        return span;
    });
}

void GrowthPlayer::takeNext() {
    shown_ = next_.get();
    if (shown_->to < scene_->ageing->count) {
        prepare(shown_->to, std::move(shown_->last));
    }
}

std::shared_ptr<const Scene> GrowthPlayer::sceneAt(const std::shared_ptr<const Scene>& scene, double age) const {
    age = std::clamp(age, shown_->from, shown_->to);
    const std::shared_ptr<Scene> stage = withModels(scene, shown_->morphs, age);
    stage->ageing->morphShare = shown_->to > shown_->from ? (age - shown_->from) / (shown_->to - shown_->from) : 1;
    return stage;
}

std::shared_ptr<const Scene> GrowthPlayer::advance(const std::shared_ptr<const Scene>& scene, double age) {
    if ((!shown_ || age > shown_->to) && next_.valid() &&
        next_.wait_for(std::chrono::seconds(0)) == std::future_status::ready) {
        takeNext();
    }
    return shown_ ? sceneAt(scene, age) : nullptr;
}

std::shared_ptr<const Scene> GrowthPlayer::waitFor(const std::shared_ptr<const Scene>& scene, double age) {
    age = std::min(age, scene_->ageing->count);
    if (!shown_ || age < shown_->from || age > shown_->to) {
        if (!next_.valid() || age < nextFrom_ || age > nextFrom_ + stride_) {
            restartAt(age);
        }
        takeNext();
    }
    return sceneAt(scene, age);
}

} // namespace linden
