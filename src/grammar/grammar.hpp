#pragma once

#include "grammar/diagnostic.hpp"
#include "grammar/expression.hpp"
#include "grammar/settings.hpp"

#include <array>
#include <compare>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace linden {

/// An index into Grammar::symbols.
using SymbolId = std::uint32_t;

inline constexpr int maxArguments = 32;

/// What replaces the arguments of a query module: `?P` or `?H`.
enum class QueryKind : std::uint8_t { None, Position, Heading };

/// A symbol in the axiom or a successor, with the expressions for its arguments.
struct ModuleTemplate {
    SymbolId symbol = 0;
    std::vector<Expression> arguments;
    Location location;
    QueryKind query = QueryKind::None;
};

/// A symbol in a predecessor or a context.
struct ModulePattern {
    SymbolId symbol = 0;
    int argumentCount = 0;

    auto operator<=>(const ModulePattern&) const = default;
};

/// Formal arguments are numbered in text order: left context, predecessor, right context.
struct Rule {
    std::vector<ModulePattern> left;
    std::vector<ModulePattern> predecessor;
    std::vector<ModulePattern> right;
    std::optional<Expression> condition;
    std::vector<ModuleTemplate> successor;
    std::optional<Expression> probability;
    Location location;
};

struct Param {
    std::string name;
    double value = 0;
    /// The slider's range: the file's, or one that suits the value.
    double low = 0;
    double high = 1;
    /// False for a param that is computed from others, which has no slider.
    bool adjustable = true;
    /// Its slider takes whole numbers, whatever the range.
    bool whole = false;
    /// The comment at the end of its line.
    std::string help;
    Location location;
};

inline constexpr std::size_t maxCurvePoints = 256;

/// A `curve` line, for its graph. The expressions that call it hold their own copies.
struct Curve {
    std::string name;
    /// From left to right. There is at least one.
    std::vector<std::array<double, 2>> points;
    /// Its value at the first argument.
    Expression call;
    /// The comment at the end of its line.
    std::string help;
};

enum class EnvelopeShape : std::uint8_t { Sphere, Box, Cone, Cylinder, Mesh };

/// Three corners for each triangle.
using TriangleCorners = std::vector<std::array<double, 3>>;

/// The `envelope` line.
struct EnvelopeSpec {
    EnvelopeShape shape = EnvelopeShape::Sphere;
    /// The width, the height and perhaps the base. A mesh with none keeps its own size and place.
    std::vector<Expression> sizes;
    Location location;
    std::string file;
    /// Null until `loadEnvelopeMesh` has read the file.
    std::shared_ptr<const TriangleCorners> mesh;
};

struct OwnShape;

inline constexpr std::size_t maxOwnShapes = 64;
inline constexpr std::size_t maxShapeNameLength = 30;

/// A `shape NAME = FILE` line. It wins over a built-in shape of that name.
struct ShapeDefinition {
    std::string name;
    std::string file;
    Location location;
    /// Null until `DecodedFiles::loadShapes` has read the file.
    std::shared_ptr<const OwnShape> mesh;
    /// The sphere that stands for it where rules sense light, at size 1.
    std::array<double, 3> middle{};
    double shadeRadius = 0.5;
};

/// The text of a cpfg model, without Linden's settings.
struct CpfgSource {
    std::string text;
    bool mayUseChance = false;
};

struct Grammar {
    /// Spellings in UTF-8: `F`, `木`, `internode`, `~leaf`. `>` and `<` keep their own.
    std::vector<std::string> symbols;
    std::vector<ModuleTemplate> axiom;
    std::vector<Rule> rules;
    /// Each has one symbol as its predecessor, and neither context nor probability.
    std::vector<Rule> meanings;
    /// The `becomes` rules. Each has one symbol as its predecessor, and no context.
    std::vector<Rule> decompositions;
    std::vector<Param> params;
    std::vector<Curve> curves;

    /// Empty when the file leaves the choice to the program.
    std::optional<int> iterations;
    /// The share of one more step that follows those, below 1.
    double iterationFraction = 0;
    std::uint64_t seed = 1;
    std::vector<SymbolId> ignored;
    std::optional<std::vector<SymbolId>> considered;
    std::optional<EnvelopeSpec> envelope;
    std::vector<ShapeDefinition> shapes;
    Settings settings;
    /// Set for a cpfg model, which is grown from this and not from the rules.
    std::shared_ptr<const CpfgSource> cpfg;

    std::vector<Diagnostic> warnings;
};

} // namespace linden
