#include "viewer/screenshot_files.hpp"

#include "base/files.hpp"

#include <fmt/core.h>

#include <cctype>
#include <cstdlib>
#include <fstream>

namespace linden {
namespace {

namespace fs = std::filesystem;

fs::path folderFromEnvironment(const char* variable, const fs::path& otherwise) {
    const char* const value = std::getenv(variable);
    return value != nullptr && *value != '\0' ? value : otherwise;
}

} // namespace

std::string screenshotName(std::string_view modelName, std::uint64_t seed) {
    constexpr std::size_t longest = 100;
    std::string stem;
    for (const char letter : modelName) {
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
    return fmt::format("{}-seed{}.png", stem.empty() ? "model" : stem, seed);
}

fs::path saveScreenshot(const fs::path& folder, std::string_view modelName, std::uint64_t seed, std::string_view png) {
    std::error_code cause;
    fs::create_directories(folder, cause);
    if (cause) {
        throw FileError("make the folder", folder, cause);
    }
    return fs::weakly_canonical(writeNewFile(folder / screenshotName(modelName, seed), png));
}

fs::path picturesFolder(const fs::path& home, const fs::path& configFolder) {
    constexpr std::string_view opening = "XDG_PICTURES_DIR=\"";
    constexpr std::string_view homeVariable = "$HOME";
    std::ifstream file(configFolder / "user-dirs.dirs");
    for (std::string line; std::getline(file, line);) {
        if (!line.starts_with(opening)) {
            continue;
        }
        std::string folder;
        for (std::size_t i = opening.size(); i < line.size() && line[i] != '"'; ++i) {
            folder += line[i] == '\\' && i + 1 < line.size() ? line[++i] : line[i];
        }
        if (folder.starts_with(homeVariable)) {
            return home / fs::path(folder.substr(homeVariable.size())).relative_path();
        }
        if (folder.starts_with('/')) {
            return folder;
        }
    }
    return home / "Pictures";
}

fs::path picturesFolder() {
    const fs::path home = folderFromEnvironment("HOME", ".");
    return picturesFolder(home, folderFromEnvironment("XDG_CONFIG_HOME", home / ".config"));
}

} // namespace linden
