// A cpfg model is a folder of files, which the `.l` finds beside it.
#pragma once

#include <filesystem>
#include <string_view>

namespace linden {

struct FileAccess;

/// For a folder, the cpfg model in it; any other path is returned as it is. Throws std::runtime_error.
std::filesystem::path modelFileAt(const std::filesystem::path& path);

/// Puts the files that the model reads into `folder`, unless they are there. Throws FileError, before it writes any,
/// if one would replace another file.
void copyCpfgFiles(std::string_view text, const FileAccess& access, const std::filesystem::path& folder);

} // namespace linden
