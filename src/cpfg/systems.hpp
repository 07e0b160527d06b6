// A parsed cpfg model: its L-systems, with expressions and statements compiled for a stack machine.
#pragma once

#include "cpfg/job.hpp"

#include <array>
#include <bitset>
#include <map>

namespace linden::cpfg {

inline constexpr std::size_t maxModuleArguments = 20;
inline constexpr int maxCodeDepth = 200;
/// Symbols are ASCII.
inline constexpr std::size_t symbolCount = 128;

// clang-format off
enum class Opcode : std::uint8_t {
    Constant, Load, Store, Discard,
    /// Takes the subscripts of array `index`, and leaves the element's slot.
    Element, LoadAt, StoreAt,
    /// Takes the next argument of a successor.
    Output,
    /// `And` and `Or` jump, and keep their operand, if it decides the result.
    Jump, JumpUnless, RepeatIf, And, Or,
    Truth, Not, Negate,
    Equal, Unequal, Less, LessOrEqual, Greater, GreaterOrEqual, Add, Subtract, Multiply, Divide, Remainder, Power,
    /// Calls Builtin `index` with `count` arguments.
    Call,
};

enum class Builtin : std::uint8_t {
    Sin, Cos, Tan, Asin, Acos, Atan, Atan2, Exp, Log, Sqrt, Floor, Ceil, Round, Abs, Sign,
    Uniform, Normal, Beta, Binomial, Reseed,
    Function, CurveX, CurveY, CurveZ, CurveLength,
    Open, Scan, Close, Stop, GetSteps, SetSteps, Skipped,
};
// clang-format on

struct CodeStep {
    Opcode opcode = Opcode::Constant;
    std::uint8_t count = 0;
    /// A slot, an array, a Builtin or the step to jump to.
    std::uint32_t index = 0;
    double constant = 0;
};

/// A run of CpfgSystems::code.
struct CodeRange {
    std::uint32_t first = 0;
    std::uint32_t last = 0;

    [[nodiscard]] bool empty() const { return first == last; }
};

/// Every variable and array element has a slot. These two hold `Q` and `Z`.
inline constexpr std::uint32_t stepSlot = 0;
inline constexpr std::uint32_t stepCountSlot = 1;

struct ArrayLayout {
    std::uint32_t firstSlot = 0;
    std::vector<std::uint32_t> sizes;
};

struct Variable {
    std::uint32_t slot = 0;
    std::uint32_t size = 1;
    /// An index into CpfgSystems::arrays.
    std::optional<std::uint32_t> array;
    /// It stands for the variable of that name in a system further out.
    bool external = false;
};
using Variables = std::map<std::string, Variable, std::less<>>;

/// A module of a predecessor or a context. Its arguments go to the slots from `firstSlot`.
struct FormalModule {
    char symbol = 0;
    std::uint8_t count = 0;
    std::uint32_t firstSlot = 0;
};

/// A module of an axiom or a successor.
struct WrittenModule {
    char symbol = 0;
    std::uint8_t count = 0;
    TextPlace place;
};

struct Successor {
    /// A run of CpfgSystems::written.
    std::uint32_t first = 0;
    std::uint32_t last = 0;
    /// It outputs all of their arguments.
    CodeRange code;
    std::uint32_t argumentCount = 0;
    /// Where its production or its `Axiom:` starts.
    TextPlace start;
};

struct CpfgProduction {
    /// From the nearest module on.
    std::vector<FormalModule> left;
    std::vector<FormalModule> predecessor;
    std::vector<FormalModule> right;
    /// With the statements before it.
    CodeRange condition;
    CodeRange whenChosen;
    CodeRange weight;
    Successor successor;
};

struct ProductionSet {
    /// By the predecessor's first symbol, in the order of the file.
    std::array<std::vector<CpfgProduction>, symbolCount> bySymbol;
    bool empty = true;
    CodeRange maxDepth;
    CodeRange seed;
};

struct CpfgSystem {
    /// Its place in the file, from 0, and the number after `Lsystem:`.
    std::size_t number = 0;
    int id = 0;
    CodeRange derivationLength;
    std::bitset<symbolCount> ignored;
    bool ring = false;
    CodeRange onDefine;
    CodeRange onStart;
    CodeRange onStartEach;
    CodeRange onEndEach;
    CodeRange onEnd;
    Successor axiom;
    /// With a seed, they are chosen by weight.
    ProductionSet productions;
    ProductionSet decomposition;
    ProductionSet homomorphism;
    /// Those that no single production owns. They take the slots in [firstSlot, lastSlot).
    Variables variables;
    std::uint32_t firstSlot = 0;
    std::uint32_t lastSlot = 0;
};

struct CpfgSystems {
    /// The first is the main one.
    std::deque<CpfgSystem> systems;
    std::vector<CodeStep> code;
    /// Where each step of `code` was written.
    std::vector<TextPlace> codePlaces;
    std::vector<WrittenModule> written;
    std::vector<ArrayLayout> arrays;
    /// A string's value is its index here.
    std::vector<std::string> strings;
    std::uint32_t slotCount = 2;
    /// The turtle must walk the word before each step.
    bool hasQueries = false;
};

} // namespace linden::cpfg
