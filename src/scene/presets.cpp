#include "scene/presets.hpp"

#include "base/embedded.hpp"
#include "grammar/parse.hpp"

#include <algorithm>
#include <array>
#include <tuple>
#include <vector>

namespace linden {
namespace {

/// These lead their categories, and the first is what the viewer opens with.
constexpr std::array<std::string_view, 16> featured{
    "linden", "oak",   "beech",          "pine", "poplar", "apple", "birch",        "spruce",
    "willow", "maple", "cherry-blossom", "palm", "forest", "fern",  "hilbert-cube", "dragon-curve"};
constexpr std::array<std::string_view, 8> categoryOrder{
    "Trees",         "Forests", "Plants", "3D forms", "Space-filling curves", "Curves", "Tilings and patterns",
    "Other fractals"};

Preset describe(const EmbeddedFile& file) {
    const Settings settings = parseGrammar(file.bytes).settings;
    return {std::string(file.name.substr(0, file.name.rfind('.'))),
            std::string(settings.text("name")),
            std::string(settings.text("description")),
            std::string(settings.text("credit")),
            std::string(settings.text("category")),
            file.bytes};
}

std::vector<Preset> describeAll() {
    std::vector<Preset> all;
    for (const EmbeddedFile& file : embeddedPresets()) {
        all.push_back(describe(file));
    }
    std::ranges::sort(all, {}, [](const Preset& preset) {
        return std::tuple{std::ranges::find(categoryOrder, preset.category), std::string_view(preset.category),
                          std::ranges::find(featured, preset.name), std::string_view(preset.name)};
    });
    return all;
}

} // namespace

std::span<const Preset> presets() {
    static const std::vector<Preset> all = describeAll();
    return all;
}

const Preset* findPreset(std::string_view name) {
    // Describing the presets parses them all, which takes longer than many a model does to grow.
    const auto isNamed = [&](const EmbeddedFile& file) { return file.name.substr(0, file.name.rfind('.')) == name; };
    if (std::ranges::none_of(embeddedPresets(), isNamed)) {
        return nullptr;
    }
    const auto found = std::ranges::find(presets(), name, &Preset::name);
    return found == presets().end() ? nullptr : &*found;
}

const Preset& openingPreset() {
    return presets().front();
}

} // namespace linden
