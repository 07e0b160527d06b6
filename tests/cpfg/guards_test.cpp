#include "base/cancel.hpp"
#include "base/files.hpp"
#include "folder.hpp"
#include "fuzz_target.hpp"

namespace linden::cpfg {
namespace {

std::string repeated(const std::string& text, int count) {
    std::string all;
    while (count-- > 0) {
        all += text;
    }
    return all;
}

TEST_CASE("a model runs nothing and writes nothing") {
    CHECK(refusal(lsystem("Axiom: F@S(\"true\")")) == Saying{"shell command"});
    CHECK(refusal(lsystem("Axiom: A\nA --> ?E(0)")) == Saying{"environment program"});
    for (const std::string mode : {"\"w\"", "\"a\"", "\"r+\"", "m"}) {
        CHECK(refusal(lsystem("Start: {f = fopen(\"a\", " + mode + ");}\nAxiom: F")) == Saying{"lets no model write"});
    }
    CHECK(refusal(lsystem("Start: {fprintf(0, \"a\");}\nAxiom: F")) == Saying{"lets no model write"});
    CHECK(refusal(lsystem("Start: {fscanf(fopen(\"plant.v\", \"r\"), \"%n\", &x);}\nAxiom: F")) ==
          Saying{"reads only numbers"});
    CHECK(refusal(lsystem("Start: {fscanf(0, \"%lf\", 99999);}\nAxiom: F")) == Saying{"expected '&'"});
}

TEST_CASE("the preprocessor is bounded") {
    std::string doubling = "#define M0 FF\n";
    for (int i = 1; i < 40; ++i) {
        doubling += "#define M" + std::to_string(i) + repeated(" M" + std::to_string(i - 1), 2) + "\n";
    }
    CHECK(refusal(doubling + lsystem("Axiom: M39")) == Saying{"grows past 2 MB"});
    CHECK(refusal("#include \"a.h\"\n", {{"a.h", "#include \"a.h\"\n"}}) == Saying{"include itself"});
    CHECK(refusal("#define M(x) x\n" + repeated("M(", 200) + repeated(")", 200)) == Saying{"nested more than"});
    CHECK(refusal("#if " + repeated("(", 9999) + "\n#endif\n") == Saying{"cannot read this condition"});
    CHECK(refusal("#if 1\n") == Saying{"add #endif"});
    CHECK(refusal("/* a") == Saying{"never closed"});
}

TEST_CASE("loops, arrays, depth and size are bounded") {
    const std::string endless = lsystem("Start: {while (1) {x = 1;}}\nAxiom: F");
    CHECK(refusalOf(requestFor(endless)).message == Saying{"has not ended"});
    CHECK(refusal(lsystem("Axiom: A\nA : {x = biran(2.e9, 0);} 1 --> A")) == Saying{"takes too long"});
    CHECK(refusal(lsystem("define: {array a[99999][99999][99999][99999];}\nAxiom: F")) == Saying{"arrays may hold"});
    CHECK(refusal(lsystem("define: {array a[n];}\nAxiom: F")) == Saying{"must be a constant"});
    CHECK(refusal(lsystem("Axiom: A(" + repeated("(", 9999))) == Saying{"nested more than"});
    CHECK(refusal(lsystem("Start: " + repeated("{do ", 9999))) == Saying{"nested more than"});
    CHECK(refusal(lsystem("Axiom: A(" + repeated("1,", 20) + "1)")) == Saying{"at most 20"});
    CHECK(refusal(lsystem("Axiom: A\nA --> AA", 99)) == Saying{"needs more than 64 MB"});
    CHECK(refusal(lsystem("Axiom: A", 2'000'000'000)) == Saying{"must be at most"});
    for (const std::string section : {"decomposition", "homomorphism"}) {
        const std::string head = "Axiom: A\n" + section + "\nmaximum depth: ";
        CHECK(refusal(lsystem(head + "2000000000\nA --> A")) == Saying{"within itself"});
        CHECK(refusal(lsystem(head + "60\nA --> FAA")) == Saying{"needs more than 64 MB"});
    }
    CHECK(refusal(lsystem("Axiom: A\nhomomorphism\nmaximum depth: 60\nA --> AA")) == Saying{"takes too long"});
    CHECK(refusal(lsystem("Axiom: A\nhomomorphism\nmaximum depth: 60\nA --> [AA")) == Saying{"needs more than"});
    CHECK(refusal(lsystem("Axiom: F(1)\nF(x) --> F(x * 10)", 30)) == Saying{"too far to draw"});
    CHECK(refusal(lsystem("Axiom: ?(1)F$")) == Saying{"within itself"});
    CHECK(refusal(lsystem("Axiom: ?(7)F$")) == Saying{"no 'Lsystem: 7'"});
}

TEST_CASE("growing can be cancelled") {
    const std::string text = lsystem("Axiom: A\nA --> AA", 20);
    CpfgRequest request = requestFor(text);
    std::stop_source source;
    source.request_stop();
    request.stop = source.get_token();
    CHECK_THROWS_AS(growCpfg(request), Cancelled);
}

TEST_CASE("an error is placed in the file that holds it") {
    const std::string text = "/* one\ntwo */\n#include \"leaf.l\"\n";
    const Diagnostic included = refusalOf(requestFor(text, {{"leaf.l", lsystem("Axiom: F(1 +* 2)")}}));
    CHECK(included.location.line == 3);
    REQUIRE(included.elsewhere);
    CHECK(included.elsewhere->name == "leaf.l");
    CHECK(included.elsewhere->location == Location{3, 13});
    CHECK(included.elsewhere->lineText == "Axiom: F(1 +* 2)");

    const std::string plain = lsystem("Axiom: F");
    const Diagnostic side =
        refusalOf(requestFor(plain, {{"plant.v", "function: f"}, {"f", "range: 0 1\npoints: 4\n0 0\n1 x\n"}}));
    REQUIRE(side.elsewhere);
    CHECK(side.elsewhere->name == "f");
    CHECK(side.elsewhere->location == Location{4, 3});

    const std::string macro = "#define BAD 1 +\n" + lsystem("Axiom: F(BAD)");
    CHECK(refusalOf(requestFor(macro)).location.line == 4);
}

TEST_CASE("the fuzzer's samples grow, and no part of one does harm") {
    for (const auto& sample : std::filesystem::directory_iterator(LINDEN_SOURCE_DIR "/tests/cpfg/samples")) {
        const std::string bytes = readFile(sample.path(), 1U << 20U);
        INFO(sample.path().filename().string());
        CHECK(exerciseCpfg(bytes));
        for (std::size_t size = 0; size < bytes.size(); size += 3) {
            CHECK_NOTHROW(exerciseCpfg(bytes.substr(0, size)));
        }
    }
}

} // namespace
} // namespace linden::cpfg
