#pragma once

#include "grammar/parse.hpp"

#include <string>
#include <string_view>

namespace linden {

/// The axiom, rules, meanings and drawing settings that `text` gives, in one spelling with `;` between them; or its
/// errors. An expression shows as its value when the formal arguments are 1, 2, 3 and so on.
std::string describe(std::string_view text, const Overrides& overrides = {});

/// Every error or warning that `text` gets, each as `line:column: message` on a line.
std::string messagesOf(std::string_view text, const Overrides& overrides = {});

} // namespace linden
