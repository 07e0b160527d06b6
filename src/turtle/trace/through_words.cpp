// With context, a module's parent is found in the word before. Keeping every word could take thousands of times the
// memory that growing did, so the way back is halved again and again, and only one word is kept for each halving.
#include "growth/tracking_rewriter.hpp"
#include "turtle/trace/tracer.hpp"

#include <algorithm>

namespace linden {
namespace {

/// Positions between modules, in order. Those that coincide are kept as one, so that they never outnumber the modules.
class Edges {
public:
    void enclose(std::size_t position) {
        for (const std::size_t edge : {position, position + 1}) {
            groups_.insert(std::ranges::lower_bound(groups_, edge, {}, &Group::position), {edge, 1});
        }
    }

    /// Calls `visit(position, count)`, which may move them, for the edges that a reading has newly reached.
    template <class Visit>
    void reach(std::size_t position, Visit visit) {
        for (; reached_ < groups_.size() && groups_[reached_].position <= position; ++reached_) {
            visit(groups_[reached_].position, groups_[reached_].count);
        }
    }

    /// Gets ready for another reading.
    void rewind() {
        std::vector<Group> merged;
        for (const Group& group : groups_) {
            if (merged.empty() || merged.back().position != group.position) {
                merged.push_back({group.position});
            }
            merged.back().count += group.count;
        }
        groups_ = std::move(merged);
        reached_ = 0;
    }

private:
    struct Group {
        std::size_t position = 0;
        std::size_t count = 0;
    };

    std::vector<Group> groups_;
    std::size_t reached_ = 0;
};

class WordTracer {
public:
    explicit WordTracer(const TraceQuery& query)
        : query_(query), program_(query.program), budget_{query.options.stop}, meter_(budget_),
          rewriter_(program_, query.options) {}

    Lineage run() && {
        Word last;
        int steps = rewriter_.resume(last, budget_);
        for (bool alive = true; alive && steps < program_.steps(); ++steps) {
            alive = rewriter_.rewrite(last, steps, budget_);
        }
        const std::optional<std::size_t> position = find(last);
        if (!position) {
            return {};
        }
        last = {};
        path_.resize(steps + 1);
        path_.back().position = *position;
        Word word = rewriter_.start(budget_);
        walkBack(word, 0, steps);
        for (int step = 0; step <= steps; ++step) {
            noteAncestor(word, step);
            if (step < steps) {
                carryEdges(word, step);
                rewriter_.rewrite(word, step, budget_);
            }
        }
        measure(word);
        return std::move(lineage_);
    }

private:
    /// The ancestor in one word.
    struct PathEntry {
        std::size_t position = 0;
        /// False if it only stayed as it was in the word before.
        bool written = true;
    };

    /// Calls `visit(replacement)` for as long as it returns true. Returns the length of the next word up to there.
    template <class Visit>
    std::size_t forEachReplacement(const Word& word, int step, Visit visit) {
        if (program_.environment) {
            std::vector<Replacement> replacements;
            Word next = word;
            rewriter_.rewrite(next, step, budget_, &replacements);
            const auto stop = std::ranges::find_if_not(replacements, visit);
            return stop != replacements.end() ? stop->last : next.size();
        }
        Replacement replacement;
        rewriter_.plain().forEachChoice(
            word, step, meter_, [&](std::size_t position, const Module&, const Application& applied) {
                const Production* rule = applied.production;
                const std::size_t length = rule != nullptr ? rule->successor.size() : 1;
                replacement = {position, replacement.last, replacement.last + length, rule != nullptr};
                return visit(replacement);
            });
        return replacement.last;
    }

    /// Calls `before(position)` for each module until it returns false, and then `read(item, arguments, written)` for
    /// what the turtle reads of it, as an Interpreter does.
    template <class Before, class Read>
    void interpret(const Word& word, Before before, Read read) {
        std::optional<Interpreter> interpreter;
        if (program_.environment) {
            interpreter.emplace(program_, word, meter_, read);
        }
        const auto asWritten = [&](const Item& item, const double* arguments) { read(item, arguments, item); };
        for (std::size_t position = 0; position < word.size() && before(position); ++position) {
            if (interpreter) {
                interpreter->skipTo(position + 1);
            } else {
                meter_.add(1 + forEachInterpreted(program_, moduleAt(program_, word, position), asWritten));
            }
        }
    }

