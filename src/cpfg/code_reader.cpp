#include "cpfg/code_reader.hpp"

#include "cpfg/machine.hpp"

#include <fmt/core.h>

#include <charconv>
#include <utility>

namespace linden::cpfg {
namespace {

constexpr std::uint64_t maxSlots = 4'000'000;

struct BinaryOperator {
    std::string_view spelling;
    int precedence;
    Opcode opcode;
};

// All group from the left, `^` too.
constexpr BinaryOperator binaryOperators[]{{"||", 0, Opcode::Or},      {"&&", 1, Opcode::And},
                                           {"==", 2, Opcode::Equal},   {"!=", 2, Opcode::Unequal},
                                           {"<>", 2, Opcode::Unequal}, {"<=", 3, Opcode::LessOrEqual},
                                           {"<", 3, Opcode::Less},     {">=", 3, Opcode::GreaterOrEqual},
                                           {">", 3, Opcode::Greater},  {"+", 4, Opcode::Add},
                                           {"-", 4, Opcode::Subtract}, {"*", 5, Opcode::Multiply},
                                           {"/", 5, Opcode::Divide},   {"%", 5, Opcode::Remainder},
                                           {"^", 6, Opcode::Power}};

struct BuiltinSpec {
    std::string_view name;
    Builtin builtin;
    /// 0 for any number.
    std::uint8_t arguments;
};

// clang-format off
constexpr BuiltinSpec builtins[]{
    {"sin", Builtin::Sin, 1}, {"cos", Builtin::Cos, 1}, {"tan", Builtin::Tan, 1}, {"asin", Builtin::Asin, 1},
    {"acos", Builtin::Acos, 1}, {"atan", Builtin::Atan, 1}, {"atan2", Builtin::Atan2, 2}, {"exp", Builtin::Exp, 1},
    {"log", Builtin::Log, 1}, {"sqrt", Builtin::Sqrt, 1}, {"floor", Builtin::Floor, 1}, {"ceil", Builtin::Ceil, 1},
    {"trunc", Builtin::Round, 1}, {"fabs", Builtin::Abs, 1}, {"sign", Builtin::Sign, 1},
    {"ran", Builtin::Uniform, 1}, {"nran", Builtin::Normal, 2}, {"bran", Builtin::Beta, 2},
    {"biran", Builtin::Binomial, 2}, {"srand", Builtin::Reseed, 1},
    {"func", Builtin::Function, 2}, {"curveX", Builtin::CurveX, 2}, {"curveY", Builtin::CurveY, 2},
    {"curveZ", Builtin::CurveZ, 2}, {"curveGAL", Builtin::CurveLength, 1},
    {"fopen", Builtin::Open, 2}, {"fscanf", Builtin::Scan, 0}, {"fclose", Builtin::Close, 1},
    {"stop", Builtin::Stop, 1}, {"GetDerivationLength", Builtin::GetSteps, 1},
    {"SetDerivationLength", Builtin::SetSteps, 1},
    {"printf", Builtin::Skipped, 0}, {"fflush", Builtin::Skipped, 1}, {"play", Builtin::Skipped, 1},
    {"Display", Builtin::Skipped, 1}};
// clang-format on

std::string whyNoFunction(const std::string& name) {
    if (name == "fprintf") {
        return "fprintf writes to a file, and Linden lets no model write; remove the call";
    }
    if (name == "inblob" || name.starts_with("vv")) {
        return fmt::format("{} asks about cpfg's {}, which Linden does not have", excerpt(name),
                           name == "inblob" ? "implicit surfaces" : "window");
    }
    return fmt::format("{} is no function of cpfg's, and no macro of this model", excerpt(name));
}

} // namespace

char CodeReader::peek() {
    const std::string& text = text_.text;
    for (; position_ + 1 < text.size(); ++position_) {
        const char c = text[position_];
        if (!isBlank(c) && (c != '\n' || (braces_ == 0 && text[position_ + 1] != '\t'))) {
            break;
        }
    }
    return text[position_];
}

char CodeReader::take() {
    const char c = peek();
    position_ += done() ? 0 : 1;
    return c;
}

bool CodeReader::done() {
    peek();
    return position_ + 1 == text_.text.size();
}

bool CodeReader::sees(std::string_view spelling) {
    peek();
    return std::string_view(text_.text).substr(position_).starts_with(spelling);
}

bool CodeReader::accept(std::string_view spelling) {
    const bool seen = sees(spelling);
    position_ += seen ? spelling.size() : 0;
    return seen;
}

bool CodeReader::acceptWord(std::string_view word) {
    return sees(word) && !isNamePart(text_.text[position_ + word.size()]) && accept(word);
}

bool CodeReader::seesArrow() {
    return sees("-->") || sees("-o>");
}

void CodeReader::expect(std::string_view spelling, std::string_view purpose) {
    if (!accept(spelling)) {
        fail(fmt::format("expected '{}' {}, not {}", spelling, purpose, found()));
    }
}

TextPlace CodeReader::place() {
    peek();
    return text_.places[position_];
}

void CodeReader::fail(const std::string& message) {
    job_.fail(place(), message);
}

std::string CodeReader::found() {
    if (peek() == '\n') {
        return done() ? "the end of the file"
                      : "the end of the line (a line goes on only if the next starts with a tab)";
    }
    return excerpt(text_.text.substr(position_, 1));
}

std::string CodeReader::name() {
    std::string word;
    if (isLetter(peek())) {
        while (isNamePart(text_.text[position_])) {
            word += text_.text[position_++];
        }
    }
    return word;
}

std::uint32_t CodeReader::emit(CodeStep step) {
    out_.code.push_back(step);
    out_.codePlaces.push_back(text_.places[position_ > 0 ? position_ - 1 : 0]);
    return here() - 1;
}

void CodeReader::checkDepth(int depth) {
    if (depth >= maxCodeDepth) {
        fail(fmt::format("expressions and statements are nested more than {} deep here", maxCodeDepth));
    }
}

std::uint32_t CodeReader::addSlots(std::uint64_t count) {
    if (out_.slotCount + count > maxSlots) {
        fail(fmt::format("a model's arrays may hold at most {} numbers in all", maxSlots));
    }
    return std::exchange(out_.slotCount, out_.slotCount + count);
}

void CodeReader::declareParameter(const std::string& name) {
    (*local_)[name] = {addSlots(1)};
}

Variable CodeReader::variable(const std::string& name) {
    for (const Variables* scope : {local_, shared_}) {
        if (scope != nullptr && scope->contains(name)) {
            return scope->at(name);
        }
    }
    if (name == "Q" || name == "Z") {
        return {name == "Q" ? stepSlot : stepCountSlot};
    }
    return (*(local_ != nullptr ? local_ : shared_))[name] = {addSlots(1)};
}

void CodeReader::choice(int depth) {
    binary(0, depth);
    if (accept("?")) {
        const std::uint32_t toSecond = emit({Opcode::JumpUnless});
        choice(depth + 1);
        const std::uint32_t toEnd = emit({Opcode::Jump});
        expect(":", "between the two values after '?'");
        land(toSecond);
        choice(depth + 1);
        land(toEnd);
    }
}

void CodeReader::binary(int loosest, int depth) {
    operand(depth);
    while (!seesArrow()) {
        const auto* next =
            std::ranges::find_if(binaryOperators, [&](const BinaryOperator& one) { return sees(one.spelling); });
        if (next == std::end(binaryOperators) || next->precedence < loosest) {
            return;
        }
        accept(next->spelling);
        if (next->opcode == Opcode::And || next->opcode == Opcode::Or) {
            const std::uint32_t shortCut = emit({next->opcode});
            binary(next->precedence + 1, depth + 1);
            land(shortCut);
            emit({Opcode::Truth});
        } else {
            binary(next->precedence + 1, depth + 1);
            emit({next->opcode});
        }
    }
}

void CodeReader::operand(int depth) {
    checkDepth(depth);
    // cpfg passes over it, and published macros end their lines with two.
    while (accept("\\")) {
    }
    const char next = peek();
    if ((next == '-' && !seesArrow()) || next == '!') {
        take();
        operand(depth + 1);
        emit({next == '-' ? Opcode::Negate : Opcode::Not});
    } else if (accept("(")) {
        choice(depth + 1);
        expect(")", "to close the parenthesis");
    } else if (isDigit(next) || next == '.') {
        number();
    } else if (next == '"') {
        string();
    } else if (const std::string word = name(); word.empty()) {
        fail(fmt::format("expected a number, a name or '(', not {}", found()));
    } else if (!call(word, depth)) {
        if (const Variable named = variable(word); named.array || sees("[")) {
            address(word, depth);
            emit({Opcode::LoadAt});
        } else {
            emit({.opcode = Opcode::Load, .index = named.slot});
        }
    }
}

void CodeReader::number() {
    const std::string_view rest = std::string_view(text_.text).substr(position_);
    double value = 0;
    const auto [end, error] = std::from_chars(rest.data(), rest.data() + rest.size(), value);
    if (error != std::errc{}) {
        fail("this is not a number that can be held");
    }
    position_ += end - rest.data();
    emit({.constant = value});
}

void CodeReader::string() {
    const TextPlace start = place();
    std::string value;
    for (++position_; text_.text[position_] != '"'; ++position_) {
        const bool escaped = text_.text[position_] == '\\';
        position_ += escaped ? 1 : 0;
        const char c = text_.text[position_];
        if (c == '\n') {
            job_.fail(start, "this string is never closed; add '\"'");
        }
        value += escaped && (c == 'n' || c == 't' || c == 'r') ? ' ' : c;
    }
    ++position_;
    emit({.constant = static_cast<double>(out_.strings.size())});
    out_.strings.push_back(std::move(value));
}

/// Leaves the slot of a variable, or of an element whose subscripts come next.
void CodeReader::address(const std::string& name, int depth) {
    const Variable named = variable(name);
    const std::size_t wanted = named.array ? out_.arrays[*named.array].sizes.size() : 0;
    std::size_t given = 0;
    for (; given <= wanted && accept("["); ++given) {
        choice(depth + 1);
        expect("]", "after the subscript");
    }
    if (given != wanted) {
        fail(wanted == 0 ? fmt::format("{} is not an array; declare it in 'define: {{ array ...; }}'", excerpt(name))
                         : fmt::format("the array {} takes {} subscripts", excerpt(name), wanted));
    }
    emit(named.array ? CodeStep{Opcode::Element, static_cast<std::uint8_t>(wanted), *named.array}
                     : CodeStep{.constant = static_cast<double>(named.slot)});
}

bool CodeReader::call(const std::string& name, int depth) {
    const TextPlace start = text_.places[position_ - name.size()];
    if (!accept("(")) {
        return false;
    }
    const auto* spec = std::ranges::find(builtins, name, &BuiltinSpec::name);
    if (spec == std::end(builtins)) {
        job_.fail(start, whyNoFunction(name));
    }
    std::uint8_t count = 0;
    do {
        if (spec->builtin == Builtin::Scan && count >= 2) {
            expect("&", "before a variable that fscanf fills");
            const std::string target = this->name();
            if (target.empty()) {
                fail("'&' must be followed by a name");
            }
            address(target, depth);
        } else if (spec->builtin == Builtin::Open && count == 1) {
            checkOpenMode(start);
        } else {
            choice(depth + 1);
        }
    } while (++count < maxModuleArguments && accept(","));
    expect(")", "after the arguments");
    if ((spec->arguments != 0 && count != spec->arguments) || (spec->builtin == Builtin::Scan && count < 2)) {
        job_.fail(start, fmt::format("{} takes {} arguments, not {}", name, spec->arguments != 0 ? spec->arguments : 3,
                                     count));
    }
    emit({Opcode::Call, count, static_cast<std::uint32_t>(spec->builtin)});
    return true;
}

void CodeReader::checkOpenMode(TextPlace start) {
    if (!sees("\"r\"") && !sees("\"rt\"") && !sees("\"rb\"")) {
        job_.fail(start, "this opens a file to write to it, and Linden lets no model write; only the mode \"r\" is "
                         "allowed");
    }
    string();
}

void CodeReader::block(int depth) {
    checkDepth(depth);
    expect("{", "to start the statements");
    ++braces_;
    while (!accept("}")) {
        statement(depth + 1);
    }
    --braces_;
}

void CodeReader::condition(int depth) {
    expect("(", "before the condition");
    choice(depth);
    expect(")", "after the condition");
}

void CodeReader::statement(int depth) {
    checkDepth(depth);
    const std::uint32_t top = here();
    if (acceptWord("if")) {
        condition(depth);
        std::uint32_t skip = emit({Opcode::JumpUnless});
        block(depth);
        if (acceptWord("else")) {
            land(std::exchange(skip, emit({Opcode::Jump})));
            block(depth);
        }
        land(skip);
    } else if (acceptWord("while")) {
        condition(depth);
        const std::uint32_t leave = emit({Opcode::JumpUnless});
        block(depth);
        emit({.constant = 1});
        emit({.opcode = Opcode::RepeatIf, .index = top});
        out_.codePlaces.back() = out_.codePlaces[top];
        land(leave);
    } else if (acceptWord("do")) {
        block(depth);
        expect("while", "after the block of 'do'");
        condition(depth);
        emit({.opcode = Opcode::RepeatIf, .index = top});
        expect(";", "after the statement");
    } else if (!accept(";")) {
        if (!assignment(depth)) {
            choice(depth);
            emit({Opcode::Discard});
        }
        expect(";", "after the statement");
    }
}

/// Reads nothing unless an assignment comes next.
bool CodeReader::assignment(int depth) {
    const std::size_t start = position_;
    const std::uint32_t top = here();
    if (const std::string target = name(); !target.empty() && !sees("(")) {
        const Variable named = variable(target);
        if (named.array || sees("[")) {
            address(target, depth);
        }
        if (!sees("==") && accept("=")) {
            choice(depth);
            emit({.opcode = named.array ? Opcode::StoreAt : Opcode::Store, .index = named.slot});
            return true;
        }
    }
    position_ = start;
    out_.code.resize(top);
    out_.codePlaces.resize(top);
    return false;
}

void CodeReader::definitions() {
    expect("{", "after 'define:'");
    ++braces_;
    while (!accept("}")) {
        const bool external = acceptWord("external");
        if (!external && !acceptWord("array")) {
            fail(fmt::format("expected 'array' or 'external', not {}", found()));
        }
        do {
            define(external);
        } while (accept(","));
        expect(";", "after the definition");
    }
    --braces_;
}

void CodeReader::define(bool external) {
    const std::string word = name();
    if (word.empty() || shared_->contains(word)) {
        fail(word.empty() ? fmt::format("expected a name, not {}", found())
                          : fmt::format("{} is already in use; define an array before all else", excerpt(word)));
    }
    ArrayLayout layout;
    std::uint64_t size = 1;
    while (layout.sizes.size() < maxModuleArguments && accept("[")) {
        const CodeRange code = compile([&] { expression(); });
        const std::optional<double> length = constantValue(job_, out_, code);
        if (!length || toInt(*length) < 1) {
            fail("the size of an array must be a constant of 1 or more");
        }
        out_.code.resize(code.first);
        out_.codePlaces.resize(code.first);
        layout.sizes.push_back(toInt(*length));
        size = std::min(size * layout.sizes.back(), maxSlots + 1);
        expect("]", "after the size");
    }
    Variable defined{addSlots(size), static_cast<std::uint32_t>(size), std::nullopt, external};
    if (!layout.sizes.empty()) {
        layout.firstSlot = defined.slot;
        defined.array = static_cast<std::uint32_t>(out_.arrays.size());
        out_.arrays.push_back(std::move(layout));
    }
    (*shared_)[word] = defined;
    if (accept("=")) {
        expect("{", "before the array's values");
        std::uint32_t filled = 0;
        do {
            expression();
            const bool stored = filled < size && !external;
            emit({.opcode = stored ? Opcode::Store : Opcode::Discard, .index = defined.slot + filled++});
        } while (accept(",") && !sees("}"));
        expect("}", "after the array's values");
    }
}

} // namespace linden::cpfg
