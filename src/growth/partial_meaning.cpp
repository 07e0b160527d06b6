#include "growth/partial_meaning.hpp"

namespace linden {
namespace {

/// What a module means at one end of the step.
struct EndMeaning {
    std::vector<double> bound;
    /// It has no production if the module is drawn as it is.
    Application applied;
    std::span<const Item> items;

    EndMeaning(const Program& program, const Word& word, const Item& item, std::span<const double> present,
               const StepEnd& end)
        : bound(present.begin(), present.end()) {
        std::copy_n(word.endArguments.data() + end.arguments, item.argumentCount, bound.begin());
        bound[program.mostBound + static_cast<std::size_t>(Sense::Iteration)] = end.iteration;
        applied = chooseAlone(program.types[item.type].meanings, bound.data(), childKey(end.key, meaningKeyIndex));
        items = applied.production != nullptr ? applied.production->successor : std::span(&item, 1);
    }

    const double* argumentsOf(const Program& program, const Item& item, double* scratch) const {
        return applied.production != nullptr ? linden::argumentsOf(program, item, applied.bindings, scratch)
                                             : bound.data();
    }
};

/// The first item, or the whole of the branch or the polygon that it opens.
std::span<const Item> firstGroup(std::span<const Item> items) {
    std::size_t length = 0;
    for (int depth = 0; length < items.size() && (length == 0 || depth > 0); ++length) {
        depth += bracketStep(items[length].action) + polygonStep(items[length].action);
    }
    return items.first(length);
}

/// How many items come before the first group of the same types.
std::optional<std::size_t> findGroup(std::span<const Item> items, std::span<const Item> group) {
    for (std::size_t start = 0; start < items.size();) {
        const std::span<const Item> candidate = firstGroup(items.subspan(start));
        if (std::ranges::equal(candidate, group, {}, &Item::type, &Item::type)) {
            return start;
        }
        start += candidate.size();
    }
    return std::nullopt;
}

} // namespace

std::uint32_t forEachInterpretedBetween(const Program& program, const Word& word, const Item& item,
                                        std::span<const double> bound, Presence presence, const PartialVisitor& visit) {
    EndMeaning from(program, word, item, bound, word.ends[presence.ends][0]);
    EndMeaning to(program, word, item, bound, word.ends[presence.ends][1]);
    if (from.applied.production == to.applied.production) {
        std::ranges::copy(bound, from.bound.begin());
        std::ranges::copy(bound, to.bound.begin());
    }
    std::array<double, maxArguments> scratch{};
    std::array<double, maxArguments> blended{};
    const auto fade = [&](const EndMeaning& end, std::span<const Item> items, double share) {
        int depth = 0;
        for (const Item& each : items) {
            // Turns within a branch or a polygon move nothing that stays.
            depth += bracketStep(each.action) + polygonStep(each.action);
            visit(each, end.argumentsOf(program, each, scratch.data()),
                  {presence.size * share, presence.steering * (depth > 0 ? 1 : share)});
        }
    };
    std::span<const Item> rest = to.items;
    for (std::span<const Item> old = from.items; !old.empty();) {
        const std::span<const Item> group = firstGroup(old);
        old = old.subspan(group.size());
        const std::optional<std::size_t> found = findGroup(rest, group);
        if (!found) {
            fade(from, group, 1 - program.fraction);
            continue;
        }
        fade(to, rest.first(*found), program.fraction);
        for (std::size_t index = 0; index < group.size(); ++index) {
            const Item& later = rest[*found + index];
            const double* const first = from.argumentsOf(program, group[index], blended.data());
            const double* const last = to.argumentsOf(program, later, scratch.data());
            for (std::size_t argument = 0; argument < later.argumentCount; ++argument) {
                blended[argument] = std::lerp(first[argument], last[argument], program.fraction);
            }
            visit(later, blended.data(), presence);
        }
        rest = rest.subspan(*found + group.size());
    }
    fade(to, rest, program.fraction);
    const auto costOf = [](const EndMeaning& end) {
        return end.applied.production != nullptr ? end.applied.production->cost + end.applied.production->ordinal : 1;
    };
    return costOf(from) + costOf(to) + static_cast<std::uint32_t>(from.items.size() * to.items.size() / 4);
}

} // namespace linden
