#include "scene/setting_values.hpp"
#include "scene/terrain.hpp"
#include "scene/undergrowth.hpp"
#include "viewer/panel/sections.hpp"

namespace linden {
namespace {

void terrainRow(const SettingEditor& editor) {
    const SettingRow row(
        editor, {"terrain", "Terrain", "The shape of the ground. A height map is chosen under Your own parts."});
    const std::string_view terrain = editor.grammar.settings.text("terrain");
    std::vector<std::string_view> choices = choicesOf("terrain");
    std::size_t chosen = terrainIsFlat(editor.grammar.settings) ? 0 : 1;
    if (chosen > 0 && isFileName(*findSetting("terrain"), terrain)) {
        chosen = choices.size();
        choices.emplace_back("height map");
    }
    if (const auto picked = row.choice(choices, chosen); picked && *picked != chosen) {
        editor.document.set("terrain", choices[*picked]);
    }
}

} // namespace

void showLandSection(const SettingEditor& editor, const Scene& scene) {
    terrainRow(editor);
    if (!terrainIsFlat(editor.grammar.settings)) {
        lengthRow(editor, {"terrain height", "Hill height", "From the lowest ground to the highest"},
                  scene.terrainHeight);
        lengthRow(editor, {"terrain size", "Land size", "The width of the height map, or of about three ridges"},
                  scene.terrainSize);
    }
    numberRow(editor, {"grass height", "Grass", "The height of a typical blade"}, scene.grassHeight,
              Row::Range{0, 0.05 * scene.specimenSize});
    numberRow(editor, {"snow", "Snow", "On the ground and the branches. It comes by itself at the end of the season."},
              scene.snow);

    const double wanted = numberOr(editor, "undergrowth", 0);
    if (const auto planted =
            Row("Undergrowth", "Ferns, grasses, flowers and saplings, placed by light and slope").toggle(wanted > 0)) {
        if (*planted) {
            setNumber(editor, "undergrowth", std::max(3000.0, 30.0 * static_cast<double>(scene.plantings.size())));
        } else {
            editor.document.unset("undergrowth");
        }
    }
    if (wanted == 0) {
        return;
    }
    numberRow(editor, {"undergrowth", "Small plants", "How many to plant"}, 0,
              Row::Range{10, 2'000'000, Row::Scale::WholeLogarithmic});
    if (scene.undergrowth) {
        lengthRow(editor, {"undergrowth radius", "Spread", "The radius of the ground that they grow on"},
                  scene.undergrowth->radius);
    }
    textRow(editor,
            {"undergrowth mix", "Plants", "Presets or files, each with a weight and “sun” or “shade” if you like"},
            std::string(usualUndergrowth).c_str());
}

} // namespace linden
