#include "cpfg/machine.hpp"

#include <fmt/core.h>
#include <glm/trigonometric.hpp>

#include <cmath>
#include <limits>
#include <utility>

namespace linden::cpfg {
namespace {

/// In one run of a block.
constexpr int maxLoopTurns = 10'000'000;
constexpr std::size_t maxOpenFiles = 64;

/// A number too large for a float becomes infinite, which a cast does not promise.
float storedArgument(double value) {
    return std::abs(value) > std::numeric_limits<float>::max() ? (value > 0 ? HUGE_VALF : -HUGE_VALF)
                                                               : static_cast<float>(value);
}

inline double combine(Opcode opcode, double a, double b) {
    switch (opcode) {
    case Opcode::Equal:
        return a == b;
    case Opcode::Unequal:
        return a != b;
    case Opcode::Less:
        return a < b;
    case Opcode::LessOrEqual:
        return a <= b;
    case Opcode::Greater:
        return a > b;
    case Opcode::GreaterOrEqual:
        return a >= b;
    case Opcode::Add:
        return a + b;
    case Opcode::Subtract:
        return a - b;
    case Opcode::Multiply:
        return a * b;
    case Opcode::Divide:
        return b != 0 ? a / b : a;
    case Opcode::Remainder:
        return toInt(b) != 0 ? toInt(a) % toInt(b) : 0;
    default:
        return std::pow(a, b);
    }
}

} // namespace

CodeMachine::CodeMachine(CpfgJob& job, const CpfgSystems& systems, std::span<const SplineFunction> functions,
                         std::span<const SpaceCurve> curves)
    : random(Rand48::seeded(0, job.request().seed)), job_(job), systems_(systems), functions_(functions),
      curves_(curves), stack_((maxCodeDepth + 1) * (maxModuleArguments + 1)) {}

double CodeMachine::execute(CodeRange range, double otherwise, float* output) {
    const CodeStep* const code = systems_.code.data();
    double* top = stack_.data();
    *top = otherwise;
    int turns = 0;
    job_.spend(range.last - range.first);
    for (std::uint32_t next = range.first; next < range.last;) {
        const CodeStep& step = code[next++];
        switch (step.opcode) {
        case Opcode::Constant:
            *++top = step.constant;
            break;
        case Opcode::Load:
            *++top = slots[step.index];
            break;
        case Opcode::Store:
            slots[step.index] = *top--;
            break;
        case Opcode::Discard:
            --top;
            break;
        case Opcode::Element:
            top -= step.count - 1;
            *top = slotOf(systems_.arrays[step.index], top);
            break;
        case Opcode::LoadAt:
            *top = slots[static_cast<std::size_t>(*top)];
            break;
        case Opcode::StoreAt:
            slots[static_cast<std::size_t>(top[-1])] = *top;
            top -= 2;
            break;
        case Opcode::Output:
            *output++ = storedArgument(*top--);
            break;
        case Opcode::Jump:
            next = step.index;
            break;
        case Opcode::JumpUnless:
            next = *top-- != 0 ? next : step.index;
            break;
        case Opcode::RepeatIf:
            if (++turns > maxLoopTurns) {
                job_.fail(systems_.codePlaces[next - 1],
                          fmt::format("this loop has not ended after {} turns; check its condition", maxLoopTurns));
            }
            job_.spend(next - step.index);
            next = *top-- != 0 ? step.index : next;
            break;
        case Opcode::And:
        case Opcode::Or:
            if ((*top != 0) == (step.opcode == Opcode::Or)) {
                next = step.index;
            } else {
                --top;
            }
            break;
        case Opcode::Truth:
        case Opcode::Not:
            *top = (*top != 0) == (step.opcode == Opcode::Truth);
            break;
        case Opcode::Negate:
            *top = -*top;
            break;
        case Opcode::Call:
            top -= step.count - 1;
            *top = call(static_cast<Builtin>(step.index), {top, step.count}, systems_.codePlaces[next - 1]);
            break;
        default:
            --top;
            *top = combine(step.opcode, top[0], top[1]);
        }
    }
    return *top;
}

/// A subscript out of range is clamped, and fractions are dropped only from the sum, as in cpfg.
double CodeMachine::slotOf(const ArrayLayout& array, const double* subscripts) const {
    double offset = 0;
    double count = 1;
    for (const double size : array.sizes) {
        const double given = *subscripts++;
        offset = offset * size + (given >= size ? size - 1 : (given > 0 ? given : 0));
        count *= size;
    }
    return array.firstSlot + std::floor(std::min(offset, count - 1));
}

double CodeMachine::call(Builtin builtin, std::span<const double> arguments, TextPlace place) {
    const double x = arguments[0];
    job_.spend(4);
    switch (builtin) {
    case Builtin::Sin:
        return std::sin(glm::radians(x));
    case Builtin::Cos:
        return std::cos(glm::radians(x));
    case Builtin::Tan:
        return std::tan(glm::radians(x));
    case Builtin::Asin:
        return glm::degrees(std::asin(x));
    case Builtin::Acos:
        return glm::degrees(std::acos(x));
    case Builtin::Atan:
        return glm::degrees(std::atan(x));
    case Builtin::Atan2:
        return glm::degrees(std::atan2(x, arguments[1]));
    case Builtin::Exp:
        return std::exp(x);
    case Builtin::Log:
        return std::log(x);
    case Builtin::Sqrt:
        return std::sqrt(x);
    case Builtin::Floor:
        return std::floor(x);
    case Builtin::Ceil:
        return std::ceil(x);
    case Builtin::Round:
        return std::floor(x + 0.5);
    case Builtin::Abs:
        return std::abs(x);
    case Builtin::Sign:
        return x > 0 ? 1 : (x == 0 ? 0 : -1);
    case Builtin::Uniform:
        return random.next() * x;
    case Builtin::Normal:
        return normal() * arguments[1] + x;
    case Builtin::Beta:
        return beta(x, arguments[1], place);
    case Builtin::Binomial: {
        job_.spend(std::max(toInt(x), 0));
        int successes = 0;
        for (int trial = toInt(x); trial > 0; --trial) {
            successes += random.next() <= arguments[1] ? 1 : 0;
        }
        return successes;
    }
    case Builtin::Reseed:
        random = Rand48::seeded(toInt(x), job_.request().seed);
        spareNormal_.reset();
        return 0;
    case Builtin::Function:
    case Builtin::CurveX:
    case Builtin::CurveY:
    case Builtin::CurveZ:
    case Builtin::CurveLength:
        return sampleSpline(builtin, arguments, place);
    case Builtin::Open:
    case Builtin::Scan:
    case Builtin::Close:
        return useFile(builtin, arguments, place);
    case Builtin::Stop:
        stopped = true;
        return x;
    case Builtin::GetSteps:
        return derivationLength;
    case Builtin::SetSteps:
        derivationLength = toInt(x);
        return 0;
    case Builtin::Skipped:
        break;
    }
    return 0;
}

double CodeMachine::sampleSpline(Builtin builtin, std::span<const double> arguments, TextPlace place) {
    const bool function = builtin == Builtin::Function;
    const auto index = static_cast<std::size_t>(toInt(arguments[0])) - 1;
    if (index >= (function ? functions_.size() : curves_.size())) {
        job_.warn(place, fmt::format("the view file names no {} number {}, so this is 0",
                                     function ? "function" : "curve", toInt(arguments[0])));
        return 0;
    }
    job_.spend(function && functions_[index].samples.empty() ? 100 : 10);
    if (function) {
        return functions_[index].at(arguments[1]);
    }
    if (builtin == Builtin::CurveLength) {
        return curves_[index].lengths.back();
    }
    return curves_[index].at(arguments[1])[static_cast<int>(builtin) - static_cast<int>(Builtin::CurveX)];
}

/// The polar method (Marsaglia and Bray, 1964).
double CodeMachine::normal() {
    while (!spareNormal_) {
        const double first = 2 * random.next() - 1;
        const double second = 2 * random.next() - 1;
        if (const double square = first * first + second * second; square > 0 && square < 1) {
            const double factor = std::sqrt(-2 * std::log(square) / square);
            spareNormal_ = first * factor;
            return second * factor;
        }
    }
    return *std::exchange(spareNormal_, std::nullopt);
}

/// Algorithm BA (Cheng, 1978).
double CodeMachine::beta(double a, double b, TextPlace place) {
    if (!(a > 0 && b > 0)) {
        job_.fail(place, fmt::format("both arguments of bran must be above 0, and they are {:g} and {:g}", a, b));
    }
    const double sum = a + b;
    const double lambda = std::min(a, b) <= 1 ? std::min(a, b) : std::sqrt((2 * a * b - sum) / (sum - 2));
    for (;;) {
        job_.spend(40);
        const double first = random.next();
        const double second = random.next();
        const double v = std::log(first / (1 - first)) / lambda;
        const double w = a * std::exp(v);
        if (!(sum * std::log(sum / (b + w)) + (a + lambda) * v - std::log(4) < std::log(first * first * second))) {
            return w / (b + w);
        }
    }
}

const std::string& CodeMachine::stringOf(double value, TextPlace place) const {
    const auto index = static_cast<std::size_t>(toInt(value));
    if (index >= systems_.strings.size()) {
        job_.fail(place, "this call needs a string in quotes");
    }
    return systems_.strings[index];
}

double CodeMachine::useFile(Builtin builtin, std::span<const double> arguments, TextPlace place) {
    if (builtin == Builtin::Open) {
        const std::optional<FileId> file = job_.open(stringOf(arguments[0], place), place);
        if (!file) {
            return -1;
        }
        const auto free = static_cast<std::size_t>(
            std::ranges::find_if(files_, [](const auto& open) { return !open; }) - files_.begin());
        if (free == maxOpenFiles) {
            job_.fail(place, fmt::format("more than {} files are open; close them with fclose", maxOpenFiles));
        }
        files_.resize(std::max(files_.size(), free + 1));
        files_[free].emplace(job_, *file);
        return static_cast<double>(free);
    }
    const auto index = static_cast<std::size_t>(toInt(arguments[0]));
    if (index >= files_.size() || !files_[index]) {
        job_.warn(place, "this file is not open, so the call does nothing");
        return -1;
    }
    if (builtin == Builtin::Close) {
        files_[index].reset();
        return 0;
    }
    return scan(*files_[index], stringOf(arguments[1], place), arguments.subspan(2), place);
}

/// C's fscanf for numbers and literal text. The format never reaches C.
double CodeMachine::scan(FieldReader& file, std::string_view format, std::span<const double> targets, TextPlace place) {
    job_.spend(20 * format.size());
    std::size_t filled = 0;
    for (std::size_t i = 0; i < format.size(); ++i) {
        if (format[i] != '%') {
            if (!isBlank(format[i]) && !file.accept(format.substr(i, 1))) {
                break;
            }
            continue;
        }
        const bool skipped = format.substr(i).starts_with("%*");
        i = format.find_first_not_of("*lL", i + 1);
        const char conversion = i < format.size() ? format[i] : '%';
        if (skipped && conversion == 's') {
            file.word();
            continue;
        }
        if (std::string_view("fgedi").find(conversion) == std::string_view::npos ||
            (!skipped && filled == targets.size())) {
            job_.fail(place, "fscanf reads only numbers, with one '%lf' for each '&name'");
        }
        const std::optional<double> value = file.maybeNumber();
        if (!value) {
            break;
        }
        if (!skipped) {
            slots[static_cast<std::size_t>(targets[filled++])] = *value;
        }
    }
    return filled == 0 && file.done() ? -1 : static_cast<double>(filled);
}

std::optional<double> constantValue(CpfgJob& job, const CpfgSystems& systems, CodeRange range) {
    const auto varies = [](const CodeStep& step) {
        return step.opcode == Opcode::Load || step.opcode == Opcode::LoadAt ||
               (step.opcode == Opcode::Call && static_cast<Builtin>(step.index) > Builtin::Sign);
    };
    if (std::any_of(systems.code.begin() + range.first, systems.code.begin() + range.last, varies)) {
        return std::nullopt;
    }
    job.spend(1000);
    return CodeMachine(job, systems, {}, {}).run(range);
}

} // namespace linden::cpfg
