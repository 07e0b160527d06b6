// Where a user's things go, by the freedesktop.org conventions. None of these need exist yet.
#pragma once

#include <filesystem>

namespace linden {

struct UserFolders {
    std::filesystem::path home;
    std::filesystem::path pictures;
    /// Linden's own folders.
    std::filesystem::path config;
    std::filesystem::path state;
};

UserFolders userFolders();

/// The folder that `user-dirs.dirs` in `configFolder` names for pictures, else `Pictures` in `home`.
std::filesystem::path picturesFolder(const std::filesystem::path& home, const std::filesystem::path& configFolder);

} // namespace linden
