#include "viewer/work/pick_worker.hpp"

#include "base/cancel.hpp"
#include "render/picking/highlight.hpp"
#include "scene/cpfg_scene.hpp"
#include "scene/forest_mix.hpp"
#include "turtle/trace/branch_names.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cassert>
#include <utility>

namespace linden {
namespace {

constexpr std::chrono::milliseconds slowPickAfter{700};

PickResult withHighlight(PickResult picked, const std::stop_token& stop) {
    picked.highlight =
        std::make_shared<Highlight>(*picked.grown.scene, picked.pick.planting,
                                    picked.lineage->ancestors.back().offspring, picked.highlighted(), stop);
    return picked;
}

std::optional<PickResult> traced(PickResult picked, const GrowthOptions& options) {
    const Specimen& specimen = picked.specimen();
    const Grammar& grammar = specimen.species ? specimen.species->grammar : picked.grown.scene->grammar;
    const Ordinal thing = ordinalOf(*specimen.model, picked.pick.thing, options.stop);
    picked.lineage = std::make_shared<Lineage>(specimen.cpfg ? traceCpfgThing(*specimen.cpfg, thing, options)
                                                             : trace(grammar, specimen.model->stats, thing, options));
    if (picked.lineage->ancestors.empty()) {
        return std::nullopt;
    }
    picked.chosen = std::min(picked.chosen, picked.lineage->ancestors.size() - 1);
    return withHighlight(std::move(picked), options.stop);
}

void sleepUntil(std::chrono::steady_clock::time_point end, const std::stop_token& stop) {
    std::mutex mutex;
    std::unique_lock lock(mutex);
    std::condition_variable_any().wait_until(lock, stop, end, [] { return false; });
}

} // namespace

const Specimen& PickResult::specimen() const {
    return grown.scene->specimens[grown.scene->plant(pick.planting).specimen];
}

std::string_view PickResult::species() const {
    return specimen().species ? specimen().species->name : std::string_view{};
}

Location PickResult::place() const {
    return species().empty() ? ancestor().written : specimen().species->listedAt;
}

std::string PickResult::summary() const {
    return fmt::format("{}, from line {}{}{}", spell(ancestor()), ancestor().makerStart.line,
                       species().empty() ? "" : " of ", species());
}

void PickWorker::pick(const GrownScene& grown, const Shot& shot, glm::dvec2 place, float radius, double delay) {
    const auto due = Clock::now() + std::chrono::duration_cast<Clock::duration>(std::chrono::duration<double>(delay));
    start(Trigger::User, [=](const GrowthOptions& options) {
        const std::optional<Pick> hit = pickAt(shot, place, radius, options.stop);
        std::optional<PickResult> found =
            hit ? traced({.grown = grown, .pick = *hit, .chosen = SIZE_MAX}, options) : std::nullopt;
        sleepUntil(due, options.stop);
        return found;
    });
}

void PickWorker::choose(std::size_t ancestor) {
    if (picked_) {
        assert(ancestor < picked_->lineage->ancestors.size());
        PickResult next = *picked_;
        next.chosen = ancestor;
        start(Trigger::User, [next](const GrowthOptions& options) { return withHighlight(next, options.stop); });
    }
}

void PickWorker::nameHighlighted(std::function<void(const std::vector<ThingId>&)> then) {
    cancel();
    busy_ = true;
    started_ = Clock::now();
    worker_.post([this, picked = *picked_, then = std::move(then), request = request_](const std::stop_token& stop) {
        GrowthOptions options = options_;
        options.stop = stop;
        std::vector<ThingId> names;
        std::string failure;
        try {
            names = nameBranches(picked.grown.scene->grammar, *picked.specimen().model, picked.highlighted(), options);
        } catch (const std::exception& error) {
            failure = error.what();
        }
        mainQueue_.post([this, request, then, names = std::move(names), failure = std::move(failure)] {
            if (request == request_) {
                busy_ = false;
                failure.empty() ? then(names) : messages_.notifyError("Cannot cut the branch: " + failure);
            }
        });
    });
}

void PickWorker::follow(const GrownScene& grown) {
    if (!picked_ || !picked_->highlight->suits(*grown.scene)) {
        dismiss();
        return;
    }
    // The rules may have moved in the text.
    start(Trigger::Scene, [next = PickResult{.grown = grown, .pick = picked_->pick, .chosen = picked_->chosen}](
                              const GrowthOptions& options) { return traced(next, options); });
}

void PickWorker::cancel() {
    worker_.cancel();
    ++request_;
    busy_ = false;
}

void PickWorker::dismiss() {
    cancel();
    picked_.reset();
}

bool PickWorker::slow() const {
    return busy_ && Clock::now() - started_ > slowPickAfter;
}

bool PickWorker::takeNewResult() {
    return std::exchange(hasNewResult_, false) && picked_;
}

void PickWorker::start(Trigger trigger, Work work) {
    cancel();
    busy_ = true;
    started_ = Clock::now();
    worker_.post([this, trigger, work = std::move(work), request = request_](const std::stop_token& stop) {
        GrowthOptions options = options_;
        options.stop = stop;
        std::optional<PickResult> found;
        std::string failure;
        try {
            throwIfStopped(stop);
            found = work(options);
        } catch (const std::exception& error) {
            failure = error.what();
        }
        mainQueue_.post([this, trigger, request, found = std::move(found), failure = std::move(failure)] {
            if (request != request_) {
                return;
            }
            busy_ = false;
            picked_ = found;
            hasNewResult_ = trigger == Trigger::User;
            if (!failure.empty()) {
                messages_.notifyError("Cannot trace what was clicked: " + failure);
            }
        });
    });
}

} // namespace linden
