#include "grammar/edit.hpp"

#include <doctest/doctest.h>

using namespace linden;

TEST_CASE("a setting is rewritten in place") {
    CHECK(withSetting("name: é\nAngle = 25  # why\nF -> ]", "angle", "30") == "name: é\nAngle = 30  # why\nF -> ]");
    CHECK(withSetting("colors: #111\n  #222 # two\nn: 1", "colors", "#333") == "colors: #333 # two\nn: 1");
    CHECK(withSetting("n=3, δ=25,7°", "iterations", "4") == "n=4, δ=25,7°");
    CHECK(withSetting("angle:\nn: 1", "angle", "5") == "angle: 5\nn: 1");
    CHECK(withSetting("angle: 1\nangle: 1\n", "angle", "5") == "angle: 5\n");
}

TEST_CASE("a new setting joins the others") {
    CHECK(withSetting("axiom: F\n  F # more\n\nF -> FF\n", "seed", "2") ==
          "axiom: F\n  F # more\nseed: 2\n\nF -> FF\n");
    CHECK(withSetting("  axiom: F", "seed", "2") == "  axiom: F\n  seed: 2");
    CHECK(withSetting("F -> FF", "seed", "2") == "seed: 2\nF -> FF");
}

TEST_CASE("a removed setting takes its line along") {
    CHECK(withoutSetting("axiom: F\nangle: 3 # why\nF -> G\n", "angle") == "axiom: F\nF -> G\n");
    CHECK(withoutSetting("axiom: F\n", "angle") == "axiom: F\n");
}

TEST_CASE("a param keeps its range and its comment, and every digit of its value") {
    CHECK(withParam("param a = 1 [0, 2] # why\n", "a", 0.25) == "param a = 0.25 [0, 2] # why\n");
    CHECK(withParam("#define a 1 /* why */\n", "a", -2) == "#define a -2 /* why */\n");
    CHECK(withParam("param a = 1\n", "b", 2) == "param a = 1\n");
    CHECK(parseGrammar(withParam("axiom: F(a)\nparam a = 1", "a", 1e-7 / 3)).params.at(0).value == 1e-7 / 3);
}

TEST_CASE("prose stays prose") {
    for (const std::string name :
         {"Tree #2", "#1", "\"Oak\"", "a \\\" # b", "A -> B; n = 2", " é ", "/* x */", "'x'", ""}) {
        const Grammar grammar = parseGrammar(withSetting("axiom: F", "name", name));
        CHECK(std::string(grammar.settings.text("name")) == name);
    }
    CHECK(parseGrammar(withSetting("axiom: F", "name", "one\nF -> G")).rules.empty());
}
