#include "base/cancel.hpp"
#include "grammar/parse.hpp"
#include "model/walk.hpp"
#include "turtle/build_model.hpp"

#include <doctest/doctest.h>

#include <thread>

namespace linden {
namespace {

constexpr std::uint64_t megabyte = 1U << 20U;

Model buildWithin(std::string_view text, int iterations, const GrowthOptions& options = {}) {
    return buildModel(parseGrammar(text, {.iterations = iterations}), options);
}

/// Empty if the model is accepted.
std::string refusalOf(std::string_view text, int iterations, std::uint64_t limit) {
    try {
        buildWithin(text, iterations, {.memoryLimit = limit});
        return "";
    } catch (const ModelError& error) {
        return error.what();
    }
}

int countNamedIn(const std::string& message) {
    const std::size_t at = message.find("; use ");
    REQUIRE(at != std::string::npos);
    return std::stoi(message.substr(at + 6));
}

constexpr std::string_view weed = "axiom: F\nF -> F[+F]F[-F]F : 0.5\nF -> F[+F]F : 0.5";

} // namespace

TEST_CASE("a refusal gives the size, and names the largest count that fits") {
    const std::initializer_list<std::pair<std::string_view, int>> cases{
        {weed, 40},
        {"axiom: F\nF -> FF", 200},
        {"axiom: A\ntropism: 0, -1, 0\nelasticity: 0.1\nA -> F[+A][-A]", 30},
        {"axiom: A(1)\nA(x) : x < 1e9 -> F(x) [+A(x * 1.1 + 1)] [-A(x * 1.01 + 0.3)]", 60},
        {"axiom: A(0)\nA(x) : x < 500 -> A(x + 1)\nA(x) -> F[+A(x)]A(x)", 600},
        {"axiom: FF\nF < F -> FF", 60},
        {"axiom: BA\nB < A -> FBA", 100'000},
        {"axiom: A\nA -> F[+A%A][-A]A", 40},
        {"axiom: A(0)\nA(k) : k < iterations / 2 -> F$A(k + 1)A(k + 1)", 100},
        {"axiom: {A}\nA -> A+(1)A\nA means f", 40},
        {"axiom: A\nA -> [+A]A\nA means {.f(random(1, 2))+f+f}", 40},
        // These run long and draw nothing.
        {"axiom: A(40)\nA(n) : n > 0 -> A(n - 1)A(n - 1) : 1\nA(n) : n = 0 -> ", 45},
        {"axiom: A(1)A(2)A(3)A(4)\nA(x) -> A(sin(x * 100))", 1'000'000},
        // A small sample misses the few modules that grow.
        {"axiom: S(13)\nS(n) : n > 0 -> S(n - 1)S(n - 1)\nS(n) -> B : 0.0005\nS(n) -> : 0.9995\nB -> F[B]B", 60},
    };
    for (const auto& entry : cases) {
        const std::string text(entry.first);
        const std::string message = refusalOf(text, entry.second, 4 * megabyte);
        CAPTURE(text);
        CAPTURE(message);
        CHECK(message.find("about") != std::string::npos);
        const int count = countNamedIn(message);
        CHECK(refusalOf(text, count, 4 * megabyte) == "");
        CHECK(refusalOf(text, count + 1, 4 * megabyte) != "");
    }
}

TEST_CASE("a larger limit lets a larger model through, and what is stored stays within it") {
    const int count = countNamedIn(refusalOf(weed, 40, megabyte));
    CHECK(storedBytes(buildWithin(weed, count)) <= megabyte);
    CHECK(refusalOf(weed, count + 1, megabyte).find("--max-memory") != std::string::npos);
    CHECK(refusalOf(weed, count + 1, 5 * megabyte) == "");
}

TEST_CASE("growth that no sample sees is still stopped, with a count that fits") {
    constexpr std::string_view needle = "axiom: S(0, 0)\nS(n, i) : n < 20 -> S(n + 1, 2 * i) S(n + 1, 2 * i + 1)\n"
                                        "S(n, i) : i = 654321 -> B\nB -> F$[B]B";
    const std::string message = refusalOf(needle, 70, 64 * megabyte);
    CHECK(refusalOf(needle, countNamedIn(message), 64 * megabyte) == "");
}

TEST_CASE("deep recursion and deep brackets leave the stack alone") {
    CHECK(buildWithin("axiom: A\nA -> AF", 100'000).stats.end.y == 100'000);
    CHECK(buildWithin("axiom: A\nA -> F[A]F", 100'000).stats.bounds->max.y == 100'001);
    CHECK(buildWithin("axiom: A\nA -> {.f+fA}", 100'000).stats.polygons == 100'000);
    CHECK(buildWithin("axiom: A(0)\nA(x) -> [F A(x + 1)] : 1\npipe model: on", 100'000).stats.segments == 100'000);
}

TEST_CASE("brackets nest two million deep at most") {
    CHECK(countNamedIn(refusalOf("axiom: A\nA -> " + std::string(50, '[') + "FA" + std::string(50, ']'), 50'000,
                                 1024 * megabyte)) == 40'000);
}

TEST_CASE("a stop ends work that would never finish, on every route") {
    for (const char* text : {"axiom: A(60)\nA(n) : n > 0 -> [A(n - 1)] $ A(n - 1)", "axiom: A\nA -> AA : 1",
                             "axiom: S(16)\nS(n) : n > 0 -> S(n - 1)S(n - 1)\nS(n) -> AB\nA < B -> B : 0.5"}) {
        std::stop_source source;
        const std::jthread stopper([&] {
            std::this_thread::sleep_for(std::chrono::milliseconds(150));
            source.request_stop();
        });
        const int iterations = text[7] == 'S' ? 1'000'000 : 38;
        CHECK_THROWS_AS(
            buildWithin(text, iterations, {.threads = 3, .memoryLimit = megabyte << 26U, .stop = source.get_token()}),
            Cancelled);
    }
}

TEST_CASE("an error in a large tree is the same on any number of threads") {
    constexpr std::string_view text =
        "axiom: A(1)\nA(x) -> F [A(random(0, 1))] [B(random(0, 1))]\n"
        "B(x) : x < 0.0005 -> F(1 / floor(x))\nB(x) : x > 0.9995 -> F(log(-x))\nB(x) -> A(x)";
    const auto lineOfError = [&](int threads) {
        try {
            buildWithin(text, 24, {.threads = threads});
        } catch (const ModelError& error) {
            return error.diagnostics().at(0).location.line;
        }
        return 0;
    };
    CHECK(lineOfError(1) >= 3);
    CHECK(lineOfError(4) == lineOfError(1));
}

} // namespace linden
