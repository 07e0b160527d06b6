#pragma once

#include "formats/import/import.hpp"
#include "grammar/parse.hpp"
#include "model/walk.hpp"
#include "turtle/build_model.hpp"

#include <doctest/doctest.h>
#include <fmt/core.h>
#include <glm/geometric.hpp>

namespace linden {

inline Collection collectionOf(std::string_view bytes) {
    return readCollection(decodeAnyModel(bytes), "sample").value();
}

inline Model imported(std::string_view bytes, std::optional<int> iterations = {}) {
    const Grammar grammar = parseGrammar(collectionOf(bytes).translate(0).text, {.iterations = iterations});
    CHECK(grammar.warnings.empty());
    return buildModel(grammar);
}

inline std::vector<WorldSegment> segmentsOf(const Model& model) {
    std::vector<WorldSegment> segments;
    forEachSegment(model, [&](const WorldSegment& segment) { segments.push_back(segment); });
    return segments;
}

inline bool endsAt(const Model& model, const glm::dvec3& point) {
    return glm::distance(model.stats.end, point) < 1e-6 * (1 + glm::length(point));
}

/// `line:column: message`, or nothing if the first entry is not declined.
inline doctest::String refusalOf(std::string_view bytes) {
    const std::optional<Diagnostic> refusal = collectionOf(bytes).entries.front().refusal;
    return refusal
               ? fmt::format("{}:{}: {}", refusal->location.line, refusal->location.column, refusal->message).c_str()
               : "";
}

} // namespace linden
