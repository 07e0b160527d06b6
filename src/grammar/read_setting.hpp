#pragma once

#include "grammar/grammar.hpp"
#include "grammar/read_expression.hpp"
#include "grammar/settings.hpp"
#include "grammar/statement.hpp"

#include <cstdint>

namespace linden {

/// Reads the value of a known setting. Words, lists of symbols and whole numbers are only located. Throws ParseError.
Setting readSetting(const Source& source, const Statement& statement, ParamValues& params);

/// Throws ParseError.
EnvelopeSpec readEnvelope(const Source& source, const Statement& statement, ParamValues& params);

/// The value of `iterations`, which may have a fraction. Throws ParseError.
double readIterationCount(const Source& source, const Statement& statement, ParamValues& params);

/// Exact up to the largest 64-bit number, which a double is not. Throws ParseError.
std::uint64_t readWholeNumber(const Source& source, const Statement& statement, ParamValues& params);

/// Text as the user wrote it, with its lines joined. Quotes around the whole only protect it.
std::string readProse(const Source& source, Slice body);

/// The shape or the file that the value of `envelope` starts with.
Slice envelopeName(Slice body);
/// The numbers that follow it.
std::vector<Slice> envelopeSizes(Slice body);

} // namespace linden
