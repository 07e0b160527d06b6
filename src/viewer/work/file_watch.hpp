#pragma once

#include "base/model_files.hpp"

#include <span>
#include <string>
#include <vector>

namespace linden {

/// Notices when the files that a model names change on disk.
class FileWatch {
public:
    void watch(std::span<const FileRead> reads);
    [[nodiscard]] bool watching() const { return !files_.empty(); }

    /// True once for each change. The change must hold for two calls, so that a file is not read half written.
    bool changed();

private:
    struct Watched {
        std::string path;
        DiskStamp read;
        DiskStamp seen;
    };
    std::vector<Watched> files_;
};

} // namespace linden
