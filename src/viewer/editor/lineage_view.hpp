// Shows the answer to a click on the picture, in the editor.
#pragma once

#include "viewer/ui/theme.hpp"
#include "viewer/work/inquiry.hpp"

namespace linden {

/// As in the picture.
inline constexpr ImU32 litInk = shade(0xffa726);
inline constexpr ImU32 pickedInk = shade(0xff5ca8);

/// The picked thing and its ancestors, latest first, in the current scroller. A click on one chooses it.
void showLineage(Inquiry& inquiry);

/// Whether a line of the finding's text belongs to what wrote the chosen ancestor: its rule, or else its meaning and
/// the rule that wrote the symbol meant.
bool isMakerLine(const Finding& finding, int line);

/// `F(2), from line 7`
std::string summaryOf(const Finding& finding);

} // namespace linden
