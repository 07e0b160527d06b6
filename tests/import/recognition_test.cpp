#include "base/files.hpp"
#include "fuzz_target.hpp"
#include "imported.hpp"

namespace linden {

using doctest::Contains;

TEST_CASE("a cpfg file is not translated, and an lpfg file is named") {
    const auto read = [](std::string_view text) { readCollection(text, "sample"); };
    CHECK(!readCollection("#define N 3\nLsystem: 1\nderivation length: N\nAxiom: F\nF --> FF\nendlsystem", "sample"));
    CHECK_THROWS_WITH(read("#include <lpfgall.h>\nmodule A();\naxiom: A;\nA(): { produce F(1) A; }"),
                      Contains("an lpfg file"));
}

TEST_CASE("models and pasted text are not taken for Fractint or Lparser, with mistakes in them too") {
    for (const std::string_view text : {
             "",
             "1\n2\n3\n4\n5",
             "axiom F\nangle 25\nF -> FF",
             "axiom : F\nrule F = FF",
             "axiom = F\nangle = 25\nF = F[+F",
             "Axiom: A\nproduction:\nA --> F A",
             "Axiom: A\nproductions:\nA --> F[A",
             "rules = {\n'F': 'FF',\n}\naxiom = 'F'",
             "void setup() {\n  axiom = \"F\";\n}",
             "const tree = {\n  axiom: 'F',\n  angle: 25\n}",
             "L -> {\n  .f.f.\naxiom = L}\nangel: 3",
             "# Koch {\naxiom = F\n# }\nF -> [",
         }) {
        CAPTURE(text);
        const std::optional<Collection> collection = readCollection(text, "sample");
        CHECK((!collection || collection->dialect == Dialect::Notes || collection->dialect == Dialect::Code));
    }
    CHECK_THROWS_WITH(decodeAnyModel("axiom: F\x01"), Contains("not a text file"));
}

TEST_CASE("a model of very many polygons is not searched again from each") {
    std::string text = "axiom: A\n";
    for (int line = 0; line < 50'000; ++line) {
        text += "A = {f}\n";
    }
    CHECK_FALSE(readCollection(text, "sample"));
}

TEST_CASE("what fuzzing found") {
    // An argument that swallows a bracket.
    CHECK(exerciseImport("4\n25\n20\nc(F[+(10)F]\n@") == 0);
}

TEST_CASE("every sample survives being cut short at every byte") {
    for (const auto& [name, entries] : {std::pair{"shapes.l", 3}, {"classic.ls", 1}, {"keyword.ls", 1}}) {
        const std::string bytes = readFile(fmt::format("{}/tests/import/samples/{}", LINDEN_SOURCE_DIR, name), 4096);
        CHECK(exerciseImport(bytes) == entries);
        for (std::size_t size = 0; size < bytes.size(); ++size) {
            CHECK_NOTHROW(exerciseImport(bytes.substr(0, size)));
        }
    }
}

} // namespace linden
