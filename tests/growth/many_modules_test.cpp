// Words that are large enough for the light grid, and for threads.
#include "grammar/parse.hpp"
#include "growth/derive.hpp"
#include "growth/rewriter.hpp"

#include <doctest/doctest.h>
#include <fmt/core.h>

#include <numbers>
#include <sstream>

namespace linden {
namespace many_modules_test {
namespace {

using doctest::Approx;

/// What an expression comes to at the A of this axiom, beside a slab of level leaves that is 40 wide and lies between
/// heights of 1 and 2. `cover` is their area over the slab's, and `unit` scales everything.
double underSlab(std::string_view axiom, std::string_view expression, double cover = 1, double unit = 1) {
    constexpr int leaves = 1 << 15U;
    const double size = std::sqrt(cover * 1600 / leaves / (std::numbers::pi / 4 * 0.6));
    const std::string text = fmt::format(
        "param u = {}\nstep: u\niterations: 1\naxiom: [C(15)] {}\nC(n) : n > 0 becomes C(n - 1) C(n - 1)\n"
        "C(n) means [f(u * random(1, 2)) +f(u * random(-20, 20)) &f(u * random(-20, 20)) /(90) ~leaf(u * {})]\n"
        "A -> Q({})",
        unit, axiom, size, expression);
    std::ostringstream out;
    writeDerivedWord(parseGrammar(text), out);
    return std::stod(out.str().substr(out.str().find('Q') + 2));
}

struct Derived {
    Word word;
    std::vector<Replacement> replacements;
    std::uint64_t work = 0;
};

Derived derived(const Program& program, int threads, bool withReplacements) {
    WorkBudget budget;
    Rewriter rewriter(program, GrowthOptions{}.memoryLimit, threads);
    Derived result{rewriter.start(budget)};
    for (int step = 0; step < program.steps(); ++step) {
        rewriter.rewrite(result.word, step, budget, withReplacements ? &result.replacements : nullptr);
    }
    result.work = budget.spent;
    return result;
}

bool sameWords(const Word& a, const Word& b) {
    return a.items == b.items && a.keys == b.keys && a.offsets == b.offsets && a.arguments == b.arguments;
}

} // namespace

TEST_CASE("under many leaves, light follows the Beer-Lambert law at any scale") {
    for (const double cover : {0.25, 1.0}) {
        CAPTURE(cover);
        const double light = underSlab("A", "light", cover);
        CHECK(light == Approx(std::exp(-cover)).epsilon(0.04));
        CHECK(underSlab("A", "light", cover, 1e-6) == Approx(light).epsilon(0.01));
        CHECK(underSlab("A", "light", cover, 1e6) == Approx(light).epsilon(0.01));
    }
    // Far below, most of the sky shows past the slab's edges.
    CHECK(underSlab("f(-40) A", "light", 4) == Approx(0.76).epsilon(0.05));
}

TEST_CASE("among many leaves, a bud in the open has full light, and one at an edge leans out") {
    CHECK(underSlab("f(2.001) A", "light = 1 && light.y = 1") == 1);
    CHECK(underSlab("!(3) F(4) A", "light = 1 && light.y = 1") == 1);
    CHECK(underSlab("-f(500) A", "light = 1 && light.y = 1") == 1);
    CHECK(underSlab("-f(20) A", "light.x", 3) > 0.3);
    CHECK(underSlab("^f(20) A", "light.z", 3) > 0.3);
    CHECK(underSlab("+f(22) A", "light.x", 3) < -0.05);
}

TEST_CASE("among many leaves, large things cast their shadows") {
    const auto beneath = [](std::string_view thing, std::string_view expression = "light") {
        return underSlab(fmt::format("f(3) [{}] A", thing), expression);
    };
    CHECK(beneath("f(8) ~sphere(8)") == Approx(0.75).epsilon(0.05));
    CHECK(beneath("f(4) !(4) +f(-15) F(30)") == Approx(0.5).epsilon(0.1));
    CHECK(beneath("f(2) &f(-15) ~leaf(30)") < 0.1);
    CHECK(beneath("f(2) +f(-9) &f(-9) {.f(18) ^f(18) ^f(18)}") < 0.1);
    const char* const halfRoof = "f +f(0.01) &f(-5000) {.f(10000) ^f(10000) ^f(10000)}";
    CHECK(beneath(halfRoof) == Approx(0.5).epsilon(0.05));
    CHECK(beneath(halfRoof, "light.x") > 0.4);
}

TEST_CASE("any number of threads rewrite a long word alike, for the same work") {
    const std::string tree = "iterations: 3\naxiom: T(13)\nT(n) : n > 0 becomes F [+(random(9, 70)) T(n - 1)] /(99) "
                             "[-(30) T(n - 1)]\nT(n) becomes ?P(0,0,0) ~leaf A\ntropism: 0, -1, 0\nelasticity: 0.1\n";
    for (const std::string_view rules :
         {"A -> F(light) +(9 * light.left) A\nF : light < 0.2 -> % : 0.02",
          "A -> F(turtle.y) A\nA means F(light)\nF -> % : 0.01", "A -> F(light) A\nA means [+~leaf(light)]",
          "A > ?P(x,y,z) -> B\n?P(x,y,z) < A : y > 3 -> F(x) ?P(0,0,0) A\nignore: ~leaf",
          "A : inside -> F(light) A\nenvelope: sphere 9, 9\nprune: on",
          "A -> B(3) A\nB(n) : n > 0 && turtle.y < 9 becomes F B(n - 1)"}) {
        CAPTURE(rules);
        const Program program = compile(parseGrammar(tree + std::string(rules)), 3);
        const Derived alone = derived(program, 1, true);
        REQUIRE(divideWord(program, alone.word, 2).size() == 2);
        for (const int threads : {2, 5}) {
            const Derived shared = derived(program, threads, true);
            CHECK(sameWords(shared.word, alone.word));
            CHECK(std::ranges::equal(shared.replacements, alone.replacements, [](const auto& a, const auto& b) {
                return std::tie(a.position, a.first, a.last, a.rewritten) ==
                       std::tie(b.position, b.first, b.last, b.rewritten);
            }));
            CHECK(static_cast<double>(shared.work) == Approx(static_cast<double>(alone.work)).epsilon(0.02));
        }
        CHECK(sameWords(derived(program, 3, false).word, alone.word));
    }
}

TEST_CASE("any number of threads rewrite by table as one does") {
    const Program program = compile(parseGrammar("axiom: F1F1F1\nignore: +-F\n0 < 0 > 1 -> 1[+F1F1]\n1 < 0 > 1 -> 1F1\n"
                                                 "1 < 1 > 0 -> 0\n1 < 1 > 1 -> 0\n+ -> -\n- -> +"),
                                    47);
    REQUIRE(TableRewriter::of(program));
    const Derived alone = derived(program, 1, false);
    REQUIRE(alone.word.size() > 300'000);
    for (const int threads : {2, 5}) {
        const Derived shared = derived(program, threads, false);
        CHECK(sameWords(shared.word, alone.word));
        CHECK(shared.work == alone.work);
    }
}

} // namespace many_modules_test
} // namespace linden
