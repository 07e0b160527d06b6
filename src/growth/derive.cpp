#include "growth/derive.hpp"

#include "growth/expander.hpp"
#include "growth/forecaster.hpp"
#include "growth/limits.hpp"

#include <array>
#include <charconv>
#include <ostream>

namespace linden {
namespace {

class Printer {
public:
    Printer(const Grammar& grammar, const Program& program, std::ostream& out)
        : grammar_(grammar), program_(program), out_(out) {}

    void operator()(const Item& item, const double* arguments) {
        text_ += grammar_.symbols[program_.types[item.type].symbol];
        for (std::size_t index = 0; index < item.argumentCount; ++index) {
            text_ += index == 0 ? '(' : ',';
            std::array<char, 32> digits{};
            // Adding zero turns -0 into 0.
            const auto end = std::to_chars(digits.data(), digits.data() + digits.size(), arguments[index] + 0.0,
                                           std::chars_format::general, 6);
            text_.append(digits.data(), end.ptr);
        }
        if (item.argumentCount > 0) {
            text_ += ')';
        }
        if (text_.size() > 65536) {
            flush();
        }
    }

    void flush() {
        out_ << text_;
        text_.clear();
    }

private:
    const Grammar& grammar_;
    const Program& program_;
    std::ostream& out_;
    std::string text_;
};

template <class Visitor>
void stream(const Program& program, Visitor& visitor, const GrowthOptions& options) {
    // The forecast has passed it; this catches one that was far off.
    WorkBudget budget{options.stop, workLimit(options) / 2 * 3};
    WorkMeter meter(budget);
    Expander<Visitor, Reading::Derived>(program, visitor, meter).growAxiom();
}

void rehearse(const Program& program, const GrowthOptions& options) {
    auto ignore = [](const Item&, const double*) {};
    stream(program, ignore, options);
}

} // namespace

void writeDerivedWord(const Grammar& grammar, std::ostream& out, const GrowthOptions& options) {
    const int iterations = chooseIterations(grammar, options);
    const Program program = compileForGrowth(grammar, iterations);
    Printer printer(grammar, program, out);
    if (program.traits.needsWholeWord) {
        const Word word = deriveWithinLimits(grammar, program, Purpose::Print, options);
        for (std::size_t position = 0; position < word.size(); ++position) {
            throwIfStopped(options.stop);
            const Module module = moduleAt(program, word, position);
            printer(*module.item, module.arguments);
        }
    } else {
        const std::vector<SizeEstimate> sizes = forecastForLimits(program, options);
        if (!fits(sizes.back(), Purpose::Print, options)) {
            throw refusal(grammar, iterations, extrapolate(sizes, iterations),
                          largestFit(sizes, iterations, Purpose::Print, options), Purpose::Print, options);
        }
        try {
            rehearse(program, options);
        } catch (const OverLimit&) {
            throw refusal(grammar, iterations, std::nullopt, largestFitByTrial(grammar, iterations, options, rehearse),
                          Purpose::Print, options);
        }
        stream(program, printer, options);
    }
    printer.flush();
}

} // namespace linden
