#include "viewer/panel/panel.hpp"
#include "viewer/panel/setting_rows.hpp"

#include <fmt/core.h>

namespace linden {
namespace {

void mixRow(Workbench& bench) {
    const Row row("Mix", "Presets or files to plant, each with a weight if you like. “this” is the model itself.");
    const std::string mix(bench.generator.grammar().settings.text("forest mix"));
    const std::optional<std::string> typed = row.field(mix, "this 2, oak, birch");
    if (row.resetAsked() || (typed && typed->find_first_not_of(' ') == std::string::npos)) {
        bench.unset("forest mix");
    } else if (typed) {
        bench.set("forest mix", *typed);
    }
}

} // namespace

void showForestSection(Workbench& bench) {
    const double wanted = numberOr(bench, "forest", 0);
    if (const auto planted = Row("Plant a forest", "Many trees from this model, each with its own seed, size and tint")
                                 .toggle(wanted > 0)) {
        if (*planted) {
            bench.set("forest", "40");
        } else {
            bench.unset("forest");
        }
    }
    if (wanted == 0) {
        return;
    }
    numberRow(bench, {"forest", "Trees", "How many to plant"}, 0, Row::Range{1, 2000, Row::Scale::WholeLogarithmic});
    const std::optional<ForestStats>& forest = bench.scene()->forest;
    if (forest) {
        lengthRow(bench, {"forest spacing", "Spacing", "The least distance between trunks"}, forest->spacing);
        lengthRow(bench, {"forest radius", "Radius", "Of the planted ground"}, forest->radius);
    }
    mixRow(bench);
    if (forest && !bench.generator.busy() && static_cast<double>(forest->trees) < wanted) {
        paragraph(fmt::format("Only {} fit. Widen the radius, or narrow the spacing.", forest->trees), ink::warning,
                  Face::Small);
    }
}

} // namespace linden
