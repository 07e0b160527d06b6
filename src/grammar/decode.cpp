#include "grammar/decode.hpp"

#include "grammar/diagnostic.hpp"
#include "grammar/utf8.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

namespace linden {
namespace {

using namespace std::string_view_literals;

struct WideEncoding {
    std::string_view byteOrderMark;
    std::size_t unitBytes;
    bool bigEndian;
};

// UTF-32 comes first, as its little-endian mark starts with that of UTF-16.
constexpr std::array wideEncodings{WideEncoding{"\xff\xfe\0\0"sv, 4, false}, WideEncoding{"\0\0\xfe\xff"sv, 4, true},
                                   WideEncoding{"\xff\xfe"sv, 2, false}, WideEncoding{"\xfe\xff"sv, 2, true}};

char32_t unitAt(std::string_view bytes, std::size_t offset, const WideEncoding& encoding) {
    char32_t unit = 0;
    for (std::size_t i = 0; i < encoding.unitBytes; ++i) {
        unit = unit << 8U |
               static_cast<unsigned char>(bytes[offset + (encoding.bigEndian ? i : encoding.unitBytes - 1 - i)]);
    }
    return unit;
}

/// Without a mark, wide text shows itself by being mostly ASCII.
bool looksWide(std::string_view bytes, const WideEncoding& encoding) {
    const std::size_t units = std::min<std::size_t>(bytes.size() / encoding.unitBytes, 1024);
    std::size_t ascii = 0;
    for (std::size_t i = 0; i < units; ++i) {
        const char32_t unit = unitAt(bytes, i * encoding.unitBytes, encoding);
        ascii += unit > 0 && unit < 0x80 ? 1 : 0;
    }
    return units > 1 && ascii * 2 > units;
}

std::u32string decodeWide(std::string_view bytes, const WideEncoding& encoding) {
    std::u32string text;
    for (std::size_t offset = 0; offset + encoding.unitBytes <= bytes.size(); offset += encoding.unitBytes) {
        const char32_t unit = unitAt(bytes, offset, encoding);
        if (unit >> 10U == 0x37 && !text.empty() && text.back() >> 10U == 0x36) {
            text.back() = 0x10000 + ((text.back() & 0x3ffU) << 10U | (unit & 0x3ffU));
        } else {
            text += unit;
        }
    }
    if (bytes.size() % encoding.unitBytes != 0) {
        text += char32_t{0xd800}; // Half a character, which is reported at its place.
    }
    return text;
}

/// UTF-8, with each byte that is not UTF-8 read as Windows-1252. A file that was edited in both reads whole.
std::u32string decodeNarrow(std::string_view bytes) {
    constexpr std::u32string_view from0x80 = U"€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";
    std::u32string text;
    while (!bytes.empty()) {
        const Utf8Character character = firstCharacter(bytes);
        const auto byte = static_cast<unsigned char>(bytes.front());
        text += character.valid ? character.code : byte < 0xa0 ? from0x80[byte - 0x80] : byte;
        bytes.remove_prefix(character.bytes);
    }
    return text;
}

std::u32string decodeCharacters(std::string_view bytes) {
    for (const WideEncoding& encoding : wideEncodings) {
        if (bytes.starts_with(encoding.byteOrderMark)) {
            return decodeWide(bytes, encoding);
        }
    }
    for (const WideEncoding& encoding : wideEncodings) {
        if (looksWide(bytes, encoding)) {
            return decodeWide(bytes, encoding);
        }
    }
    return decodeNarrow(bytes);
}

bool endsLine(char32_t code) {
    return (code >= '\n' && code <= '\r') || code == 0x85 || code == 0x2028 || code == 0x2029;
}

} // namespace

std::string decodeText(std::string_view bytes) {
    if (bytes.size() > maxFileBytes) {
        throw ModelError({}, fmt::format("this file is larger than the {} MiB that a model may have; let rules "
                                         "make the long word",
                                         maxFileBytes >> 20U));
    }
    if (bytes.starts_with("{\\rtf")) {
        throw ModelError({}, "this file is rich text (RTF); save it as plain text");
    }
    const std::u32string characters = decodeCharacters(bytes);
    std::u32string_view rest = characters;
    if (rest.starts_with(0xfeff)) {
        rest.remove_prefix(1);
    }
    if (rest.ends_with(0x1a)) {
        rest.remove_suffix(1); // DOS editors end a file with Ctrl-Z.
    }

    std::string text;
    Location place;
    for (std::size_t i = 0; i < rest.size(); ++i) {
        const char32_t code = rest[i];
        if (endsLine(code)) {
            i += rest.substr(i).starts_with(U"\r\n") ? 1 : 0;
            text += '\n';
            place = {place.line + 1, 1};
        } else if (code == 0x1b && rest.substr(i + 1).starts_with('[')) {
            throw ModelError(place,
                             "this is a terminal's colour code; remove such codes, or copy the text from the screen");
        } else if ((code < ' ' && code != '\t') || code == 0x7f) {
            throw ModelError(place, fmt::format("this is not a text file (it holds the control code {:#04x}); a "
                                                "model is plain text with a line such as 'axiom: F'",
                                                static_cast<unsigned>(code)));
        } else if (code > 0x10ffff || (code >= 0xd800 && code <= 0xdfff)) {
            throw ModelError(place, "this character is damaged or cut short; save the file again as UTF-8");
        } else {
            appendUtf8(text, code);
            ++place.column;
        }
    }
    return text;
}

} // namespace linden
