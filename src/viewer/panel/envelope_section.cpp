#include "grammar/edit.hpp"
#include "viewer/common/round_numbers.hpp"
#include "viewer/document/envelope_edit.hpp"
#include "viewer/panel/sections.hpp"

#include <fmt/core.h>

namespace linden {
namespace {

/// An envelope around what is drawn, a little smaller, so that pruning shows at once.
std::string envelopeAround(const Box& box, std::string_view shape) {
    const double size = longestSide(box);
    const double radius = std::max({-box.min.x, box.max.x, -box.min.z, box.max.z, 0.2 * size});
    const double height = std::max(box.max.y - box.min.y, 0.2 * size);
    // A sphere meets its base in a point, which a trunk that leans would miss.
    const double base = shape == "sphere" ? -0.03 : 0.2;
    return fmt::format("{} {}, {}, {}", shape, roundWithin(1.6 * radius, size),
                       roundWithin((0.9 - base) * height, size), roundWithin(box.min.y + base * height, size) + 0.0);
}

void envelopeShapeRow(const SettingEditor& editor, const Scene& scene, const std::optional<PlacedEnvelope>& placed) {
    const std::optional<EnvelopeSpec>& spec = editor.grammar.envelope;
    // After the first, in the order of EnvelopeShape.
    std::vector<std::string_view> choices{"none", "sphere", "box", "cone", "cylinder"};
    if (spec && spec->shape == EnvelopeShape::Mesh) {
        choices.emplace_back(spec->file);
    }
    const std::size_t chosen = spec ? static_cast<std::size_t>(spec->shape) + 1 : 0;
    const Row row("Envelope", "The shape that 'inside' tests, and that pruning cuts to");
    const std::optional<std::size_t> picked = row.resetAsked() ? 0 : row.choice(choices, chosen);
    if (!picked || *picked == chosen) {
        return;
    }
    const std::string& text = editor.document.text();
    std::vector<std::string> pieces = envelopePieces(text);
    if (*picked == 0) {
        editor.document.edit(withoutSetting(withoutSetting(text, "envelope"), "prune"));
    } else if (pieces.size() > 1) {
        pieces.front() = choices[*picked];
        editor.document.edit(withEnvelopePieces(text, pieces));
    } else if (placed) {
        const auto [width, height, base] = placed->sizes;
        editor.document.set("envelope",
                            fmt::format("{} {:.6g}, {:.6g}, {:.6g}", choices[*picked], width, height, base));
    } else {
        const Box box = scene.adult().specimens.front().model->extent.value_or(Box{{}, glm::dvec3{1}});
        editor.document.edit(
            withSetting(withSetting(text, "envelope", envelopeAround(box, choices[*picked])), "prune", "on"));
    }
}

} // namespace

void showEnvelopeSection(const SettingEditor& editor, const Scene& scene) {
    const std::optional<PlacedEnvelope> placed = placeEnvelope(editor.grammar, &scene.grammar, editor.iterations);
    envelopeShapeRow(editor, scene, placed);
    if (!placed) {
        return;
    }
    // The range goes in powers of two, so that the knob mostly stays where it was let go.
    const double top = placed->size(EnvelopeSize::Height) + std::abs(placed->size(EnvelopeSize::Base));
    const double span = std::exp2(std::ceil(std::log2(1.25 * std::max(placed->size(EnvelopeSize::Width), top))));
    const auto sizeRow = [&](std::string_view label, std::string_view help, EnvelopeSize which, double low) {
        const Row row(label, help);
        if (const std::optional<double> value = row.slider(placed->size(which), {low, span})) {
            setEnvelopeSize(editor.document, editor.grammar, *placed, which, *value);
        }
    };
    const double least = roundWithin(span / 50, span / 5);
    sizeRow("Across", "The envelope's width", EnvelopeSize::Width, least);
    sizeRow("Height", "From the envelope's base to its top", EnvelopeSize::Height, least);
    sizeRow("Base", "The height at which the envelope starts", EnvelopeSize::Base,
            placed->size(EnvelopeSize::Base) < 0 ? -span : 0);
    toggleRow(editor, {"prune", "Prune", "Cuts each branch where it leaves the envelope"}, false);
    const double base = placed->size(EnvelopeSize::Base);
    if (editor.grammar.settings.text("prune") == "on" && base > 0 && !scene.forest &&
        scene.adult().stats.bounds.value_or(Box{}).max.y <= base * 1.001) {
        rowNote("The trunk misses the envelope, and is cut at its base. Lower the base, or choose a shape with a flat "
                "one.");
    }
}

} // namespace linden
