#include "viewer/platform/user_folders.hpp"

#include <pwd.h>
#include <unistd.h>

#include <cstdlib>
#include <fstream>

namespace linden {
namespace {

namespace fs = std::filesystem;

/// A relative path is passed over, since it would scatter files over whichever folders the program is started in.
fs::path folderFromEnvironment(const char* variable, const fs::path& otherwise) {
    const char* const value = std::getenv(variable);
    return value != nullptr && *value == '/' ? value : otherwise;
}

} // namespace

UserFolders userFolders() {
    const passwd* account = ::getpwuid(::getuid());
    const fs::path home = folderFromEnvironment("HOME", account != nullptr ? account->pw_dir : "/nonexistent");
    const fs::path config = folderFromEnvironment("XDG_CONFIG_HOME", home / ".config");
    return {.home = home,
            .pictures = picturesFolder(home, config),
            .config = config / "linden",
            .state = folderFromEnvironment("XDG_STATE_HOME", home / ".local/state") / "linden"};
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

} // namespace linden
