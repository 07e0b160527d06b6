#include "imported.hpp"

#include <complex>
#include <map>
#include <numbers>
#include <random>

namespace linden {
namespace {

using doctest::Contains;

std::string entry(std::string_view lines) {
    return fmt::format("Sample {{\n{}\n}}\n", lines);
}

/// Fractint's turtle, step by step. Each number is one digit.
struct PlainTurtle {
    struct State {
        std::complex<double> at;
        int direction = 0;
        double degrees = 0;
        double step = 1;
        int sense = 1;
    };

    int directions = 0;
    std::map<char, std::string> rules;
    State state;
    std::vector<State> saved;
    std::vector<std::complex<double>> ends;

    void walk(std::string_view word, int depth) {
        for (std::size_t index = 0; index < word.size(); ++index) {
            const char symbol = word[index];
            if (depth > 0 && rules.contains(symbol)) {
                walk(rules[symbol], depth - 1);
            } else {
                act(symbol, symbol == '/' || symbol == '\\' || symbol == '@' ? word[++index] - '0' : 0);
            }
        }
    }

    void move(double degrees, bool draws) {
        state.at += std::polar(state.step, degrees * std::numbers::pi / 180);
        if (draws) {
            ends.push_back(state.at);
        }
    }

    void act(char symbol, int number) {
        // clang-format off
        switch (symbol) {
        case 'f': case 'g': move(360.0 * state.direction / directions, symbol == 'f'); break;
        case 'd': case 'm': move(state.degrees, symbol == 'd'); break;
        case '+': state.direction += state.sense; break;
        case '-': state.direction -= state.sense; break;
        case '|': state.direction -= directions / 2; break;
        case '\\': state.degrees += state.sense * number; break;
        case '/': state.degrees -= state.sense * number; break;
        case '!': state.sense = -state.sense; break;
        case '@': state.step *= number; break;
        case '[': saved.push_back(state); break;
        case ']': state = saved.back(); saved.pop_back(); break;
        default: break;
        }
        // clang-format on
    }
};

} // namespace

TEST_CASE("random Fractint entries draw what a plain turtle does") {
    const std::array<std::string_view, 17> pieces{"f", "f", "g",   "d",  "m", "+",     "-",     "|", "!",
                                                  "x", "%", "\\7", "/9", "d", "[@2f]", "[!+x]", "7"};
    for (int trial = 0; trial < 300; ++trial) {
        std::mt19937 random(trial);
        const auto word = [&] {
            std::string text = "x";
            for (int count = 0; count < 4; ++count) {
                text += fmt::format("{}y", pieces.at(random() % pieces.size()));
            }
            return text;
        };
        PlainTurtle turtle{.directions = 3 + trial % 6};
        const std::string axiom = word();
        std::string lines = fmt::format("Angle {}\nAxiom {}", turtle.directions, axiom);
        for (const char symbol : {'x', "fgdm%7"[trial / 6 % 6]}) {
            lines += fmt::format("\n{}={}", symbol, turtle.rules[symbol] = word());
        }
        CAPTURE(lines);
        turtle.walk(axiom, 3);
        const std::vector<WorldSegment> segments = segmentsOf(imported(entry(lines), 3));
        REQUIRE(segments.size() == turtle.ends.size());
        double worst = 0;
        for (std::size_t index = 0; index < segments.size(); ++index) {
            worst = std::max(
                worst, glm::distance(segments[index].to, {turtle.ends[index].real(), turtle.ends[index].imag(), 0}));
        }
        CHECK(worst < 1e-4);
    }
}

TEST_CASE("Fractint's words: case, continued rules and numbers") {
    CHECK(imported(entry("ANGLE=4\naxiom X\nx=f\nX = F\nx fX"), 2).stats.segments == 6);
    CHECK(endsAt(imported(entry("Angle 4\nAxiom @IQ4F@QI4F@Q9F@.5.9F")), {0.5 + 0.25 + 0.75 + 0.375, 0, 0}));
    // A number runs on into the rule's next line, and no rule for a digit touches it.
    CHECK(endsAt(imported(entry("Angle 4\nAxiom X\nX=@1\nX=2F\n2=F"), 2), {12, 0, 0}));
    CHECK(imported(entry("Angle 4\nAxiom F@F")).stats.length == 1);
    CHECK(imported(entry("Angle 4\nAxiom XF\nX=F]FF"), 1).stats.segments == 2);
    // Linden's own commands mean nothing to Fractint.
    CHECK(endsAt(imported(entry("Angle 4\nAxiom &^$%\"'#(~.:=_F")), {1, 0, 0}));
    CHECK(endsAt(imported(entry("Angle 4.9\nAxiom +F")), {0, 1, 0}));
    CHECK(imported(entry("Angle 4\nAxiom F\nX=[F")).stats.segments == 1);
}

TEST_CASE("Fractint's colours are set, shifted and restored") {
    std::vector<float> colors;
    for (const WorldSegment& segment : segmentsOf(imported(entry("Angle 4\nAxiom F[C260F<3F>1F]F")))) {
        colors.push_back(segment.color);
    }
    CHECK(colors == std::vector<float>{15, 4, 7, 6, 15});
    const std::string text = collectionOf(entry("Angle 4\nAxiom C40F")).translate(0).text;
    const std::vector<Color> palette = parseGrammar(text).settings.colors("colors");
    CHECK(palette.at(6) == hexColor(0xaa5500));
    CHECK(palette.at(32) == hexColor(0x0000ff));
    CHECK(palette.at(40) == hexColor(0xff0000));
}

TEST_CASE("the depth of a Fractint entry shows it well") {
    CHECK(imported(entry("Angle 6\nAxiom F--F--F\nF=F+F--F+F")).stats.iterations == 6);
    CHECK(imported(entry("Angle 6\nAxiom X\nX=F+@.9X")).stats.iterations == 30);
    // Odd depths draw nothing, and the first that would be too much is odd.
    CHECK(imported(entry("Angle 4\nAxiom F\nF=H+H+H\nH=F-F-F")).stats.iterations == 8);
    CHECK(imported(entry("Angle 4\nAxiom A\nA=B\nB=F+F")).stats.iterations == 2);
    CHECK(imported(entry("Angle 4\nAxiom F\nF=" + std::string(200, 'F'))).stats.segments == 40'000);
}

TEST_CASE("a Fractint entry is declined with the reason and the place") {
    CHECK(refusalOf(entry("Axiom F")) == Contains("1:1: this entry has no angle"));
    CHECK(refusalOf(entry("Angle 60\nAxiom F")) == Contains("2:7: Fractint's angle is how many turns"));
    CHECK(refusalOf(entry("Angle 6\nAxiom F\n F=F +F")) == Contains("4:6: there is more text"));
    CHECK(refusalOf(entry("Angle 6\nAxiom F\nc=F")) == Contains("4:1: Fractint reserves 'c'"));
    CHECK(refusalOf(entry("Angle 6\nAxiom F\nFF=F")) == Contains("4:1: 'FF' is not"));
    CHECK(refusalOf(entry("Angle 6\nAxiom F\nF=F\nF=+[F")) == Contains("5:4: this '[' is never closed"));
    CHECK(refusalOf(entry("Angle 6 {\nAxiom F")) == Contains("2:9: Fractint passes over"));
    CHECK(refusalOf("A {\nAngle 6\nAxiom F") == Contains("1:1: this entry is never closed"));
}

TEST_CASE("a collection lists its entries, and no bad one hides another") {
    const Collection collection = collectionOf("Stray text\r\n; Old { Axiom F }\r\n"
                                               "Open {\r\nAngle 4\r\n"
                                               "comment { anything }\r\n{ nameless }\r\nfrm:Mandel { z = z*z }\r\n"
                                               "Twin { ; by \xe9\x01\r\nAngle 4\r\nAxiom F ; }\r\n}\r\n"
                                               "TWIN {Angle 4\r\nAxiom FF}\r\n"
                                               "lsys:AVeryLongNameOfAnEntry(X) {\r\nAngle 4\r\nAxiom FFF\r\n}\r\n"
                                               "../Below\r\n{\r\nAngle = 4\r\nAxiom = F\r\n}\r\n"
                                               "\x1aHidden {\r\nAngle 4\r\nAxiom F\r\n}");
    std::string names;
    for (const CollectionEntry& listed : collection.entries) {
        names += listed.name + (listed.refusal ? "! " : " ");
    }
    CHECK(names == "Open! Twin TWIN(2) AVeryLongNameOfAnEntry ../Below ");
    CHECK(collection.entries[1].description == "by é");
    CHECK(collection.entries[4].stem() == "_.._Below");
    CHECK(collection.openingEntry() == 1);
    CHECK(collection.find("twin") == 1);
    CHECK(collection.find("averylongnameofane") == 3);
    CHECK_FALSE(collection.find("AVery"));
    CHECK_THROWS_AS(std::ignore = collection.translate(0), ModelError);
    CHECK(buildModel(parseGrammar(collection.translate(2).text)).stats.segments == 2);
}

TEST_CASE("a translation reads as a model that someone wrote, and leads back to its file") {
    const Translation translation =
        collectionOf("\nDashes { ; by Anon\n Angle 6\n Axiom f--f\n f=fg@.5f\n g=gg\n}").translate(0);
    CHECK(translation.text ==
          "# Translated from Fractint.\n# by Anon\nname: Dashes\niterations: 13\nangle: 60\nheading: 0\n"
          "axiom: F--F\n\nF -> FG \"(0.5) F\nG -> GG\n\nG means f\n");
    CHECK(translation.traceBack({.location = {7, 9}}).location == Location{4, 8});
    CHECK(translation.traceBack({.location = {10, 1}}).location == Location{6, 2});
}

} // namespace linden
