#pragma once

#include "grammar/grammar.hpp"
#include "growth/options.hpp"
#include "model/model.hpp"

#include <cstdint>
#include <vector>

namespace linden {

/// Grows the grammar and draws it with the turtle, by the fastest route that it allows. Throws ModelError, for a
/// model past a limit too, and Cancelled.
Model buildModel(const Grammar& grammar, const GrowthOptions& options = {});

/// Equal for two grammars that give the same Model, such as two that differ in comments, colours or light.
std::uint64_t geometryFingerprint(const Grammar& grammar);

struct Program;

/// Equal for two programs that derive the same words, such as those of most grammars at two iteration counts.
std::uint64_t derivationFingerprint(const Grammar& grammar, const Program& program);

/// Warnings about the result, such as why nothing was drawn and what to add.
std::vector<Diagnostic> reviewModel(const Grammar& grammar, const Model& model);

} // namespace linden
