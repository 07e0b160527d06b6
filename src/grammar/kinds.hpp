// The kinds of model that the `kind` setting chooses between, as far as their text differs.
#pragma once

#include "grammar/grammar.hpp"

#include <span>
#include <string_view>
#include <vector>

namespace linden {

struct KindSpec {
    std::string_view name;
    /// For a message, as in "an L-system".
    std::string_view noun;
    /// The setting that it cannot do without, if any, and what to say when that is missing.
    std::string_view neededKey;
    std::string_view missingMessage;
    /// The settings that only this kind, or only kinds other than L-systems, know.
    std::vector<std::string_view> ownKeys;
    /// The settings of L-systems that it knows too, beside those that every kind knows.
    std::vector<std::string_view> sharedKeys;

    /// Whether the setting has any effect on a model of this kind.
    [[nodiscard]] bool uses(std::string_view key) const;
};

/// L-systems come first.
std::span<const KindSpec> kindTable();

const KindSpec& kindOf(const Grammar& grammar);
bool isLSystem(const Grammar& grammar);

/// Throws ModelError unless the model is an L-system. `lack` completes "the Mandelbrot set has no ...".
void requireLSystem(const Grammar& grammar, std::string_view lack);

} // namespace linden
