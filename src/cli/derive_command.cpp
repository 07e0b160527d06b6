#include "cli/commands.hpp"
#include "formats/sink_stream.hpp"
#include "grammar/kinds.hpp"
#include "growth/derive.hpp"
#include "growth/envelope_file.hpp"
#include "scene/cpfg_scene.hpp"

namespace linden {

void runDerive(const ModelSource& source) {
    Grammar grammar = parseGrammar(source.text, source.overrides);
    requireLSystem(grammar, "word to derive");
    loadEnvelopeMesh(grammar, ModelFiles(source.files));
    printDiagnostics(source, grammar.warnings);
    if (grammar.cpfg) {
        const cpfg::CpfgRequest request = cpfgRequestFor(grammar, ModelFiles(source.files), source.growth);
        printDiagnostics(source, cpfg::deriveCpfg(request, writeStandardOutput));
        writeStandardOutput("\n");
        return;
    }
    // Unlike std::cout, it stops the work at the first failed write, and says why.
    SinkStream output(writeStandardOutput);
    writeDerivedWord(grammar, output, source.growth);
    writeStandardOutput("\n");
}

} // namespace linden
