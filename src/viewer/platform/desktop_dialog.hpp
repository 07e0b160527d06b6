#pragma once

#include <filesystem>
#include <optional>
#include <stop_token>
#include <string>
#include <vector>

namespace linden {

struct FileRequest {
    std::string title;
    bool saving = false;
    std::filesystem::path folder;
    /// The name to suggest when saving.
    std::string name;
    /// Each with its dot. The first is added to a saved name that has none.
    std::vector<std::string> extensions;
};

/// Shows the desktop's dialog, through zenity or kdialog, and waits for it. Returns an empty path if the user
/// cancelled, and nothing if the desktop has no dialog that works.
std::optional<std::filesystem::path> askDesktopForFile(const FileRequest& request, const std::stop_token& stop);

} // namespace linden
