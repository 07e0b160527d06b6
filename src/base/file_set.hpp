// Files that belong together, such as a mesh and its textures.
#pragma once

#include "base/files.hpp"

#include <vector>

namespace linden {

struct FileToWrite {
    std::filesystem::path path;
    ByteSource source;
};

/// As `writeFile` for each, but none takes its name until all are on the disk.
void writeFiles(const std::vector<FileToWrite>& files);

} // namespace linden
