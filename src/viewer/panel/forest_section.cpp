#include "viewer/panel/sections.hpp"

#include <fmt/core.h>

namespace linden {

void showForestSection(const SettingEditor& editor, const Scene& scene, bool current) {
    const double wanted = numberOr(editor, "forest", 0);
    if (const auto planted = Row("Plant a forest", "Many trees from this model, each with its own seed, size and tint")
                                 .toggle(wanted > 0)) {
        if (*planted) {
            editor.document.set("forest", "40");
        } else {
            editor.document.unset("forest");
        }
    }
    if (wanted == 0) {
        return;
    }
    numberRow(editor, {"forest", "Trees", "How many to plant"}, 0,
              Row::Range{1, wanted > 2000 ? 100'000.0 : 2000.0, Row::Scale::WholeLogarithmic});
    const std::optional<ForestStats>& forest = scene.forest;
    if (forest) {
        lengthRow(editor, {"forest spacing", "Spacing", "The least distance between trunks"}, forest->spacing);
        lengthRow(editor, {"forest radius", "Radius", "Of the planted ground"}, forest->radius);
    }
    textRow(
        editor,
        {"forest mix", "Mix", "Presets or files to plant, each with a weight if you like. “this” is the model itself."},
        "this 2, oak, birch");
    numberRow(editor, {"forest stands", "Stands", "How strongly trees of one species and size gather"}, 0);
    numberRow(editor, {"forest clearings", "Clearings", "The share of the ground that is left open"}, 0);
    if (forest && current && static_cast<double>(forest->trees) < wanted) {
        paragraph(fmt::format("Only {} fit. Widen the radius, or narrow the spacing.", forest->trees), theme::warning,
                  Font::Small);
    }
}

} // namespace linden
