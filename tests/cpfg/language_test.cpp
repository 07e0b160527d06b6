#include "folder.hpp"

namespace linden::cpfg {
namespace {

std::string valueOf(const std::string& expression) {
    const std::string word = derived(lsystem("Axiom: A(" + expression + ")", 0));
    return word.substr(2, word.size() - 3);
}

TEST_CASE("macros replace whole names, as text") {
    CHECK(derived("#define N F\n" + lsystem("Axiom: FN N(1)", 0)) == "FNF(1)");
    CHECK(derived("#define TWICE(x) x + \\\n x\n" + lsystem("Axiom: A(TWICE(2) * 10)", 0)) == "A(22)");
    CHECK(derived("#define P(x) x R(x)\n#define R(y) [y]\n" + lsystem("Axiom: P(P(B)) P", 0)) == "B[B][B[B]]P");
    CHECK(derived("#define A AB A\n" + lsystem("Axiom: A", 0)) == "ABA");
    CHECK(derived("#define J(a, b) a ## b\n#define XY Z\n" + lsystem("Axiom: J(X, Y)", 0)) == "Z");
    CHECK(derived("#define N F\n" + lsystem("Axiom: N ' N", 0)) == "F'N");
    CHECK(derived("#define N F\n#undef N\n" + lsystem("Axiom: N", 0)) == "N");
}

TEST_CASE("comments, conditions and included files") {
    CHECK(derived(lsystem("Axiom: F////F /* G */", 0)) == "F");
    CHECK(derived(lsystem("Axiom: F /* G */ H", 0)) == "FH");
    const std::string branches = "#if N > 2 && !defined(M)\n#define W A\n#elif N\n#define W B\n#else\n#if 1\n#define W "
                                 "C\n#endif\n#endif\n" +
                                 lsystem("Axiom: W", 0);
    CHECK(derived("#define N 3\n" + branches) == "A");
    CHECK(derived("#define N 3\n#define M\n" + branches) == "B");
    CHECK(derived(branches) == "C");
    CHECK(derived("#include \"N.h\"\n" + lsystem("Axiom: A(N)", 0), {{"n.h", "#define N 7\r\n"}}) == "A(7)");
    CHECK(derived(lsystem("Axiom: #(1)\n#(w) --> #(w * 2)")) == "#(2)");
}

TEST_CASE("a line goes on only if the next starts with a tab") {
    CHECK(derived(lsystem("Axiom: A\nA --> B\n\tC\r\nD --> E")) == "BC");
    CHECK(refusal(lsystem("Axiom: A\nA --> B\n  C")) == Saying{"starts with a tab"});
    CHECK(refusal(lsystem("Axiom: A\nA -> B(1)")) == Saying{"two dashes"});
}

TEST_CASE("arithmetic is cpfg's, and arguments are floats") {
    CHECK(valueOf("-2^2") == "4");
    CHECK(valueOf("2^3^2") == "64");
    CHECK(valueOf("7.5%2") == "1");
    CHECK(valueOf("-7%3") == "-1");
    CHECK(valueOf("5/0") == "5");
    CHECK(valueOf("1.e3 + unknown") == "1000");
    CHECK(valueOf("trunc(2.5) + floor(-0.5) + sign(-3) + fabs(-4)") == "5");
    CHECK(valueOf("sin(30) + acos(0)") == "90.5");
    CHECK(valueOf("0 ? 1 : 1 <> 2 ? 3 : 4") == "3");
    CHECK(valueOf("1 || 0 && 0") == "1");
    CHECK(derived(lsystem("Axiom: A(0.1)\nA(x) : x == 0.1 --> Y\nA(x) --> N")) == "N");
}

TEST_CASE("chance is drand48's, until Linden's seed changes it") {
    CHECK(valueOf("ran(1), ran(1)") == "0.170828,0.749902");
    CHECK(valueOf("srand(1) + ran(1)") == "0.0416303");
    CHECK(valueOf("nran(5, 2), biran(10, 1)") == "5,10");
    const std::string text = lsystem("Start: {srand(4);}\nAxiom: A(ran(1))", 0);
    CpfgRequest request = requestFor(text);
    const std::string first = derived(request);
    request.seed = 2;
    CHECK(derived(request) != first);
}

TEST_CASE("weights count only with a seed") {
    const std::string rules = "Axiom: " + std::string(2000, 'A') + "\nA --> B : 1\nA --> C : 3";
    CHECK(derived(lsystem(rules)) == std::string(2000, 'B'));
    CHECK(std::ranges::count(derived(lsystem("seed: 3\n" + rules)), 'C') == doctest::Approx(1500).epsilon(0.05));
}

TEST_CASE("statements run in order, and share globals") {
    CHECK(derived(lsystem("Start: {n = 10;}\nStartEach: {n = n + 100;}\nAxiom: A(n)BB\n"
                          "B : * {n = n + 1;} --> C(n, Q)")) == "A(10)C(111,1)C(112,1)");
    CHECK(derived(lsystem("Start: {n = 0;}\nAxiom: AAB\nA : {n = n + 1;} 0 {n = 50;} --> X\nB --> B(n)")) == "AAB(2)");
    CHECK(derived(lsystem("Axiom: AAB\nA : * {own = own + 1;} --> A(own)\nB --> B(own)")) == "A(1)A(2)B(0)");
    CHECK(derived(lsystem("Start: {i = 0; while (i < 4) {if (i % 2) {s = s + i;} else {s = s * 10;} i = i + 1;}\n"
                          "do {i = i * 2;} while (i < 20);}\nAxiom: A(s, i)",
                          0)) == "A(13,32)");
    CHECK(derived(lsystem("define: {array a[2][2] = {1, 2, 3, 4}, b[3];}\nStart: {b[9] = 7;}\n"
                          "Axiom: A(a[1][0], a[-1][5], b[2])",
                          0)) == "A(3,2,7)");
    CHECK(derived(lsystem("EndEach: {if (Q == 2) {stop(0);}}\nAxiom: A\nA --> AB", 9)) == "ABB");
}

TEST_CASE("fscanf reads numbers from the model's folder") {
    const std::string text = lsystem("define: {array a[2];}\nStart: {f = fopen(\"d.txt\", \"r\");\n"
                                     "n = fscanf(f, \"%lf, %lf\", &x, &a[1]); e = fscanf(f, \"%lf\", &x); fclose(f);\n"
                                     "printf(\"%s%n\", 1);}\nAxiom: A(n, x, a[1], e)",
                                     0);
    CHECK(derived(text, {{"d.txt", " 1.5, -2\n"}}) == "A(2,1.5,-2,-1)");
}

TEST_CASE("the first production that matches wins, with its context") {
    CHECK(derived(lsystem("Axiom: BA\nA --> X\nB < A --> Y")) == "BX");
    CHECK(derived(lsystem("Axiom: ABAAB\nAB --> X")) == "XAX");
    CHECK(derived(lsystem("Axiom: A(1)A\nA --> X")) == "A(1)X");
    CHECK(derived(lsystem("Axiom: B(4)[C][+A]\nB(x) < A --> X(x)")) == "B(4)[C][+A]");
    CHECK(derived(lsystem("ignore: +\nAxiom: B(4)[C][+A]\nB(x) < A --> X(x)")) == "B(4)[C][+X(4)]");
    CHECK(derived(lsystem("consider: B\nAxiom: BCDA\nB < A --> X")) == "BCDX");
    CHECK(derived(lsystem("Axiom: S[HI]M\nS > [H]M --> N\nS > [H=]M --> Y")) == "Y[HI]M");
    CHECK(derived(lsystem("Axiom: S[H]M[S]M\nS > M --> Y")) == "Y[H]M[S]M");
    CHECK(derived(lsystem("ring lsystem\nAxiom: ABC\nC < A --> X\nC > A --> Y")) == "XBY");
    CHECK(derived(lsystem("ring lsystem\nconsider: Z\nAxiom: AB\nZ < A --> X\nB > Z --> Y")) == "AB");
}

TEST_CASE("a cut takes the rest of its branch in the next step") {
    CHECK(derived(lsystem("Axiom: F[AF[F]]F\nA --> %", 1)) == "F[%F[F]]F");
    CHECK(derived(lsystem("Axiom: F[AF[F]]F\nA --> %", 2)) == "F[]F");
    CHECK(drawn("F[%F]").model.stats.segments == 2);
    CHECK(drawn("F[%F]", "interpretation past %: off").model.stats.segments == 1);
    const std::string kept = lsystem("Axiom: F[+%(7)F(2)]F");
    CHECK(derived(kept) == "F[+]F%(7,0)F(2)");
    CHECK(near(growCpfg(requestFor(kept)).model.stats.end, {-2, 1, 0}));
}

TEST_CASE("decomposition stays in the string, and homomorphism is only drawn") {
    const std::string rule = "A(n) : n > 0 --> FA(n - 1)";
    CHECK(derived(lsystem("Axiom: A(3)\ndecomposition\n" + rule)) == "FA(2)");
    CHECK(derived(lsystem("Axiom: A(3)\ndecomposition\nmaximum depth: 9\n" + rule, 0)) == "A(3)");
    CHECK(derived(lsystem("Axiom: B\nB --> A(2)G\ndecomposition: no warnings\nmaximum depth: 9\n" + rule)) ==
          "FFA(0)G");
    CHECK(derived(lsystem("Axiom: CB\nC --> D\nB --> A\ndecomposition\nC < A --> X")) == "DX");
    const std::string deep = lsystem("Axiom: A(50000)\nhomomorphism\nmaximum depth: 99999\n" + rule);
    CHECK(derived(deep) == "A(50000)");
    CHECK(growCpfg(requestFor(deep)).model.stats.segments == 50000);
}

TEST_CASE("queries are answered before each step") {
    CHECK(derived(lsystem("Axiom: X+?P(0,0,0)?H(0,0)?U(0,0,0)\nhomomorphism\nX --> F(3)")) ==
          "X+?P(0,3,0)?H(-1,0)?U(0,0,-1)");
}

TEST_CASE("a sub-L-system has its own rules, scale and variables") {
    const std::string text = lsystem("Start: {shared = 5;}\nAxiom: A?(2,3)A$?(2)A$A\nA --> F", 2) +
                             "Lsystem: 2\ndefine: {external shared;}\nStart: {n = shared; shared = shared + 10;}\n"
                             "Axiom: X\nA : * {n = n + 1;} --> F(n)A\nendlsystem\n";
    CHECK(derived(text) == "F?(2,3)F(6)F(7)A$?(2)F(16)F(17)A$F");
    CHECK(growCpfg(requestFor(text)).model.stats.length == 2 + 3 * 13 + 33);
}

TEST_CASE("functions are B-splines, and a set's names are macros") {
    const std::string line = "points: 4\n0 0\n0.33333 1\n0.66667 2\n1 3\n";
    const std::string named = "fver 1 1\nname: SLOPE\nsamples: 3\nflip: off\n" + line;
    CHECK(derived(lsystem("Axiom: A(trunc(100 * func(1, 0.5)), trunc(10 * func(1, 7)))", 0),
                  {{"plant.v", "function: f.func"}, {"f.func", "range: 0 1\n" + line}}) == "A(150,30)");
    CHECK(derived(lsystem("Axiom: A(trunc(100 * func(SLOPE, 0.25)))", 0),
                  {{"plant.v", "function set: f.fset"}, {"f.fset", "funcgalleryver 1 1\nitems: 1\n" + named}}) ==
          "A(75)");
    CHECK(derived(lsystem("Axiom: A(curveGAL(1), trunc(100 * curveY(1, 0.25)))", 0),
                  {{"plant.v", "curve: c.con"},
                   {"c.con", "version: 1.4\npoints: 2\ndimension: 4\ntype: bspline\n0 0 0 3\n3 4 0 3\n"}}) ==
          "A(5,100)");
}

TEST_CASE("a thing is traced to the modules that it grew from") {
    const std::string text = lsystem("Axiom: A(1)F\nA(n) --> F(n)[+B]A(n + 1)\nhomomorphism\nB --> F@O", 2);
    const CpfgLineage lineage = traceCpfg(requestFor(text), {ThingKind::Segment, 3});
    std::string symbols;
    for (const CpfgAncestor& ancestor : lineage.ancestors) {
        symbols += ancestor.symbol;
    }
    REQUIRE(symbols == "AABF");
    CHECK(lineage.ancestors[1].arguments == std::vector<double>{2});
    CHECK(lineage.ancestors[1].offspring == DrawRange{{2, 1}, {4, 2}});
    CHECK(lineage.ancestors[2].makerStart.line == 4);
    CHECK(lineage.ancestors[3].step == -1);
    CHECK(lineage.carried == DrawRange{{3, 1}, {4, 2}});
    CHECK(traceCpfg(requestFor(text), {ThingKind::Shape, 2}).ancestors.empty());
}

} // namespace
} // namespace linden::cpfg
