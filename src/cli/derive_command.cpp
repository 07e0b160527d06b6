#include "base/files.hpp"
#include "cli/commands.hpp"
#include "grammar/kinds.hpp"
#include "growth/derive.hpp"

#include <ostream>
#include <streambuf>

namespace linden {
namespace {

/// Unlike std::cout, it stops the work at the first failed write and says why.
class OutputBuffer : public std::streambuf {
protected:
    std::streamsize xsputn(const char* bytes, std::streamsize count) override {
        constexpr std::size_t enough = std::size_t{1} << 16U;
        pending_.append(bytes, static_cast<std::size_t>(count));
        if (pending_.size() >= enough) {
            sync();
        }
        return count;
    }
    int_type overflow(int_type byte) override {
        if (!traits_type::eq_int_type(byte, traits_type::eof())) {
            const char character = traits_type::to_char_type(byte);
            xsputn(&character, 1);
        }
        return traits_type::not_eof(byte);
    }
    int sync() override {
        writeStandardOutput(pending_);
        pending_.clear();
        return 0;
    }

private:
    std::string pending_;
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
    output << '\n' << std::flush;
}

} // namespace linden
