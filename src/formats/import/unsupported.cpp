#include "formats/import/unsupported.hpp"

#include <algorithm>

namespace linden {
namespace {

/// What follows `label:`, if the line starts so.
std::optional<Slice> afterLabel(Slice line, std::string_view label) {
    const std::size_t colon = line.find(':');
    if (colon == nowhere || !equalsIgnoringCase(trim(line.substr(0, colon)), label)) {
        return std::nullopt;
    }
    return trim(line.substr(colon + 1));
}

bool isLpfgLine(Slice line) {
    const Slice code = trim(line.substr(0, std::min(line.find(U"//"), line.find(U"/*"))));
    const bool statement =
        code.ends_with(';') && (afterLabel(code, "derivation length") || code.starts_with(U"module "));
    return statement || (line.starts_with(U"#include") && contains(line, U"lpfgall.h"));
}

} // namespace

std::optional<Diagnostic> nameUnsupportedFormat(Lines lines) {
    const auto line = std::ranges::find_if(lines, [](const ForeignLine& one) { return isLpfgLine(trim(one.text)); });
    if (line == lines.end()) {
        return std::nullopt;
    }
    return Diagnostic{Severity::Error, line->locate(trim(line->text)),
                      "this is an lpfg file, a C++ program that would have to be compiled and run; copy its axiom and "
                      "rules into a .lsys file, as in 'axiom: A(1)' and 'A(x) -> F(x) A(x / 2)'"};
}

} // namespace linden
