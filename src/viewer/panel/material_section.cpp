#include "viewer/panel/panel.hpp"
#include "viewer/panel/setting_rows.hpp"

namespace linden {

void showMaterialSection(Workbench& bench) {
    const Material& material = bench.scene()->specimens.front().material;
    colorsRow(bench, {"colors", "Colours", "Of tubes, lines, polygons and spheres"}, material.colors);
    choiceRow(bench,
              {"color by", "Colour by",
               "Index follows the ' symbol. The others blend the colours along the path, upward or outward."},
              static_cast<std::size_t>(material.colorBy));
    if (!bench.scene()->drawnInLines()) {
        choiceRow(bench, {"tubes", "Tubes", "Plain pipes, or wood that bends smoothly and has bark"},
                  static_cast<std::size_t>(material.tubes));
        if (material.tubes == TubeStyle::Wood) {
            choiceRow(bench, {"bark", "Bark", "The pattern on the wood"}, static_cast<std::size_t>(material.bark));
        }
    }
    toggleRow(bench, {"pipe model", "Pipe model", "Makes each branch as thick as what it carries"}, false);
}

} // namespace linden
