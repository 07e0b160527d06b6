#include "grammar/kinds.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

namespace linden {
namespace {

constexpr auto keysOfEveryKind = std::to_array<std::string_view>(
    {"kind", "name", "description", "credit", "category", "colors", "background", "exposure", "camera", "projection"});

bool holds(std::span<const std::string_view> keys, std::string_view key) {
    return std::ranges::find(keys, key) != keys.end();
}

} // namespace

std::span<const KindSpec> kindTable() {
    static const std::vector<KindSpec> table{
        {"lsystem", "an L-system", "axiom", "the model has no axiom; add its start word on a line such as 'axiom: F'"},
        {"ifs",
         "an iterated function system",
         "map",
         "the model has no maps; add each on a line such as 'map: 0.5, 0, 0, 0.5, 1, 0'",
         {"map", "points"},
         {"seed", "color by", "look", "sun azimuth", "sun elevation"}},
        {"mandelbrot", "the Mandelbrot set", "", "", {"color density", "color shift", "relief"}, {"iterations"}},
        {"julia",
         "a Julia set",
         "julia constant",
         "the model has no c; add its real and imaginary parts on a line such as 'julia constant: -0.8, 0.156'",
         {"julia constant", "color density", "color shift", "relief"},
         {"iterations"}},
    };
    return table;
}

bool KindSpec::uses(std::string_view key) const {
    if (this == &kindTable().front()) {
        return std::ranges::none_of(kindTable(), [&](const KindSpec& other) { return holds(other.ownKeys, key); });
    }
    return holds(ownKeys, key) || holds(sharedKeys, key) || holds(keysOfEveryKind, key) || key.starts_with("viewpoint");
}

const KindSpec& kindOf(const Grammar& grammar) {
    const auto found = std::ranges::find(kindTable(), grammar.settings.text("kind"), &KindSpec::name);
    return found == kindTable().end() ? kindTable().front() : *found;
}

bool isLSystem(const Grammar& grammar) {
    return &kindOf(grammar) == &kindTable().front();
}

void requireLSystem(const Grammar& grammar, std::string_view lack) {
    if (!isLSystem(grammar)) {
        throw ModelError(
            grammar.settings.find("kind")->location,
            fmt::format("{} has no {}; that makes sense only for an L-system", kindOf(grammar).noun, lack));
    }
}

} // namespace linden
