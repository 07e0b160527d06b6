#include "base/files.hpp"
#include "capture/screenshot_files.hpp"
#include "viewer/commands.hpp"
#include "viewer/common/round_numbers.hpp"
#include "viewer/document/autosave.hpp"
#include "viewer/document/recovery.hpp"
#include "viewer/document/variations.hpp"
#include "viewer/editor/highlight.hpp"
#include "viewer/editor/text_editing.hpp"
#include "viewer/platform/user_folders.hpp"

#include <GLFW/glfw3.h>
#include <doctest/doctest.h>

#include <cstdlib>
#include <set>

using namespace linden;
namespace fs = std::filesystem;

namespace {

struct TemporaryFolder {
    TemporaryFolder() {
        std::string name = (fs::temp_directory_path() / "linden-XXXXXX").string();
        path = ::mkdtemp(name.data());
    }
    ~TemporaryFolder() { fs::remove_all(path); }

    fs::path path;
};

} // namespace

TEST_CASE("a drag is one step, and a new edit ends what could be redone") {
    Document document({.cleanText = "a"});
    document.edit("b", EditKind::Drag);
    document.edit("c", EditKind::Drag);
    document.endGesture(EditKind::Drag);
    document.edit("d", EditKind::Drag);
    document.undo();
    CHECK(document.text() == "c");
    document.undo();
    CHECK_FALSE(document.modified());
    CHECK_FALSE(document.canUndo());
    document.redo();
    document.edit("e", EditKind::Drag);
    CHECK_FALSE(document.canRedo());
    document.undo();
    CHECK(document.text() == "c");
}

TEST_CASE("undo returns to the model before, with its file and its edits") {
    Document document({.name = "first", .cleanText = "a"});
    document.edit("b");
    document.markSaved("/trees/mine.lsys", "b and a view");
    CHECK_FALSE(document.modified());
    document.open({.name = "second", .cleanText = "x"});
    CHECK_FALSE(document.origin()->file);
    document.undo();
    CHECK(document.origin()->name == "mine");
    document.undo();
    CHECK(document.text() == "a");
    CHECK(document.modified());
}

TEST_CASE("the undo history keeps the latest 2,000 steps") {
    Document document({.cleanText = "0"});
    for (int step = 1; step <= 2100; ++step) {
        document.edit(std::to_string(step));
    }
    while (document.canUndo()) {
        document.undo();
    }
    CHECK(document.text() == "100");
}

TEST_CASE("a repeated notice moves to the end, and only the latest three stay") {
    Messages messages;
    for (const char* text : {"one", "two", "three", "four", "three"}) {
        messages.notify(text);
    }
    REQUIRE(messages.notices.size() == 3);
    CHECK(messages.notices[0].text + messages.notices[1].text + messages.notices[2].text == "TwoFourThree");
}

TEST_CASE("a recent file is listed once, at the top") {
    Preferences preferences{.recentFiles = {"/a", "/b", "/c"}};
    preferences.noteRecent("/b");
    CHECK(preferences.recentFiles == std::vector<std::string>{"/b", "/a", "/c"});
}

TEST_CASE("a sheet frees the pointer that flying has captured") {
    bool editorOpen = true;
    Layout layout{.editorOpen = editorOpen, .flying = true};
    layout.showSheet(Sheet::None);
    CHECK(layout.flying);
    layout.showSheet(Sheet::Gallery);
    CHECK_FALSE(layout.flying);
    CHECK_FALSE(layout.editorShown());
}

TEST_CASE("every place in a wrapped text maps to the grid and back") {
    const std::string text = "short\n\nA -> F[+木] then-a-run-too-long-for-any-row 🌳 é\n";
    const TextLayout layout(text, 12);
    for (std::size_t offset = 0; offset < text.size(); offset = nextCharacter(text, offset)) {
        CHECK(layout.offsetAt(layout.placeOf(offset)) == offset);
        CHECK(layout.placeOf(offset).column <= 12);
    }
    CHECK(layout.rows().back().line == 4);
    CHECK(text.substr(offsetOf(text, {3, 10}), 1) == "]");
    CHECK(offsetOf(text, {99, 99}) == text.size());
}

TEST_CASE("the editor keeps whole characters, and follows undo") {
    Document document({.cleanText = "one two\nthree"});
    TextEditing editing(document);
    editing.sync(40);
    editing.press(GLFW_KEY_RIGHT, {.control = true}, 1);
    for (const char32_t character : {U'é', U'木', U'🌳', U'🌲'}) {
        editing.type(character);
    }
    editing.press(GLFW_KEY_BACKSPACE, {}, 1);
    CHECK(document.text() == "oneé木🌳 two\nthree");

    editing.press(GLFW_KEY_DOWN, {.shift = true}, 1);
    CHECK(editing.selected() == " two\nthree");
    editing.press('/', {.control = true}, 1);
    CHECK(document.text() == "# oneé木🌳 two\n# three");

    document.undo();
    document.undo();
    editing.sync(40);
    CHECK(editing.text() == "one two\nthree");
    CHECK(editing.caret() == editing.text().find("three"));
}

TEST_CASE("a colour is not a comment") {
    CHECK(highlight("colors: #aabbcc # bark").at(9) == Token::Number);
    CHECK(highlight("colors: #aabbcc # bark").back() == Token::Comment);
    CHECK(highlight("A->F(1-x)") == std::vector{Token::Plain, Token::Keyword, Token::Keyword, Token::Draw, Token::Plain,
                                                Token::Number, Token::Plain, Token::Plain, Token::Plain});
}

