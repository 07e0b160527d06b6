#include "base/ascii.hpp"
#include "base/nearest.hpp"
#include "grammar/setting_table.hpp"

#include <algorithm>
#include <initializer_list>
#include <map>
#include <string>

namespace linden {
namespace {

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

} // namespace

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

std::optional<std::string_view> nearestSetting(std::string_view word) {
    std::vector<std::string_view> keys;
    for (const SettingSpec& spec : settingTable()) {
        keys.push_back(spec.key);
    }
    return nearestWord(word, keys);
}

} // namespace linden
