#include "grammar/setting_table.hpp"

#include "grammar/kinds.hpp"

namespace linden {
namespace {

constexpr double any = std::numeric_limits<double>::max();

SettingSpec number(std::string_view key, double low = -any, double high = any) {
    return {key, SettingType::Numbers, low, high};
}

SettingSpec numbers(std::string_view key, int fewest, int most, double low = -any, double high = any) {
    return {key, SettingType::Numbers, low, high, fewest, most};
}

SettingSpec colors(std::string_view key, int most = 256) {
    return {.key = key, .type = SettingType::Colors, .most = most};
}

SettingSpec choice(std::string_view key, std::vector<std::string_view> choices) {
    return {.key = key, .type = SettingType::Choice, .choices = std::move(choices)};
}

std::vector<std::string_view> kindNames() {
    std::vector<std::string_view> names;
    for (const KindSpec& kind : kindTable()) {
        names.push_back(kind.name);
    }
    return names;
}

} // namespace

std::span<const SettingSpec> settingTable() {
    static const std::vector<SettingSpec> table{
        // What grows.
        choice("kind", kindNames()),
        {"axiom", SettingType::Word},
        {"iterations", SettingType::WholeNumber, 0, maxIterations},
        {"seed", SettingType::WholeNumber, 0},
        {"modules", SettingType::Symbols},
        {"ignore", SettingType::Symbols},
        {"consider", SettingType::Symbols},

        // How the turtle draws it.
        number("angle"),
        number("step"),
        number("width", 0),
        number("step scale"),
        number("width scale", 0),
        choice("relative width", {"off", "on"}),
        number("least width", 0),
        number("heading"),
        numbers("tropism", 3, 3),
        number("elasticity"),
        number("leaf size", 0),
        choice("pipe model", {"off", "on"}),
        number("pipe exponent", 1, 8),

        // The kinds that are not L-systems.
        {.key = "map", .type = SettingType::Numbers, .most = 100, .repeats = true},
        number("points", 1, 1e8),
        numbers("julia constant", 2, 2, -100, 100),
        number("color density", 0.001, 1000),
        number("color shift"),
        number("relief", 0, 1),

        // What it is.
        {"name"},
        {"description"},
        {"credit"},
        {"category"},

        // What it is made of.
        colors("colors"),
        choice("color by", {"index", "path", "height", "radius"}),
        choice("tubes", {"pipe", "wood"}),
        choice("bark", {"furrowed", "papery", "smooth", "ringed"}),
        choice("leaf shape", {"oval", "lobed", "maple", "narrow", "needles", "petal"}),
        colors("leaf colors"),
        colors("autumn colors"),
        colors("petal colors"),
        colors("fruit colors"),
        choice("evergreen", {"off", "on"}),

        // Where and when it stands.
        choice("look", {"daylight", "evening", "studio", "paper", "dark"}),
        colors("background", 1),
        colors("ground color", 1),
        number("sun azimuth"),
        number("sun elevation", 1, 90),
        number("shadow softness", 0, 1),
        number("haze", 0, 1),
        number("exposure", -8, 8),
        number("season", 0, 1),
        number("growth", 0, 1),
        number("wind", 0, 1),
        numbers("camera", 2, 7),
        choice("projection", {"perspective", "orthographic"}),
        numbers("viewpoint 1", 7, 8),
        numbers("viewpoint 2", 7, 8),
        numbers("viewpoint 3", 7, 8),
        numbers("viewpoint 4", 7, 8),
        numbers("viewpoint 5", 7, 8),
        numbers("viewpoint 6", 7, 8),

        // How many of it stand there.
        number("forest", 0, 100'000),
        number("forest spacing", 0),
        number("forest radius", 0),
        {"forest mix"},
        numbers("forest sizes", 2, 2, 0.01, 100),
        number("forest seeds", 1, 1000),
    };
    return table;
}

} // namespace linden
