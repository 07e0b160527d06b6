#include "viewer/platform/system_fonts.hpp"

#include <fontconfig/fontconfig.h>

#include <memory>
#include <span>

namespace linden {
namespace {

/// Fontconfig's fonts, the best first. Reading its caches takes a moment, so it waits until a character is missing.
class SortedFonts {
public:
    SortedFonts() {
        const std::unique_ptr<FcPattern, decltype(&FcPatternDestroy)> wanted(
            FcNameParse(reinterpret_cast<const FcChar8*>("sans-serif")), FcPatternDestroy);
        if (config_ && wanted) {
            FcConfigSubstitute(config_.get(), wanted.get(), FcMatchPattern);
            FcDefaultSubstitute(wanted.get());
            FcResult result = FcResultMatch;
            fonts_.reset(FcFontSort(config_.get(), wanted.get(), FcFalse, nullptr, &result));
        }
    }

    [[nodiscard]] std::span<FcPattern* const> all() const {
        return fonts_ ? std::span(fonts_->fonts, static_cast<std::size_t>(fonts_->nfont)) : std::span<FcPattern*>();
    }

private:
    std::unique_ptr<FcConfig, decltype(&FcConfigDestroy)> config_{FcInitLoadConfigAndFonts(), FcConfigDestroy};
    std::unique_ptr<FcFontSet, decltype(&FcFontSetDestroy)> fonts_{nullptr, FcFontSetDestroy};
};

bool hasFlag(FcPattern* font, const char* name) {
    FcBool value = FcFalse;
    return FcPatternGetBool(font, name, 0, &value) == FcResultMatch && value == FcTrue;
}

} // namespace

std::optional<SystemFont> systemFontFor(char32_t character) {
    static const SortedFonts fonts;
    for (FcPattern* font : fonts.all()) {
        FcCharSet* characters = nullptr;
        FcChar8* file = nullptr;
        if (FcPatternGetCharSet(font, FC_CHARSET, 0, &characters) == FcResultMatch &&
            FcCharSetHasChar(characters, character) == FcTrue && hasFlag(font, FC_OUTLINE) &&
            !hasFlag(font, FC_COLOR) && FcPatternGetString(font, FC_FILE, 0, &file) == FcResultMatch) {
            SystemFont found{reinterpret_cast<const char*>(file)};
            FcPatternGetInteger(font, FC_INDEX, 0, &found.face);
            return found;
        }
    }
    return std::nullopt;
}

} // namespace linden
