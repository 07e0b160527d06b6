#include "viewer/panel/sections.hpp"

#include "scene/maps/leaf_maps.hpp"

#include <algorithm>

namespace linden {
namespace {

const char* seasonName(double season) {
    if (season < 0.5) {
        return season < 0.18 ? "Spring" : "Summer";
    }
    return season < 0.92 ? "Autumn" : "Winter";
}

} // namespace

void showFoliageSection(const SettingEditor& editor, const Scene& scene) {
    const Material& material = scene.specimens.front().material;
    const auto uses = [&](std::string_view symbol) { return std::ranges::count(scene.grammar.symbols, symbol) > 0; };
    const auto usesClass = [&](FoliageClass foliage) {
        return std::ranges::any_of(shapeTable(), [&](const ShapeSpec& shape) {
            return shape.foliage == foliage && uses(std::string("~").append(shape.name));
        });
    };
    const ShapeSpec& leaf = shapeTable()[material.leafShape];

    numberRow(editor, {"season", "Season", "From spring through summer and autumn to bare"}, scene.season);
    rowNote(seasonName(numberOr(editor, "season", scene.season)));
    lengthRow(editor, {"leaf size", "Leaf size", "Multiplies the size of every leaf"}, 1);
    if (uses("~leaf")) {
        const std::vector<std::string_view> choices = shapeNames(/*leavesOnly=*/true);
        choiceRow(editor, {"leaf shape", "Leaf shape", "What ~leaf draws"},
                  std::ranges::find(choices, leaf.name) - choices.begin());
        numberRow(editor, {"leaf spray", "Spray", "Draws each ~leaf as so many smaller leaves on a twig"},
                  leafLookOf(material).spray, Row::Range{1, 16, Row::Scale::Whole});
    }
    colorsRow(editor, {"leaf colors", "Leaves", "Each leaf takes a colour between these"}, material.leafColors);
    colorsRow(editor, {"autumn colors", "In autumn", "What the leaves turn to"}, material.autumnColors);
    if (usesClass(FoliageClass::Petals) || leaf.foliage == FoliageClass::Petals) {
        colorsRow(editor, {"petal colors", "Petals", "Each petal takes a colour between these"}, material.petalColors);
    }
    if (usesClass(FoliageClass::Fruit)) {
        colorsRow(editor, {"fruit colors", "Fruit", "Each fruit takes a colour between these"}, material.fruitColors);
    }
    toggleRow(editor, {"evergreen", "Evergreen", "Keeps the leaves all year"}, material.evergreen);
}

} // namespace linden
