#include "describe.hpp"
#include "grammar/decode.hpp"
#include "grammar/edit.hpp"

#include <doctest/doctest.h>

#include <array>

using namespace linden;
using namespace std::string_literals;

namespace {

const char* const dragon = "FX; X -> X+YF+; Y -> -FX-Y; n=8; angle=22.5";

constexpr std::array dragons{
    "axiom = \"FX\"\nrules = {\"X\":\"X+YF+\", \"Y\":\"-FX-Y\"}\niterations = 8 # at most 15\nangle = 22.5",
    "axiom = 'FX'\nrules = {\n    'X': 'X+YF+',  # it's {one}\n    'Y':\n  '-FX' + '-Y',\n}\nn = 8\nangle = 22.5\n",
    "axiom = “FX”\nrules = {‘X’: ‘X+YF+’, «Y»: „−FX–Y“}\ndepth = 8\nangle = math.radians(22.5)",
    "axiom = r'FX'\nrules = {}\nrules['X'] = 'X+YF+'\nrules[\"Y\"] = \"\"\"-FX\n-Y\"\"\"\nn = 8\ntheta = 22.5",
    "self.axiom = 'FX'\nself.rules = dict()\nself.rules['X']='X+YF+'; self.rules.Y = '-FX-Y'\nself.n = "
    "8\nself.angle=22.5",
    "axiom: str = 'FX'\nrules: dict[str, str] = dict(X='X+YF+', Y='-FX-Y')\niterations: int = 8\nangle = 22.5",
    "start = 'FX'\nrules = [('X', 'X+YF+'), ('Y', '-FX-Y')]\nn = 8\nangle = 22.5",
    "start = 'FX'\nrules = ['X=X+YF+', 'Y -> -FX-Y']\nn = 8\nangle = 22.5",
    "start = 'FX'\nrules = 'X=X+YF+;Y=-FX-Y'\nn = 8\nangle = 22.5",
    "start = 'FX'\nrules = []\nrules.append(('X', 'X+YF+'))\nrules.append(('Y', '-FX-Y'))\nn = 8\nangle = 22.5",
    "let axiom = `FX`;\nconst rules = { X: \"X+YF+\", Y: \"-FX-Y\" };\nvar n = 8; let angle = 22.5;",
    "{\n \"axiom\": \"FX\",\n \"rules\": {\"X\": \"X+YF+\", \"Y\": \"-FX-Y\"},\n \"n\": 8,\n \"angle\": 22.5\n}",
    "dragon = LSystem(axiom='FX', rules={'X': 'X+YF+', 'Y': '-FX-Y'}, iterations=8, angle=22.5)",
    "```python\naxiom = 'FX'\n'X': 'X+YF+',\n'Y' -> '-FX-Y'\nn = 8\nangle = 22.5\n```",
    "variables : X Y\nconstants : F + −\nstart  : FX\nrules  : (X → X+YF+), (Y → −FX−Y)\nangle  : 22,5°\nn : 8",
    "start: FX\nrules: (X → X+YF+) (Y → -FX-Y).\nangle: 22.5 degrees\nn: 8",
    "start: FX\nrules:\n  (X → X+YF+),\n  (Y → -FX-Y)\nangle: 22.5\nn: 8",
    "axiom: FX\nrules:\n  X: X+YF+\n  Y: -FX-Y\nangle: 22.5\nn: 8",
    "n=8, δ=22,5°\nω : FX\np1 : X → X+YF+\np₂: Y : ∗ → −FX−Y",
    "#define turn 22.5 /* in\n degrees */\nn = 8; δ = 1 * turn\nω: FX\n1. X --> X+YF+\n2) Y ⟶ -FX-Y",
    "ω = FX\nP = {X → X+YF+, Y → -FX-Y}\nn = 8\nδ = 22.5",
    "Axiom: FX\nRules: X=X+YF+; Y=-FX-Y;\nAngle: 22.5\nOrder: 8",
    "Axiom: FX; Rule 1: X=X+YF+; Rule 2: Y=-FX-Y; Angle: 22.5; Generations: 8",
    "n=8 δ=22.5°\nw: FX\nX→X+YF+\nY→-FX-Y",
    "n=8, δ=22.5°\nFX\nX→X+YF+\nY→-FX-Y",
    "constants: '[', ']'\naxiom: FX angle: 22.5 n: 8\nrules = {\n X -> X+YF+,\n Y -> -FX-Y\n}",
    "start = FX\nrule1 = 'X=X+YF+'\nrule2 = 'Y=-FX-Y'\nn = 8\nangle = 22.5",
    "axiom=FX,X->X+YF+,Y->-FX-Y,n=8,angle=22.5",
    "begin -> FX\r\rX -> X+YF+;\r\nY\u00a0->\t-FX-Y\u200b\r\nn: 8\r\nangle: 22.5",
    "\ufeff    axiom: FX\n    X => X+\n      YF+\n    Y => -FX-Y\n    n: 8\n    angle： ２２.５",
};

std::string widen(std::u16string_view text, bool bigEndian) {
    std::string bytes;
    for (const char16_t unit : text) {
        bytes += static_cast<char>(bigEndian ? unit >> 8U : unit);
        bytes += static_cast<char>(bigEndian ? unit : unit >> 8U);
    }
    return bytes;
}

} // namespace

