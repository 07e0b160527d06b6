#include "viewer/ui/fallback_fonts.hpp"

#include "base/files.hpp"
#include "viewer/ui/theme.hpp"

#include <ft2build.h>
#include <imgui_freetype.h>
#include <imgui_internal.h>

#include <utility>
#include FT_FREETYPE_H

namespace linden {
namespace {

/// Bounds the atlas.
constexpr std::size_t mostFallbackGlyphs = 4000;

/// Empty for a font that FreeType cannot read, since that would fail the whole atlas.
std::string readSystemFont(const SystemFont& font) {
    std::string bytes;
    try {
        bytes = readFile(font.file, std::size_t{128} << 20U);
    } catch (const FileError&) {
        return {};
    }
    FT_Library library = nullptr;
    FT_Face face = nullptr;
    const bool readable = FT_Init_FreeType(&library) == 0 &&
                          FT_New_Memory_Face(library, reinterpret_cast<const FT_Byte*>(bytes.data()),
                                             static_cast<FT_Long>(bytes.size()), font.face, &face) == 0 &&
                          FT_Select_Charmap(face, FT_ENCODING_UNICODE) == 0;
    FT_Done_FreeType(library);
    return readable ? bytes : std::string();
}

} // namespace

void FallbackFonts::request(std::string_view text) {
    const char* end = text.data() + text.size();
    for (const char* next = text.data(); next < end;) {
        unsigned code = static_cast<unsigned char>(*next);
        next += code < 0x80 ? 1 : std::max(ImTextCharFromUtf8(&code, next, end), 1);
        const auto character = static_cast<ImWchar>(code);
        const auto lacks = [&](Font font) { return fontOf(font)->FindGlyphNoFallback(character) == nullptr; };
        if (code > 0xa0 && (lacks(Font::Text) || lacks(Font::Code)) && seen_.size() < mostFallbackGlyphs &&
            seen_.insert(character).second) {
            requested_.push_back(character);
        }
    }
}

bool FallbackFonts::resolve() {
    bool found = false;
    for (const ImWchar character : std::exchange(requested_, {})) {
        if (const std::optional<SystemFont> font = systemFontFor(character)) {
            const auto [entry, isNew] = sources_.try_emplace(*font);
            Source& source = entry->second;
            if (isNew) {
                source.bytes = readSystemFont(*font);
            }
            source.ranges.insert(source.ranges.begin(), {character, character});
            found |= !source.bytes.empty();
        }
    }
    return found;
}

void FallbackFonts::mergeInto(ImFontAtlas& atlas, float pixels) const {
    for (const auto& [font, source] : sources_) {
        if (!source.bytes.empty()) {
            ImFontConfig config;
            config.MergeMode = true;
            config.FontNo = font.face;
            config.FontDataOwnedByAtlas = false;
            config.FontBuilderFlags = ImGuiFreeTypeBuilderFlags_LightHinting;
            atlas.AddFontFromMemoryTTF(const_cast<char*>(source.bytes.data()), static_cast<int>(source.bytes.size()),
                                       pixels, &config, source.ranges.data());
        }
    }
}

} // namespace linden
