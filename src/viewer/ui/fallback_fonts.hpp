#pragma once

#include "viewer/platform/system_fonts.hpp"
#include "viewer/ui/imgui.hpp"

#include <map>
#include <set>
#include <string_view>
#include <vector>

namespace linden {

/// Glyphs from the system's fonts for the characters that the embedded ones lack. The atlas takes only those that
/// were drawn, since all of Chinese would not fit in it.
class FallbackFonts {
public:
    /// Call with any text that may be a user's, before drawing it.
    void request(std::string_view text);
    /// Finds fonts for the characters requested since the last call. Returns whether the atlas must be built again.
    bool resolve();
    /// Adds them to the font that the atlas was last given.
    void mergeInto(ImFontAtlas& atlas, float pixels) const;

private:
    struct Source {
        /// Empty if the file is of no use.
        std::string bytes;
        /// Pairs of first and last, and then a zero.
        std::vector<ImWchar> ranges{0};
    };

    std::set<ImWchar> seen_;
    std::vector<ImWchar> requested_;
    std::map<SystemFont, Source> sources_;
};

} // namespace linden