    std::optional<std::size_t> find(const Word& word) {
        DrawCounter counter(query_);
        bool found = false;
        std::size_t last = 0;
        const auto before = [&](std::size_t position) {
            last = found ? last : position;
            return !found;
        };
        interpret(word, before, [&](const Item& item, const double* arguments, const Item&) {
            found |= counter.read(item, arguments);
        });
        return found ? std::optional(last) : std::nullopt;
    }

    /// Fills in the path from step `to`, where it is known, back to `from`, whose word this is.
    void walkBack(const Word& word, int from, int to) {
        if (to - from == 1) {
            forEachReplacement(word, from, [&](const Replacement& replacement) {
                path_[from].position = replacement.position;
                path_[to].written = replacement.rewritten;
                return replacement.last <= path_[to].position;
            });
        } else if (to > from) {
            const int middle = from + (to - from) / 2;
            walkBack(grown(word, from, middle), middle, to);
            walkBack(word, from, middle);
        }
    }

    Word grown(Word word, int from, int to) {
        for (int step = from; step < to; ++step) {
            rewriter_.rewrite(word, step, budget_);
        }
        return word;
    }

    void noteAncestor(const Word& word, int step) {
        if (const PathEntry& entry = path_[step]; entry.written) {
            const Module module = moduleAt(program_, word, entry.position);
            lineage_.ancestors.push_back(query_.describe(*module.item, module.arguments, step));
            edges_.enclose(entry.position);
        }
    }

    /// Moves the edges of each ancestor's descendants on to the next word.
    void carryEdges(const Word& word, int step) {
        const auto moveTo = [](std::size_t place) { return [place](std::size_t& edge, std::size_t) { edge = place; }; };
        const std::size_t length = forEachReplacement(word, step, [&](const Replacement& replacement) {
            edges_.reach(replacement.position, moveTo(replacement.first));
            return true;
        });
        edges_.reach(word.size(), moveTo(length));
        edges_.rewind();
    }

    /// Counts what is drawn before each edge, and adds the module of a meaning if one draws the thing.
    void measure(const Word& word) {
        DrawCounter counter(query_);
        std::vector<Ancestor>& ancestors = lineage_.ancestors;
        const std::size_t count = ancestors.size();
        // Each ancestor's descendants lie within its parent's, so all the starts come before all the ends.
        std::size_t edge = 0;
        const auto note = [&](std::size_t, std::size_t coinciding) {
            for (const std::size_t end = edge + coinciding; edge < end; ++edge) {
                (edge < count ? ancestors[edge].offspring.from : ancestors[2 * count - 1 - edge].offspring.to) =
                    counter.drawn();
            }
        };
        const Item* inWord = nullptr;
        const auto before = [&](std::size_t position) {
            edges_.reach(position, note);
            inWord = moduleAt(program_, word, position).item;
            return true;
        };
        interpret(word, before, [&](const Item& item, const double* arguments, const Item& written) {
            if (counter.read(item, arguments) && &written != inWord) {
                ancestors.push_back(query_.describe(written, arguments, program_.iterations));
                ancestors.back().offspring = counter.found();
            }
        });
        edges_.reach(word.size(), note);
        lineage_.carried = counter.carried();
    }

    const TraceQuery& query_;
    const Program& program_;
    WorkBudget budget_;
    WorkMeter meter_;
    TrackingRewriter rewriter_;

    /// By step.
    std::vector<PathEntry> path_;
    /// Around each ancestor's descendants.
    Edges edges_;
    Lineage lineage_;
};

} // namespace

Lineage traceThroughWords(const TraceQuery& query) {
    return WordTracer(query).run();
}

} // namespace linden
