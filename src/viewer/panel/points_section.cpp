#include "viewer/panel/panel.hpp"
#include "viewer/panel/setting_rows.hpp"

namespace linden {

void showPointsSection(Workbench& bench) {
    const Scene& scene = *bench.scene();
    const Material& material = scene.specimens.front().material;
    numberRow(bench, {"points", "Points", "How many points are drawn. A double click here lets the picture choose."},
              1e6, Row::Range{10, 1e8, Row::Scale::WholeLogarithmic});
    if (bench.generator.grammar().settings.find("points") == nullptr) {
        rowNote("As many as the picture needs");
    }
    seedRow(bench);
    colorsRow(bench, {"colors", "Colours", "A gradient, from its first colour to its last"}, material.colors);
    choiceRow(bench, {"color by", "Colour by", "Index gives each map a colour, and path shows where points crowd"},
              static_cast<std::size_t>(material.colorBy));
    colorsRow(bench, {"background", "Background", "A double click on a label restores its default"},
              {scene.look.background});
    if (!scene.specimens.front().model->flat) {
        numberRow(bench, {"sun azimuth", "Sun direction", "Degrees around the model"}, scene.look.sunAzimuth,
                  Row::Range{-180, 180});
        numberRow(bench, {"sun elevation", "Sun height", "Degrees above the horizon"}, scene.look.sunElevation);
    }
    numberRow(bench, {"exposure", "Exposure", "Brightness, in stops"}, 0, Row::Range{-3, 3});
}

} // namespace linden
