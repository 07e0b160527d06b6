// Rules that look around. The expected values are worked out from the manual.
#include "base/cancel.hpp"
#include "base/files.hpp"
#include "grammar/edit.hpp"
#include "grammar/parse.hpp"
#include "growth/derive.hpp"
#include "growth/envelope_file.hpp"
#include "growth/forecast.hpp"
#include "turtle/build_model.hpp"
#include "turtle/trace/trace.hpp"

#include <doctest/doctest.h>
#include <fmt/core.h>
#include <unistd.h>

#include <set>
#include <sstream>

namespace linden {
namespace sense_test {
namespace {

using doctest::Approx;

Grammar grammarAt(std::string_view text, double count) {
    const int whole = static_cast<int>(count);
    return parseGrammar(text, {.iterations = whole, .iterationFraction = count - whole});
}

std::string wordAt(std::string_view text, double count) {
    std::ostringstream out;
    writeDerivedWord(grammarAt(text, count), out);
    return out.str();
}

ModelStats statsAt(std::string_view text, double count = 0) {
    return buildModel(grammarAt(text, count)).stats;
}

/// `line:column: message`
doctest::String failure(std::string_view text, const ModelFiles& files = ModelFiles(),
                        const GrowthOptions& options = {}) {
    try {
        Grammar grammar = parseGrammar(text);
        loadEnvelopeMesh(grammar, files);
        buildModel(grammar, options);
    } catch (const ModelError& error) {
        const Location place = error.diagnostics().front().location;
        return fmt::format("{}:{}: {}", place.line, place.column, error.what()).c_str();
    }
    return "no error";
}

/// What an expression comes to at the A of this axiom.
double sensed(std::string_view axiom, std::string_view expression, std::string_view more = "") {
    const std::string word = wordAt(fmt::format("axiom: {}\nA -> Q({})\n{}", axiom, expression, more), 1);
    return std::stod(word.substr(word.find('Q') + 2));
}

struct MeshFolder {
    std::filesystem::path path = std::filesystem::temp_directory_path() / fmt::format("linden-mesh-{}", getpid());

