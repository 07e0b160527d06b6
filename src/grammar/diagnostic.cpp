#include "grammar/diagnostic.hpp"

#include "grammar/utf8.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace linden {
namespace {

std::string_view lineOf(std::string_view text, int line) {
    for (; line > 1; --line) {
        const std::size_t end = text.find('\n');
        if (end == std::string_view::npos) {
            return {};
        }
        text.remove_prefix(end + 1);
    }
    return text.substr(0, text.find_first_of("\r\n"));
}

/// Terminals give Chinese, Japanese and Korean characters and emoji two cells, and combining accents none.
std::size_t cellsOf(char32_t code) {
    if (code >= 0x300 && code < 0x370) {
        return 0;
    }
    const bool wide = (code >= 0x2e80 && code < 0xd7a4) || (code >= 0xff01 && code <= 0xff60) || code >= 0x1f300;
    return wide ? 2 : 1;
}

} // namespace

std::string withLineNumber(const Diagnostic& diagnostic) {
    const std::optional<PlaceInFile>& other = diagnostic.elsewhere;
    return other ? fmt::format("{}, line {}: {}", other->name, other->location.line, diagnostic.message)
                 : fmt::format("Line {}: {}", diagnostic.location.line, diagnostic.message);
}

std::string formatDiagnostic(const Diagnostic& diagnostic, std::string_view fileName, std::string_view text) {
    if (const std::optional<PlaceInFile>& other = diagnostic.elsewhere) {
        const std::string path = std::string(fileName.substr(0, fileName.rfind('/') + 1)) + other->name;
        return formatDiagnostic({diagnostic.severity, other->location, diagnostic.message}, path,
                                std::string(other->location.line - 1, '\n') + other->lineText);
    }
    const auto [line, column] = diagnostic.location;
    std::string result = fmt::format("{}:{}:{}: {}: {}\n", fileName, line, column,
                                     diagnostic.severity == Severity::Error ? "error" : "warning", diagnostic.message);
    const std::u32string characters = fromUtf8(lineOf(text, line));
    if (characters.empty()) {
        return result;
    }

    constexpr std::size_t maxShownCharacters = 100;
    const std::size_t caret = std::min(static_cast<std::size_t>(std::max(column, 1) - 1), characters.size());
    const std::size_t first =
        characters.size() > maxShownCharacters && caret > maxShownCharacters / 2 ? caret - maxShownCharacters / 2 : 0;
    const std::size_t last = std::min(first + maxShownCharacters, characters.size());
    const std::string_view margin = first > 0 ? "    ..." : "    ";
    std::size_t caretCell = margin.size();
    result += margin;
    for (std::size_t i = first; i < last; ++i) {
        const char32_t code = characters[i];
        appendUtf8(result, isControlCode(code) ? U' ' : code);
        caretCell += i < caret ? cellsOf(code) : 0;
    }
    return result + (last < characters.size() ? "...\n" : "\n") + std::string(caretCell, ' ') + "^\n";
}

} // namespace linden
