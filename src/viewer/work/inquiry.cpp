#include "viewer/work/inquiry.hpp"

#include "base/cancel.hpp"
#include "render/select/highlight.hpp"
#include "scene/forest_mix.hpp"

#include <algorithm>
#include <utility>

namespace linden {
namespace {

constexpr std::chrono::milliseconds quickTrace{700};

Finding withHighlight(Finding finding, const std::stop_token& stop) {
    finding.highlight = std::make_shared<Highlight>(*finding.grown.scene, finding.pick.planting,
                                                    finding.lineage->ancestors.back().offspring, finding.lit(), stop);
    return finding;
}

std::optional<Finding> traced(Finding finding, const GrowthOptions& options) {
    const Specimen& specimen = finding.specimen();
    const Grammar& grammar = specimen.species ? specimen.species->grammar : finding.grown.scene->grammar;
    const Ordinal thing = ordinalOf(*specimen.model, finding.pick.thing, options.stop);
    finding.lineage = std::make_shared<Lineage>(trace(grammar, specimen.model->stats, thing, options));
    if (finding.lineage->ancestors.empty()) {
        return std::nullopt;
    }
    finding.chosen = std::min(finding.chosen, finding.lineage->ancestors.size() - 1);
    return withHighlight(std::move(finding), options.stop);
}

void sleepUntil(std::chrono::steady_clock::time_point end, const std::stop_token& stop) {
    std::mutex mutex;
    std::unique_lock lock(mutex);
    std::condition_variable_any().wait_until(lock, stop, end, [] { return false; });
}

} // namespace

const Specimen& Finding::specimen() const {
    return grown.scene->specimens[grown.scene->plantings[pick.planting].specimen];
}

std::string_view Finding::species() const {
    return specimen().species ? specimen().species->name : std::string_view{};
}

Location Finding::place() const {
    return species().empty() ? ancestor().written : grown.scene->grammar.settings.find("forest mix")->location;
}

void Inquiry::ask(const Grown& grown, const Shot& shot, glm::dvec2 place, float slack, double delay) {
    const auto due = Clock::now() + std::chrono::duration_cast<Clock::duration>(std::chrono::duration<double>(delay));
    start(Asker::User, [=](const GrowthOptions& options) {
        const std::optional<Pick> pick = pickAt(shot, place, slack, options.stop);
        std::optional<Finding> found =
            pick ? traced({.grown = grown, .pick = *pick, .chosen = SIZE_MAX}, options) : std::nullopt;
        sleepUntil(due, options.stop);
        return found;
    });
}

void Inquiry::choose(std::size_t ancestor) {
    if (finding_) {
        Finding next = *finding_;
        next.chosen = ancestor;
        start(Asker::User, [next](const GrowthOptions& options) { return withHighlight(next, options.stop); });
    }
}

void Inquiry::follow(const Grown& grown) {
    if (!finding_ || !finding_->highlight->suits(*grown.scene)) {
        dismiss();
        return;
    }
    // The rules may have moved in the text.
    start(Asker::Scene, [next = Finding{.grown = grown, .pick = finding_->pick, .chosen = finding_->chosen}](
                            const GrowthOptions& options) { return traced(next, options); });
}

void Inquiry::cancel() {
    worker_.cancel();
    ++request_;
    busy_ = false;
}

void Inquiry::dismiss() {
    cancel();
    finding_.reset();
}

bool Inquiry::slow() const {
    return busy_ && Clock::now() - started_ > quickTrace;
}

bool Inquiry::takeNews() {
    return std::exchange(news_, false) && finding_;
}

void Inquiry::start(Asker asker, Work work) {
    cancel();
    busy_ = true;
    started_ = Clock::now();
    worker_.post([this, asker, work = std::move(work), request = request_](const std::stop_token& stop) {
        GrowthOptions options = options_;
        options.stop = stop;
        std::optional<Finding> found;
        std::string failure;
        try {
            throwIfStopped(stop);
            found = work(options);
        } catch (const std::exception& error) {
            failure = error.what();
        }
        mailbox_.send([this, asker, request, found = std::move(found), failure = std::move(failure)] {
            if (request != request_) {
                return;
            }
            busy_ = false;
            finding_ = found;
            news_ = asker == Asker::User;
            if (!failure.empty()) {
                messages_.complain("Cannot trace what was clicked: " + failure);
            }
        });
    });
}

} // namespace linden
