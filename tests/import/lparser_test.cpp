#include "imported.hpp"

#include <cmath>

namespace linden {
namespace {

using doctest::Approx;
using doctest::Contains;

/// With thin tubes and right angles.
std::string keyword(std::string_view axiom, std::string_view more = "") {
    return fmt::format("axiom {}\r\nangle 90\r\nthickness 10\r\nshape 1\r\n{}\r\n", axiom, more);
}

Model drawn(std::string_view axiom, std::string_view more = "") {
    return imported(keyword(axiom, more));
}

} // namespace

TEST_CASE("both of Lparser's dialects are read, each with its own step") {
    const Model classic = imported("# Remark\n2 # depth\n90\n10\nF#start\nF=F+F trailing\nF=FFF\n@\nF=notes");
    CHECK(classic.stats.segments == 4);
    CHECK(classic.stats.length == 400);
    CHECK(drawn("F", "recursion 2\nrule F = F + F # note").stats.length == 4);
    CHECK(collectionOf("2\n90\n10\nF\nF=F+F trailing\nF=FFF\n@").translate(0).warnings.size() == 2);
}

TEST_CASE("Lparser's turtle moves and turns") {
    CHECK(endsAt(drawn("FZfzgF(3)Z(3)G_\\/"), {0, 10, 0}));
    CHECK(endsAt(drawn("'F\"\"F'(2)\"(2)F(1)F"), {0, 0.9 + 1 / 0.9 + 1 + 4 / 0.9, 0}));
    CHECK(endsAt(drawn("\"\"\"F"), {0, 1 / 0.729, 0}));
    CHECK(endsAt(drawn("+F"), {-1, 0, 0}));
    CHECK(endsAt(drawn("&F"), {0, 0, -1}));
    CHECK(endsAt(drawn(">+F"), {0, 0, 1}));
    CHECK(endsAt(drawn("%+F|FF"), {-1, 0, 0}));
    // Scaling the angle leaves a given one alone, and ends with its branch.
    CHECK(endsAt(drawn(":(.5)++F[;(7)]+(90)F--F"), {-2, -1, 0}));
    CHECK(endsAt(drawn("&t(.5)F"), {0, -std::sin(0.5), -std::cos(0.5)}));
    CHECK(endsAt(drawn("t(.5)F"), {0, 1, 0}));
    CHECK(endsAt(drawn("t(-.5)F"), {1, 0, 0}));

    const glm::dvec3 shaken = drawn("~(5)F").stats.end;
    CHECK(shaken.y < 1);
    CHECK(shaken.y > 0.99);
}

TEST_CASE("Lparser's levelling swaps left and right, and weakens the next turn") {
    CHECK(endsAt(drawn("&+F"), {-1, 0, 0}));
    CHECK(endsAt(drawn("&>(40)$+F"), {1, 0, 0}));
    CHECK(endsAt(drawn("$+F"), {-1, 0, 0}));
    CHECK(drawn("&(30)$+(45)F").stats.end.x == Approx(std::sin(std::atan(0.5))));
    CHECK(drawn("&(30)$>(0)+(45)F").stats.end.x == Approx(std::sqrt(0.5)));
}

TEST_CASE("Lparser's widths follow each segment's length, and its colours start at 2") {
    const auto segments = segmentsOf(drawn("F[!cF(10)][?(3)c(7.5)F]Z", "min_thickness 6"));
    REQUIRE(segments.size() == 4);
    const std::array widths{0.1, 0.7, 0.3, 0.06};
    const std::array colors{2, 3, 7, 2};
    for (std::size_t index = 0; index < 4; ++index) {
        CHECK(segments[index].width == Approx(widths.at(index)));
        CHECK(segments[index].color == colors.at(index));
    }
    const Grammar grammar = parseGrammar(collectionOf(keyword("F", "color 20 1 2 3")).translate(0).text);
    CHECK(grammar.settings.colors("colors").at(20) == Color{1, 2, 3});
}

TEST_CASE("Lparser's polygons and cubes") {
    CHECK(imported("0\n90\n10\n{f+f}\n@").stats.polygons == 1);
    CHECK(drawn("{f+f}F").stats.polygons == 0);
    CHECK(drawn("{f+f+f}F", "rule { = _").stats.polygons == 0);
    const Model cubes = imported("axiom FF\n");
    CHECK(cubes.stats.polygons == 12);
    CHECK(cubes.extent->min == glm::dvec3(-0.5, 0, -0.5));
    CHECK(cubes.extent->max == glm::dvec3(0.5, 2, 0.5));
}

TEST_CASE("an argument stays behind when Lparser rewrites its symbol") {
    CHECK(endsAt(drawn("A(5)", "rule A = +F"), {-5, 0, 0}));
    CHECK(endsAt(drawn("F(5)", "rule F = '(2)F'(.5)"), {0, 2, 0}));
    CHECK(endsAt(drawn("f(5)F", "rule f = z\nrule z = _"), {0, 6, 0}));
    CHECK(endsAt(drawn("f(5)F", "rule f = z\nrule z = _\nrecursion 2"), {0, 1, 0}));
    CHECK(endsAt(drawn("F(5)Z(3)", "rule F = FF\nrecursion 2"), {0, 11, 0}));
    // A named number takes a step to appear.
    CHECK(endsAt(drawn("+eF", "rule e = (180)"), {0, -1, 0}));
    CHECK(endsAt(drawn("+eF", "rule e = (180)\nrecursion 0"), {-1, 0, 0}));
    CHECK(endsAt(drawn("1", "rule 1 = +\nrule + = +F\nrecursion 2"), {-1, 0, 0}));
    CHECK(endsAt(drawn("G", "rule G = GF\nrecursion 2"), {0, 2, 0}));
}

TEST_CASE("an Lparser file is declined with the reason and the place") {
    CHECK(refusalOf("2.5\n90\n10\nF\n@") == Contains("1:1: a fractional depth"));
    CHECK(refusalOf("2\n90\n10\nF\nA<F=FF\n@") == Contains("5:1: an Lparser rule is one symbol"));
    CHECK(refusalOf(keyword("F", "mutation 3")) == Contains("5:1: Lparser mutates"));
    CHECK(refusalOf(keyword("F", "rule F = FF\nsize 3")) == Contains("6:1: 'size' is not"));
    CHECK(refusalOf(keyword("AFB", "rule A = [\nrule B = ]")) == Contains("5:10: this '[' has no ']'"));
    CHECK(refusalOf(keyword("F(2)", "rule 2 = 3")) == Contains("1:9: a rule rewrites this part"));
    CHECK(refusalOf(keyword("Ae", "rule A = +\nrule e = (3)")) == Contains("1:8: this symbol's rule makes"));
    CHECK(refusalOf(keyword("f(-2)", "rule f = _")) == Contains("becomes a turn"));
    CHECK(refusalOf(keyword("F(2")) == Contains("1:8: this '(' is not closed"));
    CHECK(refusalOf("recursion 2\nrule F = FF") == Contains("no axiom"));
    CHECK(refusalOf(keyword("F", "rule X = [(")) == "");
}

} // namespace linden
