#include "viewer/document/envelope_edit.hpp"

#include "grammar/edit.hpp"
#include "language/turtle_state.hpp"

#include <fmt/core.h>
#include <glm/common.hpp>

#include <cmath>

namespace linden {

std::optional<PlacedEnvelope> placeEnvelope(const Grammar& grammar, const Grammar* built, int iterations) {
    if (!grammar.envelope) {
        return std::nullopt;
    }
    const EnvelopeSpec& spec = *grammar.envelope;
    PlacedEnvelope placed{spec.shape};
    if (spec.shape == EnvelopeShape::Mesh) {
        if (built == nullptr || !built->envelope || built->envelope->file != spec.file || !built->envelope->mesh) {
            return std::nullopt;
        }
        placed.mesh = built->envelope->mesh;
    }
    if (spec.sizes.empty()) {
        glm::dvec3 low{HUGE_VAL};
        glm::dvec3 high{-HUGE_VAL};
        for (const auto& [x, y, z] : *placed.mesh) {
            low = glm::min(low, {x, y, z});
            high = glm::max(high, {x, y, z});
        }
        placed.sizes = {std::max(high.x - low.x, high.z - low.z), high.y - low.y, low.y};
        placed.foot = (low + high) / 2.0;
    }
    for (std::size_t index = 0; index < spec.sizes.size(); ++index) {
        placed.sizes.at(index) =
            evaluate(bindIterations(spec.sizes[index], iterations + grammar.iterationFraction), nullptr, Key{});
    }
    placed.foot.y = placed.size(EnvelopeSize::Base);
    const bool inRange = std::ranges::all_of(placed.sizes, [](double size) { return std::abs(size) <= maxLength; });
    return inRange && placed.sizes[0] > 0 && placed.sizes[1] > 0 ? std::optional(placed) : std::nullopt;
}

std::optional<std::string> withParamBehind(std::string_view text, const Grammar& grammar, std::string_view written,
                                           double value) {
    const auto param = std::ranges::find(grammar.params, written, &Param::name);
    if (param == grammar.params.end() || !param->adjustable) {
        return std::nullopt;
    }
    return withParam(text, param->name, value);
}

void setEnvelopeSize(Document& document, const Grammar& grammar, const PlacedEnvelope& envelope, EnvelopeSize which,
                     double value) {
    const auto index = static_cast<std::size_t>(which);
    std::vector<std::string> pieces = envelopePieces(document.text());
    if (pieces.empty() || (which != EnvelopeSize::Base && !(value > 0))) {
        return;
    }
    // The first piece is the shape.
    while (pieces.size() < std::max<std::size_t>(3, index + 2)) {
        pieces.push_back(fmt::format("{:.6g}", envelope.sizes.at(pieces.size() - 1)));
    }
    const std::optional<std::string> byParam = withParamBehind(document.text(), grammar, pieces[index + 1], value);
    pieces[index + 1] = fmt::format("{}", value + 0.0);
    document.edit(byParam ? *byParam : withEnvelopePieces(document.text(), pieces), EditKind::Drag);
}

} // namespace linden
