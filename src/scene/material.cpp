#include "scene/material.hpp"

#include "scene/setting_values.hpp"

#include <cmath>

namespace linden {
namespace {

std::vector<Color> colorsOr(const Settings& settings, std::string_view key, const std::vector<std::uint32_t>& usual) {
    std::vector<Color> colors = settings.colors(key);
    if (colors.empty()) {
        for (const std::uint32_t color : usual) {
            colors.push_back(hexColor(color));
        }
    }
    return colors;
}

std::vector<std::uint32_t> usualColors(const Model& model, TubeStyle tubes) {
    if (model.setsColors) {
        return {0x6f5a45, 0x4f8a35, 0x8ab648, 0xe3b23c, 0xd9603b, 0xb5407a, 0x5c5fb8, 0x2f93ad};
    }
    if (tubes == TubeStyle::Wood) {
        return {0x76634f};
    }
    if (model.branches) {
        return {0x54402c, 0x4d6b2f, 0x6fa83c};
    }
    return {0x25559c, 0x1f9aa5, 0x6dba5a, 0xf0b429, 0xe8613c, 0xb8337a};
}

} // namespace

Material chooseMaterial(const Settings& settings, const Model& model) {
    const bool looksLikeATree = model.branches && (!model.flat || settings.text("pipe model") == "on");
    Material material;
    material.tubes = choiceOr(settings, "tubes", looksLikeATree ? TubeStyle::Wood : TubeStyle::Pipe);
    material.colors = colorsOr(settings, "colors", usualColors(model, material.tubes));
    material.colorBy = choiceOr(settings, "color by", model.setsColors ? ColorBy::Index : ColorBy::Path);
    if (material.colorBy == ColorBy::Light && !model.colorsAreLight) {
        // Only Linden's own rules sense light.
        material.colorBy = ColorBy::Path;
    } else if (model.colorsAreLight) {
        // From shade to full light, each brighter than the last.
        material.colors = colorsOr(settings, "light colors", {0x27246b, 0x7a2c8c, 0xd0485f, 0xf7942d, 0xfcf071});
    }
    material.bark = choiceOr(settings, "bark", Bark::Furrowed);

    material.leafShape = findShape(choicesOf("leaf shape")[choiceOr(settings, "leaf shape", 0)]).value();
    material.leafSpray =
        static_cast<int>(std::lround(settings.number("leaf spray", model.stats.iterations).value_or(0)));
    material.leafColors = colorsOr(settings, "leaf colors", {0x3d6b24, 0x5a8a2c, 0x83a83a});
    material.autumnColors = colorsOr(settings, "autumn colors", {0xb8431c, 0xdd8a22, 0xe2be3a});
    material.petalColors = colorsOr(settings, "petal colors", {0xf2a9c1, 0xfde9ee});
    material.fruitColors = colorsOr(settings, "fruit colors", {0xb3201c, 0xe0662a});
    material.evergreen = choiceOr(settings, "evergreen", shapeTable()[material.leafShape].evergreen);
    material.leafyPolygons = material.tubes == TubeStyle::Wood && !model.setsColors && material.colors.size() == 1;
    return material;
}

} // namespace linden
