#include "growth/forecaster.hpp"
#include "growth/rules.hpp"

#include <algorithm>

namespace linden {
namespace {

/// A module that stands for `weight` like it.
struct Member {
    const Item* item;
    std::size_t firstArgument;
    Key key;
    double weight;
    /// The most brackets around any of them.
    double nesting;
};

std::size_t longestSuccessor(const Program& program) {
    std::size_t longest = 1;
    for (const ModuleType& type : program.types) {
        for (const auto* list : {&type.rules, &type.meanings}) {
            for (const Production& rule : *list) {
                longest = std::max(longest, rule.successor.size());
            }
        }
    }
    return longest;
}

class Population final : public Forecaster {
public:
    Population(const Program& program, std::size_t sample)
        : program_(program), sample_(std::min(sample, 2'000'000 / longestSuccessor(program))) {
        settled_.work = program.axiom.cost;
        addProducts(axiomOf(program), 1, 0);
        regroup();
    }

    [[nodiscard]] SizeEstimate size() const override {
        SizeEstimate size = settled_;
        for (const Member& member : members_) {
            count(size, moduleOf(member, arguments_), member.weight);
        }
        return size;
    }

    void advance() override {
        for (const Member& member : members_) {
            const Module module = moduleOf(member, arguments_);
            const ModuleType& type = program_.types[member.item->type];
            const Application applied = chooseRule(type, module.arguments, childKey(module.key, step_));
            const std::uint32_t cost = type.cost + (applied.production != nullptr ? applied.production->cost : 0);
            settled_.work += member.weight * cost;
            effort_ += cost + 8 + (type.meanings.empty() ? 0 : type.meanings.front().cost);
            if (applied.production != nullptr) {
                addProducts(applied, member.weight, member.nesting);
            } else {
                add(module, member.weight, member.nesting, type.chancy);
            }
        }
        ++step_;
        regroup();
    }

    [[nodiscard]] std::uint64_t effort() const override { return effort_; }
    [[nodiscard]] bool finished() const override { return members_.empty(); }

private:
    static Module moduleOf(const Member& member, const std::vector<double>& arguments) {
        return {member.item, arguments.data() + member.firstArgument, member.key};
    }

    void count(SizeEstimate& size, const Module& module, double weight) const {
        size.modules += weight;
        size.work += weight * forEachMeant(program_, module,
                                           [&](const Item& item, const double*) { addDrawn(size, item, weight); });
    }

    void add(const Module& module, double weight, double nesting, bool alive) {
        if (alive) {
            born_.push_back({module.item, bornArguments_.size(), module.key, weight, nesting});
            bornArguments_.insert(bornArguments_.end(), module.arguments,
                                  module.arguments + module.item->argumentCount);
        } else {
            count(settled_, module, weight);
        }
    }

    void addProducts(const Application& applied, double weight, double nesting) {
        forEachProduct(program_, applied, [&](const Item& item, const double* arguments) {
            nesting += item.action == Action::Push ? 1 : item.action == Action::Pop ? -1 : 0;
            settled_.nesting = std::max(settled_.nesting, nesting);
            add({&item, arguments, childKey(applied.draw, item.keyIndex)}, weight, nesting,
                !program_.types[item.type].rules.empty());
        });
    }

    [[nodiscard]] std::partial_ordering compare(const Member& a, const Member& b) const {
        if (a.item->type != b.item->type) {
            return a.item->type <=> b.item->type;
        }
        const double* first = arguments_.data() + a.firstArgument;
        const double* second = arguments_.data() + b.firstArgument;
        return std::lexicographical_compare_three_way(first, first + a.item->argumentCount, second,
                                                      second + b.item->argumentCount);
    }

    /// Makes the newly born the members: equal ones merged, and each type thinned to its share of the sample.
    void regroup() {
        std::swap(arguments_, bornArguments_);
        bornArguments_.clear();
        std::ranges::sort(born_, [&](const Member& a, const Member& b) {
            const auto order = compare(a, b);
            return order != 0 ? order < 0 : a.key < b.key;
        });
        std::size_t kept = 0;
        std::size_t types = 0;
        for (const Member& member : born_) {
            if (kept > 0 && !program_.traits.chance && compare(born_[kept - 1], member) == 0) {
                born_[kept - 1].weight += member.weight;
                born_[kept - 1].nesting = std::max(born_[kept - 1].nesting, member.nesting);
            } else {
                types += kept == 0 || born_[kept - 1].item->type != member.item->type ? 1 : 0;
                born_[kept++] = member;
            }
        }
        // The sample shrinks as the effort mounts, so that a million steps still take a moment.
        const std::size_t ease = 400'000 + 40 * sample_;
        const std::size_t sample = std::max(std::min<std::size_t>(24, sample_), sample_ * ease / (ease + effort_));
        const std::size_t share = std::max<std::size_t>(4, sample / std::max<std::size_t>(types, 1));
        members_.clear();
        for (std::size_t first = 0, last = 0; first < kept; first = last) {
            while (last < kept && born_[last].item->type == born_[first].item->type) {
                ++last;
            }
            keep(std::span(born_).subspan(first, last - first), kept <= sample ? kept : share);
        }
        born_.clear();
    }

    /// Systematic sampling by weight. The extremes always stay: one of them is often the apex that all else grows from.
    void keep(std::span<const Member> group, std::size_t share) {
        if (group.size() <= share) {
            members_.insert(members_.end(), group.begin(), group.end());
            return;
        }
        settled_.exact = false;
        const std::size_t ends = group.front().item->argumentCount > 0 ? 1 : 0;
        const auto inner = group.subspan(ends, group.size() - 2 * ends);
        double total = 0;
        for (const Member& member : inner) {
            total += member.weight;
        }
        const double spacing = total / static_cast<double>(share - 2 * ends);
        double passed = uniform(childKey(Key{}, step_));
        members_.insert(members_.end(), group.begin(), inner.begin());
        for (Member member : inner) {
            passed += member.weight / spacing;
            if (const double hits = std::floor(passed); hits > 0) {
                passed -= hits;
                member.weight = hits * spacing;
                members_.push_back(member);
            }
        }
        members_.insert(members_.end(), inner.end(), group.end());
    }

    const Program& program_;
    std::size_t sample_;
    /// What no rule will change any more.
    SizeEstimate settled_;
    std::vector<Member> members_;
    std::vector<double> arguments_;
    std::vector<Member> born_;
    std::vector<double> bornArguments_;
    std::uint64_t step_ = 0;
    std::uint64_t effort_ = 0;
};

} // namespace

std::unique_ptr<Forecaster> populationForecaster(const Program& program, std::size_t sample) {
    return std::make_unique<Population>(program, sample);
}

} // namespace linden