TEST_CASE("variations differ, keep within range and leave the comments") {
    const std::string text = "axiom: F(a)+(b)F # note\nparam a = 0.99 [0, 1]\nparam b = 30 [0, 90]\n";
    const Grammar grammar = parseGrammar(text);
    CHECK_FALSE(dependsOnSeed(grammar));
    CHECK(dependsOnSeed(parseGrammar("axiom: A\nA means F(random(1, 2))")));
    std::set<std::string> texts;
    for (const int round : {0, 1}) {
        for (const VariationKind kind : {VariationKind::Seeds, VariationKind::Nudges}) {
            for (const Variation& variation : vary(text, grammar, 0, kind, round)) {
                texts.insert(variation.text);
                CHECK(parseGrammar(variation.text).params.at(0).value <= 1);
                CHECK(variation.text.find("# note") != std::string::npos);
            }
        }
    }
    CHECK(texts.size() >= 33);
    CHECK(roundWithin(0.123456, 1) == 0.12);
    CHECK(roundWithin(59.6, 180) == 60);
    CHECK(roundWithin(123456, 1e6) == 120000);
}

TEST_CASE("an angle that fails at these iterations is nudged from a right angle") {
    const std::string text = "axiom: F+F\niterations: 0\nangle: 360 / iterations\n";
    const Variation first = vary(text, parseGrammar(text), 0, VariationKind::Nudges, 0).front();
    CHECK(std::abs(parseGrammar(first.text).settings.number("angle", 0).value() - 90) <= 8);
}

TEST_CASE_FIXTURE(TemporaryFolder, "preferences keep what is sound, and what a later release added") {
    writeFile(path / "settings.json",
              R"({"window_width": 1e99, "editor_open": true, "recent_files": [3, "/a"], "later": 7})");
    const Preferences preferences = readPreferences(path / "settings.json");
    CHECK(preferences == Preferences{.editorOpen = true, .recentFiles = {"/a"}});
    writePreferences(path / "settings.json", preferences);
    CHECK(readPreferences(path / "settings.json") == preferences);
    CHECK(readFile(path / "settings.json", 1000).find("\"later\": 7") != std::string::npos);

    writeFile(path / "settings.json", std::string(100'000, '[') + std::string(100'000, ']'));
    CHECK(readPreferences(path / "settings.json") == Preferences{});
}

TEST_CASE("preferences that a release stored open whole") {
    CHECK(readPreferences(LINDEN_SOURCE_DIR "/tests/stored/settings.json") ==
          Preferences{{1400, 900}, 500, true, 1.25F, true, {5000, 4000}, false, "", {"/trees/mine.lsys"}});
}

TEST_CASE_FIXTURE(TemporaryFolder, "only the text of a window that is gone is offered") {
    auto slot = RecoverySlot::create(path);
    slot->write({"axiom: \"木\\", "mine", "/trees/mine.lsys"});
    CHECK(RecoverySlot::abandoned(path).empty());
    slot.reset();
    const auto left = RecoverySlot::abandoned(path);
    REQUIRE(left.size() == 1);
    CHECK(left.front()->read()->text == "axiom: \"木\\");
    CHECK(left.front()->read()->file == "/trees/mine.lsys");
}

TEST_CASE_FIXTURE(TemporaryFolder, "a watched file asks for a frame only when its text changes") {
    const fs::path file = path / "mine.lsys";
    const std::string text = "axiom: F\n";
    writeFile(file, text);
    Document document({.name = "mine", .file = file, .cleanText = text, .fileText = text});
    Messages messages;
    Autosave autosave(document, messages, path / "recovery");
    CHECK_FALSE(autosave.tick(1));
    CHECK_FALSE(autosave.tick(2));

    writeFile(file, "axiom: F F\n");
    CHECK_FALSE(autosave.tick(3));
    CHECK(autosave.tick(4));
    CHECK(document.text() == "axiom: F F\n");
}

TEST_CASE_FIXTURE(TemporaryFolder, "screenshots get harmless names in the user's own pictures folder") {
    CHECK(screenshotName("../my tree; $(x)", 7) == "my-tree-x-seed7.png");
    CHECK(screenshotName("oak-seed1", 1) == "oak-seed1.png");
    CHECK(screenshotName("oak-seed1-seed1-2", 3, PictureFormat::Jpeg) == "oak-seed3.jpg");
    CHECK(screenshotName("oak-2", 1) == "oak-2-seed1.png");
    CHECK(screenshotName("poppy-seed", 1) == "poppy-seed-seed1.png");
    CHECK(picturesFolder("/home/a", path) == "/home/a/Pictures");
    writeFile(path / "user-dirs.dirs", "XDG_PICTURES_DIR=\"$HOME/Bilder\"\n");
    CHECK(picturesFolder("/home/a", path) == "/home/a/Bilder");
}

TEST_CASE_FIXTURE(TemporaryFolder, "no key has two meanings, and the manual lists each") {
    ViewerState state({}, {path, path, path, path}, {}, [] {});
    const std::vector<Command> commands = makeCommands(state);
    const std::string manual = readFile(fs::path(LINDEN_SOURCE_DIR) / "docs/viewer.md", 1'000'000);
    for (const Command& command : commands) {
        CHECK(&commandNamed(commands, command.name) == &command);
        for (const Shortcut& shortcut : command.shortcuts) {
            INFO(shortcut.name());
            CHECK(commandFor(commands, shortcut) == &command);
            CHECK(
                (shortcut.modifiers.control || std::ranges::count(flightKeys(), shortcut.key, &FlightKey::place) == 0));
            CHECK(manual.find('`' + shortcut.name() + '`') != std::string::npos);
        }
    }
}
