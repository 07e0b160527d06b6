#include "growth/interpreter.hpp"

#include "growth/ancestry.hpp"
#include "growth/limits.hpp"
#include "growth/partial_meaning.hpp"
#include "growth/shadow_casters.hpp"
#include "growth/survey.hpp"

#include <cassert>
#include <utility>

#include <glm/trigonometric.hpp>

namespace linden {
namespace {

/// The work of following one module, in the units of a WorkBudget.
constexpr std::uint64_t followingCost = 2;

/// A copy of a module with another first argument.
struct AlteredModule {
    Item item;
    std::array<double, maxArguments> arguments{};

    AlteredModule(const Item& original, const double* values, double first) : item(original) {
        std::copy_n(values, item.argumentCount, arguments.begin());
        arguments[0] = first;
        item.argumentCount = std::max<std::uint8_t>(item.argumentCount, 1);
        item.varies = true;
        item.amount = item.symbol->sign * first;
        item.action = isTurn(item.action) ? Action::Call : item.action;
    }
};

} // namespace

std::optional<double> partialAmount(const TurtleState& turtle, const Item& item, const double* arguments,
                                    Presence presence) {
    if (hasSize(item.action)) {
        return presence.size < 1 ? std::optional(lengthOf(turtle, item, arguments) * presence.size) : std::nullopt;
    }
    if (presence.steering == 1) {
        return std::nullopt;
    }
    const TurtleSymbol& symbol = *item.symbol;
    const bool optional = symbol.argument == ArgumentUse::Optional;
    const bool given = item.argumentCount > 0 && symbol.argument != ArgumentUse::Ignored;
    const double amount = given ? arguments[0] : symbol.sign * item.amount;
    if (isTurn(symbol.action)) {
        return toStoredRange(amount * (optional && !given ? turtle.angleScale : 1)) * presence.steering;
    }
    if (symbol.defaultSetting == "step scale" || symbol.defaultSetting == "width scale" ||
        symbol.spelling == "~angle") {
        return std::lerp(1.0, amount, presence.steering);
    }
    if (symbol.feature == Feature::ColorIndex || symbol.feature == Feature::Elasticity) {
        return std::lerp(symbol.feature == Feature::ColorIndex ? turtle.color : turtle.elasticity, amount,
                         presence.steering);
    }
    if (symbol.spelling == "~droop") {
        return amount * presence.steering;
    }
    if (symbol.spelling == "!" && turtle.width >= 0) {
        return std::lerp(static_cast<double>(turtle.width), amount, presence.steering);
    }
    return std::nullopt;
}

void senseAt(const Pose& pose, const Environment& environment, const SkyLight* sky, const SenseUse& wanted,
             double* values, WorkMeter& meter) {
    const auto put = [&](Sense first, std::initializer_list<double> numbers) {
        std::ranges::copy(numbers, values + static_cast<std::size_t>(first));
    };
    const glm::dvec3& place = pose.position;
    put(Sense::X, {place.x, place.y, place.z, pose.heading.x, pose.heading.y, pose.heading.z});
    if (wanted.inside) {
        put(Sense::Inside, {!environment.envelope || environment.envelope->contains(place, meter) ? 1.0 : 0.0});
    }
    if (wanted.light) {
        const SkySample light = sky != nullptr ? sky->at(place, meter) : SkySample{};
        // Rounding must not take these out of the domain of asin and acos.
        const auto along = [&](const glm::dvec3& axis) {
            return std::clamp(glm::dot(light.direction, axis), -1.0, 1.0);
        };
        put(Sense::Light, {light.share, light.direction.x, light.direction.y, light.direction.z, along(pose.heading),
                           along(pose.left), along(pose.up)});
    }
}

Interpreter::Interpreter(const Program& program, const Word& word, WorkMeter& meter, Visitor visit)
    : program_(program), environment_(*program.environment), word_(word), meter_(&meter), visit_(std::move(visit)),
      draws_(visit_ != nullptr),
      pruningEnvelope_(program.features.has(Feature::Pruning) && environment_.envelope ? &*environment_.envelope
                                                                                       : nullptr),
      turtle_(environment_.turtle.start), bound_(program.mostBound + senseCount) {
    bound_[program.mostBound + static_cast<std::size_t>(Sense::Iteration)] = word.iteration;
    if (visit_ && !word.ids.empty()) {
        cuts_ = environment_.cuts;
    }
}

void Interpreter::jumpTo(std::size_t position, ShadowCasterCollector* casters) {
    assert(next_ == 0 && !visit_);
    // The path is not charged, so that the limit on work is the same for any number of threads.
    WorkBudget unlimited{meter_->stop()};
    WorkMeter uncharged(unlimited);
    WorkMeter* const meter = std::exchange(meter_, &uncharged);
    draws_ = casters != nullptr;
    for (const std::uint32_t step : pathTo(program_, word_, position)) {
        read(moduleAt(program_, word_, step), word_.presences.empty() ? Presence{} : word_.presences[step]);
    }
    meter_ = meter;
    casters_ = casters;
    next_ = position;
}

[[gnu::always_inline]] inline void Interpreter::follow(const Item& item, const double* arguments) {
    switch (item.action) {
    case Action::Draw:
    case Action::DrawOffPolygon:
        turtle_.advance(lengthOf(turtle_, item, arguments));
        if (environment_.turtle.tropism) {
            applyTropism(turtle_, *environment_.turtle.tropism);
        }
        break;
    case Action::Move:
    case Action::MoveOffPolygon:
        turtle_.advance(lengthOf(turtle_, item, arguments));
        break;
    case Action::Push:
        if (saved_.size() == maxNesting) {
            throw OverLimit{};
        }
        saved_.emplace_back(turtle_, remaining_);
        break;
    case Action::Pop:
        if (!saved_.empty()) {
            turtle_ = saved_.back().turtle;
            remaining_ = saved_.back().remaining;
            saved_.pop_back();
        }
        break;
    default:
        steer(turtle_, item, arguments);
    }
}

[[gnu::always_inline]] inline void Interpreter::obeyWhole(const Item& item, const double* arguments) {
    // Most modules only steer, and cast no shadow.
    constexpr std::uint32_t unseen = [] {
        std::uint32_t bits = 0;
        using enum Action;
        for (const Action action : {None, Call, Yaw, Pitch, Roll, Push, Pop}) {
            bits |= 1U << static_cast<unsigned>(action);
        }
        return bits;
    }();
    if (draws_ && ((unseen >> static_cast<unsigned>(item.action) & 1U) == 0 || cut_.depth > 0 || visit_)) {
        draw(item, arguments, item);
    }
    follow(item, arguments);
}

void Interpreter::stopAtEach(Stop kind, std::size_t last, const std::function<void(std::size_t)>& visit) {
    const bool whole = word_.presences.empty();
    const bool hasArguments = !word_.offsets.empty();
    for (std::size_t position = next_; position < last; ++position) {
        const Item& item = program_.items[word_.items[position]];
        reading_ = position;
        if (kind == Stop::Query ? item.isQuery : kind == Stop::SensingRule && item.rulesSenseTurtle) {
            visit(position);
        }
        if (whole && item.drawnUnchanged) {
            meter_->add(followingCost);
            const double* const inWord = word_.arguments.data() + (hasArguments ? word_.offsets[position] : 0);
            obeyWhole(item, item.varies ? inWord : program_.constants.data() + item.firstArgument);
        } else {
            read(moduleAt(program_, word_, position), whole ? Presence{} : word_.presences[position]);
        }
    }
    next_ = std::max(next_, last);
}

void Interpreter::read(const Module& module, Presence presence) {
    const SenseUse& senses = program_.types[module.item->type].meaningSenses;
    Module bound = module;
    if (senses.iteration || senses.turtle || presence.ends != Presence::noEnds) {
        // What is new was not there before its own step.
        bound_[program_.mostBound + static_cast<std::size_t>(Sense::Iteration)] =
            presence.isNew ? std::ceil(word_.iteration) : word_.iteration;
        for (std::size_t index = 0; index < module.item->argumentCount; ++index) {
            bound_[index] = module.arguments[index];
        }
        if (senses.turtle) {
            sense(senses, bound_.data() + program_.mostBound);
        }
        bound.arguments = bound_.data();
    }
    if (presence.ends != Presence::noEnds) {
        meter_->add(followingCost + forEachInterpretedBetween(program_, word_, *module.item, bound_, presence,
                                                              std::bind_front(&Interpreter::obey, this)));
        return;
    }
    const bool whole = presence.size == 1 && presence.steering == 1 && remaining_ == 1;
    meter_->add(followingCost + forEachInterpreted(program_, bound, [&](const Item& item, const double* arguments) {
                    whole ? obeyWhole(item, arguments) : obey(item, arguments, presence);
                }));
}

void Interpreter::obey(const Item& written, const double* arguments, Presence presence) {
    if (written.action == Action::Cut && presence.size < 1) {
        remaining_ *= 1 - presence.size;
        return;
    }
    presence.size *= remaining_;
    const bool whole = presence.size == 1 && presence.steering == 1;
    // The Visitor has a turtle of its own, so a share of an effect must reach it as a symbol.
    const TurtleSymbol& symbol = *written.symbol;
    if (presence.steering < 1 && symbol.spelling == "$") {
        TurtleState level = turtle_;
        steer(level, written, arguments);
        const double roll = std::atan2(glm::dot(level.left, turtle_.up), glm::dot(level.left, turtle_.left));
        obeyAdded("/", glm::degrees(roll) * presence.steering);
        return;
    }
    if (presence.steering < 1 && symbol.feature == Feature::ColorShift) {
        obeyAdded("~color", (written.argumentCount > 0 ? arguments[0] : written.amount) * presence.steering);
        return;
    }
    const double elasticity = turtle_.elasticity;
    const bool bendsLess = presence.size < 1 && drawsSegment(written.action) && environment_.turtle.tropism;
    if (bendsLess) {
        obeyAdded("_", elasticity * presence.size);
    }
    presence_ = presence.size;
    obeyAltered(written, arguments, whole ? std::nullopt : partialAmount(turtle_, written, arguments, presence));
    presence_ = 1;
    if (bendsLess) {
        obeyAdded("_", elasticity);
    }
}

void Interpreter::obeyAdded(std::string_view spelling, double amount) {
    const Item item{.action = Action::Call,
                    .argumentCount = 1,
                    .varies = true,
                    .symbol = &findTurtleSymbol(spelling, true),
                    .amount = amount};
    obeyAltered(item, &amount, std::nullopt);
}

void Interpreter::obeyAltered(const Item& written, const double* arguments, std::optional<double> amount) {
    if (amount) {
        const AlteredModule altered(written, arguments, *amount);
        draw(altered.item, altered.arguments.data(), written);
        follow(altered.item, altered.arguments.data());
    } else {
        draw(written, arguments, written);
        follow(written, arguments);
    }
}

void Interpreter::draw(const Item& item, const double* arguments, const Item& written) {
    if (!draws_ || cut_.hides(item.action)) {
        return;
    }
    if (!cuts_.empty() && drawsSegment(item.action) &&
        std::ranges::binary_search(cuts_, thingIdOf(word_.ids[reading_], written))) {
        cut_.hides(Action::Cut);
        return;
    }
    if (pruningEnvelope_ != nullptr && drawsSegment(item.action)) {
        const double length = lengthOf(turtle_, item, arguments);
        const glm::dvec3 end = turtle_.position + turtle_.heading * length;
        if (const auto kept = pruningEnvelope_->exit(turtle_.position, end, saved_.empty(), *meter_)) {
            if (*kept > 0) {
                const AlteredModule stub(item, arguments, length * *kept);
                pass(stub.item, stub.arguments.data(), written);
            }
            cut_.hides(Action::Cut);
            return;
        }
    }
    pass(item, arguments, written);
}

void Interpreter::pass(const Item& item, const double* arguments, const Item& written) {
    if (casters_ != nullptr) {
        casters_->add(turtle_, item, arguments);
    } else if (visit_) {
        visit_(item, arguments, written);
    }
}

void Interpreter::sense(const SenseUse& wanted, double* values) {
    if (wanted.light && !skyIsSet_) {
        survey_ = std::make_shared<Survey>();
        survey_->run(program_, word_, 1, meter_->budget());
        useSky(&survey_->sky());
    }
    senseAt(poseOf(turtle_), environment_, sky_, wanted, values, *meter_);
}

void forEachDrawnInEnvironment(const Program& program, const Word& word, WorkMeter& meter,
                               const std::function<void(const Item&, const double*)>& visit) {
    const auto pass = [&](const Item& item, const double* arguments, const Item&) { visit(item, arguments); };
    Interpreter(program, word, meter, pass).skipTo(word.size());
}

} // namespace linden
