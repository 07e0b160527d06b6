#include "viewer/panel/sections.hpp"

namespace linden {

void showMaterialSection(const SettingEditor& editor, const Scene& scene) {
    const Material& material = scene.specimens.front().material;
    colorsRow(editor,
              material.colorBy == ColorBy::Light
                  ? SettingLabel{"light colors", "Colours", "From full shade to full light"}
                  : SettingLabel{"colors", "Colours", "Of tubes, lines, polygons and spheres"},
              material.colors);
    choiceRow(editor,
              {"color by", "Colour by",
               "Index follows the ' symbol. The others blend the colours along the path, upward, outward, or by the "
               "light that each part senses."},
              static_cast<std::size_t>(material.colorBy));
    if (!scene.drawnInLines()) {
        choiceRow(editor, {"tubes", "Tubes", "Plain pipes, or wood that bends smoothly and has bark"},
                  static_cast<std::size_t>(material.tubes));
        if (material.tubes == TubeStyle::Wood) {
            choiceRow(editor, {"bark", "Bark", "The pattern on the wood"}, static_cast<std::size_t>(material.bark));
        }
    }
    if (!editor.grammar.cpfg) {
        toggleRow(editor, {"pipe model", "Pipe model", "Makes each branch as thick as what it carries"}, false);
    }
}

} // namespace linden
