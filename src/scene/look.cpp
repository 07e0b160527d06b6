#include "scene/look.hpp"

#include "scene/setting_values.hpp"
#include "scene/terrain.hpp"

#include <array>

namespace linden {
namespace {

constexpr std::array<Look, 5> namedLooks{{
    {LookName::Daylight, hexColor(0x3f86d6), hexColor(0x5c6f35), 88, 42, 0.25, 0.3},
    {LookName::Evening, hexColor(0x3d62a0), hexColor(0x647538), 112, 14, 0.3, 0.3},
    {LookName::Studio, hexColor(0xdfe2e6), hexColor(0xdfe2e6), -12, 55, 0.7, 0},
    {LookName::Paper, hexColor(0xfaf7f0), hexColor(0xfaf7f0), -12, 60, 0.5, 0},
    {LookName::Dark, hexColor(0x12151c), hexColor(0x12151c), -12, 50, 0.6, 0},
}};

LookName usualLook(const Settings& settings, const Model& model) {
    if (settings.number("forest", model.stats.iterations).value_or(0) > 0 ||
        settings.number("undergrowth", model.stats.iterations).value_or(0) > 0 || !terrainIsFlat(settings)) {
        return LookName::Daylight;
    }
    if (model.flat) {
        return LookName::Paper;
    }
    return model.branches ? LookName::Daylight : LookName::Studio;
}

} // namespace

Look chooseLook(const Settings& settings, const Model& model) {
    Look look = namedLooks.at(static_cast<std::size_t>(choiceOr(settings, "look", usualLook(settings, model))));
    for (const Color color : settings.colors("background")) {
        look.background = color;
    }
    for (const Color color : settings.colors("ground color")) {
        look.groundColor = color;
    }
    const auto adjust = [&](std::string_view key, double& value) {
        value = settings.number(key, model.stats.iterations).value_or(value);
    };
    adjust("sun azimuth", look.sunAzimuth);
    adjust("sun elevation", look.sunElevation);
    adjust("shadow softness", look.shadowSoftness);
    adjust("haze", look.haze);
    adjust("exposure", look.exposure);
    return look;
}

} // namespace linden
