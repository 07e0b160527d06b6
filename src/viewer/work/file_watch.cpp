#include "viewer/work/file_watch.hpp"

#include <utility>

namespace linden {

void FileWatch::watch(std::span<const FileRead> reads) {
    files_.clear();
    for (const FileRead& read : reads) {
        if (!read.path.empty()) {
            files_.push_back({read.path, read.stamp, read.stamp});
        }
    }
}

bool FileWatch::changed() {
    bool any = false;
    for (Watched& file : files_) {
        const DiskStamp now = diskStampOf(file.path);
        any |= std::exchange(file.seen, now) == now && std::exchange(file.read, now) != now;
    }
    return any;
}

} // namespace linden