    MeshFolder() { makeFolder(path); }
    MeshFolder(const MeshFolder&) = delete;
    MeshFolder& operator=(const MeshFolder&) = delete;
    ~MeshFolder() { std::filesystem::remove_all(path); }
};

/// A prism one deep on a U that is 3 wide and 3 high, with a notch 1 wide and 2 deep.
std::string notchedPrism() {
    std::string text;
    for (const double z : {-0.5, 0.5}) {
        for (const char* xy : {"-1.5 0", "1.5 0", "1.5 3", "0.5 3", "0.5 1", "-0.5 1", "-0.5 3", "-1.5 3"}) {
            text += fmt::format("v {} {}\n", xy, z);
        }
    }
    for (int side = 1; side <= 8; ++side) {
        text += fmt::format("f {} {} {} {}\n", side, side % 8 + 1, side % 8 + 9, side + 8);
    }
    return text + "f 1 2 3 4 5 6 7 8\nf 9/1 10/1 11/1 12/1 13/1 14/1 15/1 -1\n";
}

} // namespace

TEST_CASE("iteration counts steps, in rules, the axiom and meanings") {
    CHECK(wordAt("axiom: B(iteration) A\nA -> F(iteration) A", 2) == "B(0)F(1)F(2)A");
    CHECK(wordAt("axiom: A\nA : iteration = 4 -> B", 5) == "B");
    CHECK(statsAt("axiom: A\nA means F(iteration)", 7).length == 7);
    CHECK(wordAt("axiom: S A\nS means f(iteration)\nA : turtle.y = 3 -> B(iteration)", 9) == "SB(4)");
}

TEST_CASE("rules and meanings sense the turtle") {
    CHECK(sensed("F(2) [+F] -F(3) A", "turtle.x * 10 + turtle.y") == 32);
    CHECK(sensed("&F A", "turtle.z + turtle.hz") == -2);
    CHECK(sensed("+F A", "turtle.hy", "angle: 60") == Approx(0.5));
    CHECK(sensed("+F A", "turtle.hy", "tropism: 0, -1, 0\nelasticity: 0.5") == Approx(-std::sin(0.5)).epsilon(1e-5));
    CHECK(wordAt("axiom: B(7) F A(1)\nignore: F\nB(b) < A(a) -> C(a, b, turtle.y)", 1) == "B(7)FC(1,7,1)");
    CHECK(statsAt("axiom: F A A A\nA means F(turtle.y)").length == 8);
}

TEST_CASE("query modules are filled in after the axiom and each step") {
    CHECK(wordAt("axiom: F(2) & F ?P(x,y,z) ?H(0,0,0)", 0) == "F(2)&F?P(0,2,-1)?H(0,0,-1)");
    CHECK(wordAt("axiom: A ?P(x,y)\nA > ?P(x,y) : y < 2 -> F A", 5) == "FFA?P(0,2)");
    CHECK(wordAt("axiom: A ?P(x,y) B\nignore: ?P\nA < B -> C", 1) == "A?P(0,0)C");
}

TEST_CASE("a file's own names keep their meaning") {
    CHECK(wordAt("param iteration = 5\naxiom: A(2)\nA(light) -> F(iteration + light)", 1) == "F(7)");
    CHECK(wordAt("axiom: F ?P(3,4)\nP(a,b) -> P(b,a)", 1) == "F?P(4,3)");
    CHECK(wordAt("modules: ?P\naxiom: F ?P(3,4)", 1) == "F?P(3,4)");
    CHECK(wordAt("modules: becomes prune curve envelope\naxiom: prune\n  F becomes curve envelope\nprune = 1\n"
                 "curve F -> G\nenvelope : 1 -> E",
                 1) == "1FbecomescurveE");
    CHECK(wordAt("param becomes = 2\nangle: 2 * becomes\naxiom: A\n  F(1 + becomes )", 0) == "AF(3)");
    const Grammar prose = parseGrammar("description: It\n  soon becomes tall, a\n  curve x = y\n  prune: it\naxiom: F");
    CHECK(prose.settings.text("description") == "It soon becomes tall, a curve x = y prune: it");
}

TEST_CASE("each envelope holds its surface and no more") {
    CHECK(sensed("f(100) A", "inside") == 1);
    for (const auto& [shape, radius] :
         {std::pair{"sphere", std::sqrt(3.0)}, {"box", 2.0}, {"cone", 0.5}, {"cylinder", 2.0}}) {
        CAPTURE(shape);
        const std::string envelope = fmt::format("envelope: {} 4, 8, 1\nprune: on\n", shape);
        CHECK(sensed(fmt::format("f(7) +f({}) A", radius), "inside", envelope) == 1);
        CHECK(sensed(fmt::format("f(7) +f({}) A", radius + 1e-6), "inside", envelope) == 0);
        CHECK(sensed("f(0.99) A", "inside", envelope) == 0);
        CHECK(statsAt(envelope + "axiom: F(7) [&F(9) ~leaf] F(9) F").length == Approx(9 + radius));
    }
    CHECK(sensed("f +f(0.9) &f(0.9) A", "inside", "envelope: box 2, 2") == 1);
    CHECK(sensed("f +f(0.9) &f(0.9) A", "inside", "envelope: cylinder 2, 2") == 0);
}

TEST_CASE("pruning spares only the trunk below the base") {
    const std::string box = "envelope: box 2, 2, 2\nprune: on\naxiom: ";
    CHECK(statsAt(box + "F [+F ~leaf] F F F F ~leaf").segments == 4);
    CHECK(statsAt(box + "F [+F ~leaf] F F F F ~leaf").shapes == 0);
    CHECK(statsAt(box + "+F(5) -F(3) F").length == Approx(7));
    CHECK(statsAt(box + "F(3) | F(9)").length == 12);
    CHECK(statsAt(box + "F(3) [+f(2) | F(2) F] F(0.5)").length == 3.5);
    CHECK(wordAt(box + "F(3) A\nA : inside -> F A", 9) == "F(3)FFA");
}

TEST_CASE("an envelope may be a closed mesh") {
    const MeshFolder folder;
    const ModelFiles files({.folder = folder.path.string()});
    const auto length = [&](std::string_view envelope, std::string_view axiom) {
        Grammar grammar = grammarAt(fmt::format("envelope: {}\nprune: on\naxiom: {}", envelope, axiom), 0);
        loadEnvelopeMesh(grammar, files);
        return buildModel(grammar).stats.length;
    };
    const std::string prism = notchedPrism();
    writeFile(folder.path / "a u.obj", prism);
    CHECK(length("\"a u.obj\"", "F(9)") == Approx(1));
    CHECK(length("\"a u.obj\"", "+f -f(2) -F(2)") == Approx(0.5));
    CHECK(length("\"a u.obj\" 6, 12, 1", "F(9)") == Approx(5));
    CHECK(length("\"a u.obj\"", "+F(9)") == Approx(1.5));

    // A tetrahedron, as text and in binary.
    const std::array<std::array<float, 3>, 4> corners{{{-1, 0, -1}, {1, 0, -1}, {0, 0, 1}, {0, 2, 0}}};
    std::string text = "solid\n";
    std::string binary = std::string(80, ' ') + std::string("\4\0\0\0", 4);
    for (std::size_t face = 0; face < 4; ++face) {
        binary.append(12, '\0');
        for (std::size_t index = 1; index < 4; ++index) {
            const auto& corner = corners.at((face + index) % 4);
            text += fmt::format("vertex {} {} {}\n", corner[0], corner[1], corner[2]);
            binary.append(reinterpret_cast<const char*>(corner.data()), 12);
        }
        text += "endloop\n";
        binary.append(2, '\0');
    }
    for (const std::string& bytes : {text, binary}) {
        writeFile(folder.path / "t.stl", bytes);
        CHECK(length("t.stl", "F(9)") == Approx(2));
    }

    const auto complaint = [&](const std::string& name, const std::string& bytes) {
        writeFile(folder.path / name, bytes);
        return failure("axiom: F\nenvelope: " + name, files);
    };
    CHECK(complaint("a.obj", prism.substr(0, prism.rfind('f'))) ==
          doctest::Contains("2:11: the envelope's mesh 'a.obj' is open"));
    CHECK(complaint("a.obj", prism + "f 1 2 17\n") == doctest::Contains("broken on its line 27"));
    CHECK(complaint("a.obj", "v 1 2\n") == doctest::Contains("three numbers"));
    CHECK(complaint("a.obj", "") == doctest::Contains("no faces"));
    CHECK(complaint("a.stl", binary.substr(0, 200)) == doctest::Contains("length"));
    CHECK(failure("axiom: F\nenvelope: none.obj", files) == doctest::Contains("not found"));
}

TEST_CASE("light is the open share of the sky, and comes from the open side") {
    CHECK(sensed("F ~leaf A", "light + light.y") == 2);
    // A ball that spans 30 degrees from the zenith hides sin² 30° of the light on a level surface.
    CHECK(sensed("A f(2) ~sphere(2)", "light") == Approx(0.75).epsilon(0.03));
    CHECK(sensed("A f(2) [F(0)]", "light") == 1);
    CHECK(sensed("A f !(1) +f(-9) F(18)", "light") < 0.8);
    const std::string roof = "[f +f(0.01) &f(-50) {.f(100) ^f(100) ^f(100)}] A";
    CHECK(sensed(roof, "light") == Approx(0.5).epsilon(0.05));
    CHECK(sensed(roof, "light.x") > 0.4);
    const std::string turned = "A -> +(atan2(light.left, light.heading)) ^(asin(light.up)) B\n"
                               "B : light.heading > 0.999999 -> C\naxiom: [f(2) +f ~sphere(2)] /(40) &(70) A";
    CHECK(wordAt(turned, 2).ends_with("C"));
    CHECK(statsAt("axiom: [A] f(2) ~sphere(2)\nA means -F(light)").length < 0.8);
    CHECK(sensed("A [f(2) F ~sphere(3)]", "light", "envelope: box 1, 1\nprune: on") == 1);
}

TEST_CASE("a curve passes through its points and never overshoots") {
    const std::string curve = "param top = 4\ncurve c = 0 0, 1 0.1, 1.5 top, 3 (top + 0), 4 -1\n";
    const auto at = [&](double t) { return sensed("A", fmt::format("c({})", t), curve); };
    CHECK(at(-5) == 0);
    CHECK(at(1) == 0.1);
    CHECK(at(2) == 4);
    CHECK(at(9) == -1);
    for (int step = 0; step < 30; ++step) {
        CHECK(at(step * 0.05) < at((step + 1) * 0.05));
    }
    CHECK(sensed("A", "(c(1 + 1e-7) - c(1)) / (c(1) - c(1 - 1e-7))", curve) == Approx(1).epsilon(1e-3));
    CHECK(statsAt("curve c = 0 1, 4 3\nstep: 1 + c(iterations)\naxiom: F", 1).length == 2.5);
}

TEST_CASE("decomposition runs until nothing matches") {
    CHECK(wordAt("axiom: A(3)\nA(l) : l > 1 becomes A(l/2) A(l/2)", 0) == "A(0.75)A(0.75)A(0.75)A(0.75)");
    CHECK(wordAt("axiom: A\nA : turtle.y < 3 becomes F A", 0) == "FFFA");
    CHECK(wordAt("axiom: A\nA : iteration = 3 becomes B", 4) == "B");
    CHECK(statsAt("axiom: A(50000)\nA(n) : n > 0 becomes F A(n - 1)").segments == 50000);
    const std::string dice = wordAt("axiom: AAAAAAAAAAAAAAAA\nA becomes B : 1\nA becomes C : 1", 0);
    CHECK(std::set(dice.begin(), dice.end()) == std::set{'B', 'C'});
}

TEST_CASE("a partial step scales what is new and moves what changes") {
    CHECK(wordAt("axiom: F(1) A\nF(l) -> F(3 * l)\nA -> [+F(2)] A", 0.25) == "F(1.5)[+F(0.5)]A");
    CHECK(wordAt("axiom: A F\nA -> +A", 0.5) == "+(45)AF");
    CHECK(statsAt("axiom: A\nA -> B A\nB means F(4)", 1.25).length == 5);
    CHECK(statsAt("axiom: F(4)\nF(l) -> *", 0.25).length == 3);
    CHECK(statsAt("axiom: F [A F(4)]\nA -> %", 0.25).length == 4);
    CHECK(parseGrammar(withOverrides("axiom: F", {.iterations = 2, .iterationFraction = 0.5})).iterationFraction ==
          0.5);

    for (const char* text :
         {"axiom: F\nangle: 60\nF -> F+F--F+F", "axiom: X\nangle: 25\nX -> F[+X]F[-X]+X\nF -> FF\nX means G",
          "axiom: A\nA -> B(3) A\nB(n) : n > 0 becomes F +(9) B(n - 1)", "axiom: F\nF -> G-F\nG -> F+G"}) {
        CAPTURE(text);
        const ModelStats whole = statsAt(text, 3);
        for (const double count : {3 - 1e-7, 3 + 1e-7}) {
            const ModelStats near = statsAt(text, count);
            CHECK(near.length == Approx(whole.length).epsilon(1e-4));
            CHECK(glm::distance(near.end, whole.end) < 1e-3);
        }
    }
}

TEST_CASE("mistakes in looking around have their place") {
    for (const auto& [line, message] : std::initializer_list<std::pair<const char*, const char*>>{
             {"A becomes A A", "3:1: this 'becomes' rule does not end"},
             {"A > B becomes F", "3:1: 'becomes' is for one symbol"},
             {"step: light", "3:7: 'light' has no value here"},
             {"A -> F(turtle.q)", "3:8: unknown name 'turtle.q'"},
             {"A -> F(1 / turtle.y)", "3:8: this is not a finite number"},
             {"envelope: spere 1, 1", "3:11: an envelope cannot be 'spere'; did you mean 'sphere'"},
             {"envelope: box 1", "3:15: an envelope takes its width"},
             {"envelope: box 1, 0", "3:18: the envelope's height is 0"},
             {"curve c = 1 0, 1 1", "3:16: a curve's points go from left to right"},
             {"curve c = 0, 1", "3:11: a curve's point is two numbers"},
             {"curve sin = 0 1", "3:7: 'sin' already names"}}) {
        CHECK(failure(std::string("axiom: A\niterations: 1\n") + line) == doctest::Contains(message));
    }
}

TEST_CASE("limits, forecasts, cancelling and threads cover looking around") {
    const std::string bush = "axiom: A\nA : light > 0.2 -> F [+(random(9, 50)) ~leaf A] /(90) [-(30) A]\n";
    const GrowthOptions small{.memoryLimit = 1U << 20U};
    CHECK(failure(bush + "iterations: 30.5", ModelFiles(), small) == doctest::Contains("3:13: 30.5 iterations would"));
    CHECK(failure("axiom: A(60)\niterations: 0\nA(n) : n > 0 becomes A(n - 1) A(n - 1)\nA(n) becomes *", ModelFiles(),
                  small) == doctest::Contains("shorten the axiom"));

    const Grammar grammar = grammarAt(bush, 7);
    const ModelStats stats = buildModel(grammar, {.threads = 1}).stats;
    CHECK(buildModel(grammar, {.threads = 4}).stats.bounds->max == stats.bounds->max);
    CHECK(forecastSizes(grammar, 7).back().segments == static_cast<double>(stats.segments));

    std::stop_source source;
    source.request_stop();
    CHECK_THROWS_AS(buildModel(grammar, {.stop = source.get_token()}), Cancelled);

    std::set<std::uint64_t> fingerprints;
    for (const char* more : {"", "iterations: 2", "iterations: 2.5", "envelope: box 1, 1", "envelope: cone 1, 1",
                             "envelope: box 1, 1\nprune: on", "A becomes F"}) {
        CHECK(fingerprints.insert(geometryFingerprint(parseGrammar(bush + more))).second);
    }
}

TEST_CASE("tracing follows decomposition, pruning and a partial step") {
    const Grammar grammar =
        grammarAt("axiom: A\nenvelope: box 1, 9\nprune: on\nA -> B A\nB becomes [+F F] S\nS means F(2)", 1.5);
    const ModelStats stats = buildModel(grammar).stats;
    REQUIRE(stats.segments == 4);
    const Lineage lineage = trace(grammar, stats, {.number = 3});
    std::string path;
    for (const Ancestor& ancestor : lineage.ancestors) {
        path += fmt::format("{}:{} ", spell(ancestor), ancestor.written.line);
    }
    CHECK(path == "A:1 A:4 S:5 F(1):6 ");
    CHECK(trace(grammar, stats, {.number = 4}).ancestors.empty());
}

} // namespace sense_test
} // namespace linden
