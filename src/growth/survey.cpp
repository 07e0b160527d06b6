#include "growth/survey.hpp"

#include "growth/shadow_casters.hpp"

namespace linden {
namespace {

/// The limit on work scales with the limit on memory, so it bounds the casters too.
constexpr std::uint64_t workLimitPerCaster = 256;

} // namespace

void Survey::run(const Program& program, const Word& word, int threads, WorkBudget& budget) {
    // A polygon's vertices may lie in several stretches.
    stretches_ = divideWord(program, word, program.uses(Action::OpenPolygon) ? 1 : threads);
    casters_.resize(stretches_.size());
    stations_.resize(stretches_.size());
    WorkBudget room{budget.stop, budget.limit / workLimitPerCaster};
    inParallel(stretches_.size(), budget, [&](std::size_t index, WorkMeter& meter) {
        // Threads that wrote to neighbouring vectors would share a cache line.
        BulkVector<Station> stations = std::move(stations_[index]);
        clearWithRoom(stations, stations.size() / 2 * 3);
        ShadowCasterCollector collector(program.environment->turtle, std::move(casters_[index]), room);
        Interpreter turtle(program, word, meter);
        turtle.useSky(nullptr);
        turtle.jumpTo(stretches_[index].first, &collector);
        turtle.stopAtEach(Interpreter::Stop::SensingRule, stretches_[index].last, [&](std::size_t position) {
            stations.push_back({position, poseOf(turtle.turtle())});
        });
        stations_[index] = std::move(stations);
        casters_[index] = std::move(collector).take();
    });
    WorkMeter meter(budget);
    sky_.build(casters_, meter);
    meter.flush();
}

std::span<const Survey::Station> Survey::stationsFrom(std::size_t position) const {
    const auto stretch = std::ranges::upper_bound(stretches_, position, {}, &Stretch::last);
    const BulkVector<Station>& stations = stations_[static_cast<std::size_t>(stretch - stretches_.begin())];
    return {std::ranges::lower_bound(stations, position, {}, &Station::position), stations.end()};
}

bool lightMovesTurtle(const Program& program) {
    const auto leavesTurtle = [](Action action) { return action == Action::None || action == Action::Shape; };
    const auto moves = [&](const Production& meaning) {
        int depth = 0;
        return std::ranges::any_of(meaning.successor, [&](const Item& item) {
            depth += bracketStep(item.action);
            return depth == 0 && item.action != Action::Pop && !leavesTurtle(item.action);
        });
    };
    return std::ranges::any_of(program.types, [&](const ModuleType& type) {
        return type.meaningSenses.light && (!leavesTurtle(type.action) || std::ranges::any_of(type.meanings, moves));
    });
}

} // namespace linden
