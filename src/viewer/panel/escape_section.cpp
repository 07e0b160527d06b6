#include "grammar/setting_table.hpp"
#include "scene/kinds/escape_set.hpp"
#include "viewer/panel/panel.hpp"
#include "viewer/panel/setting_rows.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace linden {
namespace {

void limitRow(Workbench& bench) {
    const Row row("Iterations",
                  "A point that has not escaped after so many counts as inside. [ and ] halve and double it.");
    if (row.resetAsked()) {
        bench.unset("iterations");
    }
    if (const auto value = row.slider(bench.iterations(), {10, 100'000, Row::Scale::WholeLogarithmic})) {
        bench.set("iterations", fmt::format("{:.0f}", std::clamp<double>(*value, 1, maxIterations)), EditKind::Drag);
    }
}

} // namespace

void showEscapeSection(Workbench& bench) {
    const Scene& scene = *bench.scene();
    const auto& set = static_cast<const EscapeSet&>(*scene.fractal);
    limitRow(bench);
    if (!set.limitIsFixed) {
        rowNote("Rises as you zoom in");
    }
    colorsRow(bench, {"colors", "Colours", "They repeat as points take longer to escape"}, set.colors);
    numberRow(bench, {"color density", "Density", "How quickly the colours repeat"}, set.colorDensity,
              Row::Range{0.1, 10, Row::Scale::Logarithmic});
    numberRow(bench, {"color shift", "Shift", "Where among the colours to start"}, set.colorShift, Row::Range{0, 1});
    numberRow(bench, {"relief", "Relief", "Lights the picture as if the set were raised"}, set.relief);
    colorsRow(bench, {"background", "Inside", "The colour of the set itself"}, {scene.look.background});

    const Camera& camera = bench.director.goal();
    gap(4);
    paragraph(fmt::format("Zoom {:.3g}× at\n{:.15g} {} {:.15g}i", set.magnification(camera), camera.pivot.x,
                          camera.pivot.y < 0 ? '-' : '+', std::abs(camera.pivot.y)),
              ink::faint, Face::Small);
}

} // namespace linden
