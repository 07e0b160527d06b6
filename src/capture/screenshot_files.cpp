#include "capture/screenshot_files.hpp"

#include <fmt/core.h>

#include <cctype>

namespace linden {
namespace {

/// `oak` for `oak-seed7` and for `oak-seed7-2`.
std::string_view withoutSeed(std::string_view name) {
    const auto strip = [](std::string_view text, std::string_view mark) {
        const std::string_view head = text.substr(0, text.find_last_not_of("0123456789") + 1);
        return head.size() < text.size() && head.ends_with(mark) ? head.substr(0, head.size() - mark.size()) : text;
    };
    const std::string_view unnumbered = strip(name, "-");
    const std::string_view bare = strip(unnumbered, "-seed");
    return bare.size() < unnumbered.size() ? withoutSeed(bare) : name;
}

} // namespace

std::string screenshotName(std::string_view modelName, std::uint64_t seed, PictureFormat format) {
    constexpr std::size_t longest = 100;
    std::string stem;
    for (const char letter : withoutSeed(modelName)) {
        const auto byte = static_cast<unsigned char>(letter);
        const bool continuesCharacter = (byte & 0xc0U) == 0x80U;
        if (stem.size() >= longest && !continuesCharacter) {
            break;
        }
        if (byte >= 0x80U || std::isalnum(byte) != 0 || letter == '_') {
            stem += letter;
        } else if (!stem.empty() && !stem.ends_with('-')) {
            stem += '-';
        }
    }
    if (stem.ends_with('-')) {
        stem.pop_back();
    }
    return fmt::format("{}-seed{}.{}", stem.empty() ? "model" : stem, seed,
                       format == PictureFormat::Jpeg ? "jpg" : "png");
}

std::filesystem::path saveScreenshot(const std::filesystem::path& folder, std::string_view modelName,
                                     std::uint64_t seed, PictureFormat format, const ByteSource& picture) {
    makeFolder(folder);
    return std::filesystem::weakly_canonical(writeNewFile(folder / screenshotName(modelName, seed, format), picture));
}

} // namespace linden
