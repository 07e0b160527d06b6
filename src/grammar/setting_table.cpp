#include "grammar/setting_table.hpp"

#include "base/ascii.hpp"
#include "base/nearest.hpp"
#include "base/shape_table.hpp"
#include "grammar/kinds.hpp"

#include <algorithm>
#include <map>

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

SettingSpec fileOr(std::string_view key, std::vector<std::string_view> choices) {
    return {.key = key, .choices = std::move(choices), .namesFile = true};
}

std::vector<std::string_view> kindNames() {
    std::vector<std::string_view> names;
    for (const KindSpec& kind : kindTable()) {
        names.push_back(kind.name);
    }
    return names;
}

std::string plainKey(std::string_view key) {
    std::string plain = lowerCase(key);
    std::erase_if(plain, [](char c) { return c == ' ' || c == '\t' || c == '_' || c == '-'; });
    if (const std::size_t british = plain.find("colour"); british != std::string::npos) {
        plain.erase(british + 4, 1);
    }
    return plain;
}

using KeyIndex = std::map<std::string, const SettingSpec*>;

KeyIndex indexKeys() {
    KeyIndex index;
    for (const SettingSpec& spec : settingTable()) {
        const std::string key = plainKey(spec.key);
        index[key] = &spec;
        if (key.ends_with("colors")) {
            index.emplace(key.substr(0, key.size() - 1), &spec);
        }
    }
    const auto alias = [&](std::string_view key, std::initializer_list<const char*> names) {
        for (const char* name : names) {
            index.emplace(name, index.at(plainKey(key)));
        }
    };
    alias("axiom", {"ω", "omega", "start", "begin", "initiator", "premise", "initial", "startword", "startstring"});
    alias("iterations", {"n", "order", "depth", "generations", "iteration", "iters", "iter", "level", "levels",
                         "recursions", "recursion", "numiterations", "niterations", "derivationlength"});
    alias("angle", {"δ", "θ", "delta", "theta", "turnangle", "turningangle", "angleincrement"});
    alias("step", {"length", "steplength", "stepsize", "distance", "linelength", "segmentlength"});
    alias("width", {"thickness", "linewidth"});
    alias("heading", {"startangle", "initialangle"});
    alias("seed", {"randomseed"});
    alias("name", {"title"});
    alias("credit", {"author"});
    alias("colors", {"palette"});
    return index;
}

std::vector<SettingSpec> modelSettings() {
    return {
        // Rewriting.
        choice("kind", kindNames()),
        {"axiom", SettingType::Word},
        {"iterations", SettingType::WholeNumber, 0, maxIterations},
        {"seed", SettingType::WholeNumber, 0},
        {"modules", SettingType::Symbols},
        {"ignore", SettingType::Symbols},
        {"consider", SettingType::Symbols},

        // The turtle.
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
        {"envelope"},
        choice("prune", {"off", "on"}),
        {"cut branches"},

        // The kinds that are not L-systems.
        {.key = "map", .type = SettingType::Numbers, .most = 100, .repeats = true},
        number("points", 1, 1e8),
        numbers("julia constant", 2, 2, -100, 100),
        number("color density", 0.001, 1000),
        number("color shift"),
        number("relief", 0, 1),

        // Metadata.
        {"name"},
        {"description"},
        {"credit"},
        {"category"},
    };
}

std::vector<SettingSpec> sceneSettings() {
    return {
        // Materials.
        colors("colors"),
        choice("color by", {"index", "path", "height", "radius", "light"}),
        colors("light colors"),
        choice("tubes", {"pipe", "wood"}),
        choice("bark", {"furrowed", "papery", "smooth", "ringed", "plated"}),
        choice("leaf shape", shapeNames(/*leavesOnly=*/true)),
        fileOr("leaf image", {"none"}),
        fileOr("bark image", {"none"}),
        number("leaf spray", 1, 16),
        colors("leaf colors"),
        colors("autumn colors"),
        colors("petal colors"),
        colors("fruit colors"),
        choice("evergreen", {"off", "on"}),

        // Lighting, time and the camera.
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
        number("shown age", 0),
        number("wind", 0, 1),
        numbers("camera", 2, 7),
        choice("projection", {"perspective", "orthographic"}),
        numbers("viewpoint 1", 7, 8),
        numbers("viewpoint 2", 7, 8),
        numbers("viewpoint 3", 7, 8),
        numbers("viewpoint 4", 7, 8),
        numbers("viewpoint 5", 7, 8),
        numbers("viewpoint 6", 7, 8),
        numbers("viewpoint 7", 7, 8),
        numbers("viewpoint 8", 7, 8),
        numbers("viewpoint 9", 7, 8),
        numbers("viewpoint 10", 7, 8),
        numbers("viewpoint 11", 7, 8),
        numbers("viewpoint 12", 7, 8),
        number("lens aperture", 0, 1),
        numbers("lens focus", 3, 3),

        // Forests.
        number("forest", 0, 100'000),
        number("forest spacing", 0),
        number("forest radius", 0),
        {"forest mix"},
        numbers("forest sizes", 2, 2, 0.01, 100),
        number("forest seeds", 1, 1000),
        number("forest stands", 0, 1),
        number("forest clearings", 0, 0.9),

        // The land.
        fileOr("terrain", {"flat", "hills"}),
        number("terrain height", 0, 1e30),
        number("terrain size", 1e-30, 1e30),
        number("grass height", 0, 1e30),
        number("snow", 0, 1),
        number("undergrowth", 0, 2'000'000),
        {"undergrowth mix"},
        number("undergrowth radius", 1e-30, 1e30),
    };
}

} // namespace

std::span<const SettingSpec> settingTable() {
    static const std::vector<SettingSpec> table = [] {
        std::vector<SettingSpec> all = modelSettings();
        std::ranges::move(sceneSettings(), std::back_inserter(all));
        return all;
    }();
    return table;
}

const SettingSpec* findSetting(std::string_view key) {
    static const KeyIndex index = indexKeys();
    const auto found = index.find(plainKey(key));
    return found == index.end() ? nullptr : found->second;
}

std::optional<std::string_view> findChoice(const SettingSpec& spec, std::string_view word) {
    std::string plain = lowerCase(word);
    if (plain == "true" || plain == "yes") {
        plain = "on";
    } else if (plain == "false" || plain == "no") {
        plain = "off";
    }
    const auto found = std::ranges::find(spec.choices, plain);
    return found == spec.choices.end() ? std::nullopt : std::optional(*found);
}

bool isFileName(const SettingSpec& spec, std::string_view value) {
    return spec.namesFile && !findChoice(spec, value);
}

std::optional<std::string_view> nearestSetting(std::string_view word) {
    std::vector<std::string_view> keys;
    for (const SettingSpec& spec : settingTable()) {
        keys.push_back(spec.key);
    }
    return nearestWord(word, keys);
}

} // namespace linden
