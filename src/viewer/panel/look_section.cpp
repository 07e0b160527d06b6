#include "viewer/panel/panel.hpp"
#include "viewer/panel/setting_rows.hpp"

namespace linden {

void showLookSection(Workbench& bench) {
    const Look& look = bench.scene()->look;
    choiceRow(bench, {"look", "Look", "The light and the surroundings"}, static_cast<std::size_t>(look.name));
    colorsRow(bench,
              {"background", look.outdoors() ? "Sky" : "Background", "A double click on a label restores its default"},
              {look.background});
    if (bench.scene()->drawnInLines()) {
        return;
    }
    colorsRow(bench, {"ground color", "Ground", "The colour of the ground"}, {look.groundColor});
    numberRow(bench, {"sun azimuth", "Sun direction", "Degrees around the model"}, look.sunAzimuth,
              Row::Range{-180, 180});
    numberRow(bench, {"sun elevation", "Sun height", "Degrees above the horizon"}, look.sunElevation);
    numberRow(bench, {"shadow softness", "Soft shadows", "From the crisp shadows of noon to those of a clouded day"},
              look.shadowSoftness);
    numberRow(bench, {"haze", "Haze", "How much the distance fades"}, look.haze);
    numberRow(bench, {"exposure", "Exposure", "Brightness, in stops"}, look.exposure, Row::Range{-3, 3});
}

} // namespace linden
