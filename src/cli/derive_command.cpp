#include "base/files.hpp"
#include "cli/commands.hpp"
#include "grammar/kinds.hpp"
#include "growth/derive.hpp"

#include <ostream>
#include <streambuf>

namespace linden {
namespace {

/// Unlike std::cout, it stops the work at the first failed write and says why. The word arrives in large pieces.
class OutputBuffer final : public std::streambuf {
    std::streamsize xsputn(const char* bytes, std::streamsize count) override {
        writeStandardOutput({bytes, static_cast<std::size_t>(count)});
        return count;
    }
};

} // namespace

void runDerive(const ModelSource& source) {
    const Grammar grammar = parseGrammar(source.text, source.overrides);
    requireLSystem(grammar, "word to derive");
    printDiagnostics(source, grammar.warnings);
    OutputBuffer buffer;
    std::ostream output(&buffer);
    output.exceptions(std::ios::badbit);
    writeDerivedWord(grammar, output, source.growth);
    writeStandardOutput("\n");
}

} // namespace linden
