#include "base/files.hpp"
#include "grammar/decode.hpp"
#include "grammar/kinds.hpp"
#include "grammar/parse.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <map>
#include <set>

using namespace linden;

namespace {

std::map<std::string, std::string> readPresets() {
    std::map<std::string, std::string> presets;
    for (const auto& file : std::filesystem::directory_iterator(LINDEN_SOURCE_DIR "/presets")) {
        presets[file.path().filename().string()] = readFile(file.path(), maxFileBytes);
    }
    REQUIRE_FALSE(presets.empty());
    return presets;
}

bool pointsInto(const Diagnostic& diagnostic, std::string_view text) {
    for (int line = 1; line < diagnostic.location.line; ++line) {
        if (text.find('\n') == std::string_view::npos) {
            return false;
        }
        text.remove_prefix(text.find('\n') + 1);
    }
    const auto length = static_cast<int>(text.substr(0, text.find('\n')).size());
    return diagnostic.location.line >= 1 && diagnostic.location.column >= 1 && diagnostic.location.column <= length + 1;
}

} // namespace

TEST_CASE("every preset reads without a warning, and says what it is") {
    const std::set<std::string_view> categories{
        "Trees",    "Plants",        "Forests", "Curves", "Space-filling curves", "Tilings and patterns",
        "3D forms", "Other fractals"};
    for (const auto& preset : readPresets()) {
        INFO(preset.first);
        const Grammar grammar = parseGrammar(preset.second);
        CHECK(grammar.warnings.empty());
        CHECK_FALSE(grammar.settings.text("name").empty());
        CHECK_FALSE(grammar.settings.text("description").empty());
        CHECK(categories.contains(grammar.settings.text("category")));
        for (const Param& param : grammar.params) {
            CHECK(std::clamp(param.value, param.low, param.high) == param.value);
        }
    }
}

TEST_CASE("every prefix of every preset parses or gives a located error") {
    for (const auto& preset : readPresets()) {
        for (std::size_t length = 0; length < preset.second.size(); ++length) {
            INFO(preset.first, " cut at ", length);
            const std::string text = preset.second.substr(0, length);
            try {
                const Grammar grammar = parseGrammar(decodeText(text));
                CHECK(grammar.axiom.empty() != isLSystem(grammar));
            } catch (const ModelError& error) {
                CHECK(error.diagnostics().front().severity == Severity::Error);
                CHECK(std::ranges::all_of(error.diagnostics(),
                                          [&](const Diagnostic& diagnostic) { return pointsInto(diagnostic, text); }));
            }
        }
    }
}
