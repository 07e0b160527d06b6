#include "target.hpp"

#include "grammar/decode.hpp"
#include "grammar/edit.hpp"
#include "growth/derive.hpp"
#include "scene/scene_builder.hpp"

#include <cstdint>
#include <sstream>
#include <stdexcept>

namespace linden {
namespace {

constexpr std::uint64_t smallLimit = std::uint64_t{1} << 18U;

void checkEdit(const std::string& text, const Grammar& grammar) {
    try {
        const Grammar edited = parseGrammar(withSetting(text, "seed", "12345"));
        if (edited.seed == 12345 && edited.rules.size() == grammar.rules.size() &&
            edited.axiom.size() == grammar.axiom.size()) {
            return;
        }
    } catch (const ModelError& error) {
        throw std::logic_error(std::string("a new seed broke the text: ") + error.what());
    }
    throw std::logic_error("a new seed was lost, or changed something else");
}

} // namespace

bool exerciseModel(std::string_view bytes) {
    std::string text;
    try {
        text = decodeText(bytes);
        Grammar grammar = parseGrammar(text);
        checkEdit(text, grammar);
        // A mix names other files, and nothing but the input is to be read.
        grammar.settings.set("forest mix", {});

        const GrowthOptions options{.threads = 1, .memoryLimit = smallLimit};
        if (SceneBuilder().build(grammar, options)->stats.modules < 10'000 && grammar.iterations) {
            std::ostringstream word;
            writeDerivedWord(grammar, word, options);
        }
        return true;
    } catch (const ModelError& error) {
        for (const Diagnostic& diagnostic : error.diagnostics()) {
            if (diagnostic.message.empty() || diagnostic.location.line < 1 || diagnostic.location.column < 1) {
                throw std::logic_error("an error without a place or a message");
            }
            formatDiagnostic(diagnostic, "input", text);
        }
        return false;
    }
}

} // namespace linden

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer calls it by this name.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    linden::exerciseModel({reinterpret_cast<const char*>(data), size});
    return 0;
}
