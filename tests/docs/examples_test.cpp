#include "base/files.hpp"
#include "grammar/decode.hpp"
#include "grammar/parse.hpp"
#include "grammar/setting_table.hpp"
#include "language/turtle_symbols.hpp"
#include "scene/scene_builder.hpp"

#include <doctest/doctest.h>

using namespace linden;

namespace {

namespace fs = std::filesystem;

std::vector<std::string> examplesIn(const fs::path& page) {
    const std::string text = readFile(page, maxFileBytes);
    constexpr std::string_view fence = "```lsys\n";
    std::vector<std::string> examples;
    for (std::size_t start = text.find(fence); start != std::string::npos; start = text.find(fence, start)) {
        start += fence.size();
        examples.push_back(text.substr(start, text.find("```", start) - start));
    }
    return examples;
}

std::vector<fs::path> pagesOfTheManual() {
    std::vector<fs::path> pages;
    for (const char* folder : {LINDEN_SOURCE_DIR, LINDEN_SOURCE_DIR "/docs"}) {
        for (const auto& file : fs::directory_iterator(folder)) {
            if (file.path().extension() == ".md") {
                pages.push_back(file.path());
            }
        }
    }
    return pages;
}

} // namespace

TEST_CASE("every example in the manual draws something, without a warning") {
    int count = 0;
    for (const fs::path& page : pagesOfTheManual()) {
        for (const std::string& example : examplesIn(page)) {
            INFO(page.filename().string(), ":\n", example);
            std::shared_ptr<const Scene> scene;
            REQUIRE_NOTHROW(scene = SceneBuilder().build(parseGrammar(example)));
            CHECK((scene->fractal || scene->stats.segments + scene->stats.shapes + scene->stats.polygons > 0));
            for (const Diagnostic& warning : scene->warnings) {
                FAIL_CHECK(warning.message);
            }
            ++count;
        }
    }
    CHECK(count > 0);
}

TEST_CASE("the language reference names every turtle symbol that is spelt out") {
    const std::string reference = readFile(fs::path(LINDEN_SOURCE_DIR) / "docs/language.md", maxFileBytes);
    for (const TurtleSymbol& symbol : turtleSymbols()) {
        const std::string name = std::string("`").append(symbol.spelling);
        INFO(name);
        CHECK((!symbol.spelling.starts_with('~') || reference.find(name) != std::string::npos));
    }
}

TEST_CASE("the manual names every setting") {
    std::string manual;
    for (const fs::path& page : pagesOfTheManual()) {
        manual += readFile(page, maxFileBytes);
    }
    for (const SettingSpec& spec : settingTable()) {
        // The manual gives the numbered viewpoints as a range.
        const std::string key = std::string("`").append(spec.key.starts_with("viewpoint") ? "viewpoint 1" : spec.key);
        INFO(key);
        CHECK((manual.find(key + '`') != std::string::npos || manual.find(key + ':') != std::string::npos));
    }
}