TEST_CASE("every pasted layout reads as the clean file does") {
    for (const std::string text : dragons) {
        CAPTURE(text);
        CHECK(describe(text) == dragon);
        CHECK(messagesOf(text) == "");
    }
}

TEST_CASE("every pasted layout can be edited") {
    for (const std::string text : dragons) {
        CAPTURE(text);
        const Overrides overrides{.iterations = 3, .settings = {{"axiom", "F\"X"}, {"tropism", "0, -1, 0"}}};
        CHECK(describe(withOverrides(text, overrides)) == describe(text, overrides));
        CHECK(describe(withoutSetting(text, "iterations")) == "FX; X -> X+YF+; Y -> -FX-Y; angle=22.5");
    }
}

TEST_CASE("every prefix of a pasted layout parses or gives a located error") {
    for (const std::string_view text : dragons) {
        for (std::size_t length = 0; length < text.size(); ++length) {
            const std::string messages = messagesOf(text.substr(0, length));
            CHECK((messages.empty() || (messages[0] >= '1' && messages[0] <= '9')));
        }
    }
}

TEST_CASE("strings lose their escapes and keep their symbols") {
    CHECK(describe(R"(axiom = "F\\F\"F'\F")") == R"(F\F"F'\F)");
    CHECK(describe("axiom = 'n'\nrules = {'n': '5', '-': '', 'F': 'F[+F],F'}") == "n; n -> 5; - -> ; F -> F[+F],F");
    CHECK(std::string(parseGrammar("name = 'Tree #2'; axiom = 'F'").settings.text("name")) == "Tree #2");
}

TEST_CASE("the book's directives are read, and comments like them are not") {
    CHECK(describe("#ignore: +-\naxiom: F") == "F; ignore +; ignore -");
    CHECK(describe("#ignore + -\naxiom: F") == "F; ignore +; ignore -");
    CHECK(describe("#ignore this line\n#define the start\n# define a 1\naxiom: F") == "F");
}

TEST_CASE("every encoding gives the same text") {
    const std::string clean = "name: é–🌳\naxiom: F\n";
    CHECK(decodeText("\xef\xbb\xbfname: é–🌳\r\naxiom: F\r") == clean);
    for (const bool bigEndian : {false, true}) {
        CHECK(decodeText(widen(u"\ufeffname: é–🌳\r\naxiom: F\r\n", bigEndian)) == clean);
        CHECK(decodeText(widen(u"name: é–🌳\u2028axiom: F\n", bigEndian)) == clean);
    }
    CHECK(decodeText("\xff\xfe\0\0F\0\0\0"s) == "F");
    CHECK(decodeText("\xe9 \x96\xb0 F\x1a") == "é –° F");
}

TEST_CASE("what is not text is refused") {
    CHECK_THROWS_AS(decodeText("\x89PNG\r\n\x1a\n\0\0"s), ModelError);
    CHECK_THROWS_AS(decodeText("\xff\xfe\x46\0\x46"s), ModelError);
    CHECK_THROWS_AS(decodeText("{\\rtf1 axiom: F}"), ModelError);
    CHECK_THROWS_AS(decodeText(std::string(maxFileBytes + 1, 'F')), ModelError);
}
