#include "base/files.hpp"

#include "base/file_set.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <cerrno>
#include <csignal>
#include <cstdio>
#include <deque>
#include <utility>

namespace linden {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void fail(std::string_view action, const fs::path& path, int cause = errno) {
    throw FileError(action, path, {cause, std::generic_category()});
}

class Descriptor {
public:
    explicit Descriptor(int number) : number_(number) {}
    ~Descriptor() { close(); }
    Descriptor(const Descriptor&) = delete;
    Descriptor& operator=(const Descriptor&) = delete;

    [[nodiscard]] int number() const { return number_; }
    bool close() { return number_ < 0 || ::close(std::exchange(number_, -1)) == 0; }

private:
    int number_;
};

std::string readAll(int descriptor, const fs::path& path, std::size_t limit) {
    std::string bytes;
    std::array<char, 1U << 16U> buffer{};
    while (bytes.size() < limit) {
        const ssize_t count = ::read(descriptor, buffer.data(), std::min(buffer.size(), limit - bytes.size()));
        if (count == 0) {
            break;
        }
        if (count > 0) {
            bytes.append(buffer.data(), static_cast<std::size_t>(count));
        } else if (errno != EINTR) {
            fail("read", path);
        }
    }
    return bytes;
}

void writeAll(int descriptor, const fs::path& path, std::string_view bytes) {
    while (!bytes.empty()) {
        const ssize_t count = ::write(descriptor, bytes.data(), bytes.size());
        if (count >= 0) {
            bytes.remove_prefix(static_cast<std::size_t>(count));
        } else if (errno != EINTR) {
            fail("write", path);
        }
    }
}

ByteSink sinkInto(int descriptor, const fs::path& path) {
    return [descriptor, &path](std::string_view bytes) { writeAll(descriptor, path, bytes); };
}

/// While it lives, a signal that ends the program removes the file first.
class RemovalOnSignal {
public:
    explicit RemovalOnSignal(const fs::path& path) {
        // The last three are how a graphics driver may end when memory runs out.
        for (const int signal : {SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGXFSZ, SIGSEGV, SIGBUS, SIGABRT}) {
            struct sigaction current {};
            sigaction(signal, nullptr, &current);
            if (current.sa_handler == SIG_DFL) {
                std::signal(signal, removeAndEnd);
            }
        }
        for (Slot& slot : pathsToRemove) {
            if (const char* vacant = nullptr; slot.compare_exchange_strong(vacant, path.c_str())) {
                slot_ = &slot;
                break;
            }
        }
    }
    ~RemovalOnSignal() {
        if (slot_ != nullptr) {
            *slot_ = nullptr;
        }
    }
    RemovalOnSignal(const RemovalOnSignal&) = delete;
    RemovalOnSignal& operator=(const RemovalOnSignal&) = delete;

private:
    using Slot = std::atomic<const char*>;

    static void removeAndEnd(int signal) {
        for (const Slot& slot : pathsToRemove) {
            if (const char* path = slot) {
                ::unlink(path);
            }
        }
        std::signal(signal, SIG_DFL);
        std::raise(signal);
    }

    // A handler takes no argument of ours and may take no lock, so each file being written claims one of these.
    static inline std::array<Slot, 1024> pathsToRemove{};
    Slot* slot_ = nullptr;
};

fs::path folderOf(const fs::path& path) {
    return path.has_parent_path() ? path.parent_path() : ".";
}

/// A hidden file beside the target, which is gone at the end of its scope unless it was renamed.
class TemporaryFile {
public:
    explicit TemporaryFile(const fs::path& target)
        : path_(folderOf(target) / fmt::format(".linden-{}-{}.tmp", ::getpid(), ++count)), removal_(path_) {}
    ~TemporaryFile() { ::unlink(path_.c_str()); }
    TemporaryFile(const TemporaryFile&) = delete;
    TemporaryFile& operator=(const TemporaryFile&) = delete;

    /// Errors blame `named`, the path that the user knows.
    void write(const ByteSource& source, const fs::path& named) const {
        ::unlink(path_.c_str());
        Descriptor file(::open(path_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666));
        if (file.number() < 0) {
            fail("write", named);
        }
        source(sinkInto(file.number(), named));
        if ((::fsync(file.number()) != 0 && errno != EINVAL) || !file.close()) {
            fail("write", named);
        }
    }
    [[nodiscard]] const char* path() const { return path_.c_str(); }

private:
    static inline std::atomic<unsigned> count = 0;
    fs::path path_;
    RemovalOnSignal removal_;
};

/// Unlike fs::canonical, this follows a link whose target does not exist yet.
fs::path followLinks(const fs::path& path) {
    constexpr int mostLinks = 40;
    fs::path target = path;
    for (int link = 0; link < mostLinks; ++link) {
        std::error_code notALink;
        const fs::path next = fs::read_symlink(target, notALink);
        if (notALink) {
            return target;
        }
        target = target.parent_path() / next;
    }
    fail("write", path, ELOOP);
}

bool isStandardOutput(const struct stat& file) {
    struct stat output {};
    return ::fstat(STDOUT_FILENO, &output) == 0 && output.st_dev == file.st_dev && output.st_ino == file.st_ino;
}

/// Gives the file that name unless it is taken, even by another process at the same moment.
bool claimName(const TemporaryFile& temporary, const fs::path& path) {
    if (::link(temporary.path(), path.c_str()) == 0) {
        return true;
    }
    if (errno != EEXIST) {
        // FAT and some network drives have no hard links, so reserve the name and move in.
        const Descriptor reservation(::open(path.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666));
        if (reservation.number() >= 0 && std::rename(temporary.path(), path.c_str()) == 0) {
            return true;
        }
        if (const int cause = errno; cause != EEXIST) {
            if (reservation.number() >= 0) {
                ::unlink(path.c_str());
            }
            fail("write", path, cause);
        }
    }
    return false;
}

} // namespace

FileError::FileError(std::string_view action, const fs::path& path, std::error_code cause)
    : std::runtime_error(fmt::format("cannot {} '{}': {}", action, path.string(), cause.message())), cause_(cause) {}

std::string readFile(const fs::path& path, std::size_t limit) {
    const Descriptor file(::open(path.c_str(), O_RDONLY | O_CLOEXEC));
    if (file.number() < 0) {
        fail("read", path);
    }
    return readAll(file.number(), path, limit);
}

std::string readStandardInput(std::size_t limit) {
    return readAll(STDIN_FILENO, "standard input", limit);
}

void checkWritable(const fs::path& path) {
    struct stat file {};
    if (::stat(path.c_str(), &file) == 0) {
        if (S_ISDIR(file.st_mode)) {
            fail("write", path, EISDIR);
        }
        if (isStandardOutput(file)) {
            return;
        }
        if (::access(path.c_str(), W_OK) != 0) {
            fail("write", path);
        }
        if (!S_ISREG(file.st_mode)) {
            return;
        }
    } else if (errno != ENOENT || path.empty()) {
        fail("write", path);
    }
    if (::access(folderOf(followLinks(path)).c_str(), W_OK | X_OK) != 0) {
        fail("write", path);
    }
}

void writeFile(const fs::path& path, std::string_view bytes) {
    writeFile(path, [bytes](const ByteSink& sink) { sink(bytes); });
}

void writeFile(const fs::path& path, const ByteSource& source) {
    writeFiles({{path, source}});
}

void writeFiles(const std::vector<FileToWrite>& files) {
    struct Replacement {
        fs::path named;
        fs::path target = followLinks(named);
        TemporaryFile temporary{target};

        explicit Replacement(fs::path path) : named(std::move(path)) {}
    };
    for (const FileToWrite& file : files) {
        checkWritable(file.path);
    }
    std::deque<Replacement> replacements;
    for (const auto& [path, source] : files) {
        struct stat old {};
        const bool exists = ::stat(path.c_str(), &old) == 0;
        if (exists && isStandardOutput(old)) {
            source(sinkInto(STDOUT_FILENO, path));
        } else if (exists && !S_ISREG(old.st_mode)) {
            const Descriptor device(::open(path.c_str(), O_WRONLY | O_CLOEXEC));
            if (device.number() < 0) {
                fail("write", path);
            }
            source(sinkInto(device.number(), path));
        } else {
            const TemporaryFile& temporary = replacements.emplace_back(path).temporary;
            temporary.write(source, path);
            if (exists) {
                // Some drives have no permissions, which is no reason to fail.
                ::chmod(temporary.path(), old.st_mode & 0777U);
            }
        }
    }
    // The first names the others, so it comes last.
    for (; !replacements.empty(); replacements.pop_back()) {
        if (const Replacement& last = replacements.back();
            std::rename(last.temporary.path(), last.target.c_str()) != 0) {
            fail("write", last.named);
        }
    }
}

fs::path writeNewFile(const fs::path& path, const ByteSource& source) {
    const TemporaryFile temporary(path);
    temporary.write(source, path);
    fs::path candidate = path;
    for (int number = 2; !claimName(temporary, candidate); ++number) {
        candidate.replace_filename(fmt::format("{}-{}{}", path.stem().string(), number, path.extension().string()));
    }
    return candidate;
}

void makeFolder(const fs::path& path) {
    std::error_code cause;
    fs::create_directories(path, cause);
    if (cause) {
        throw FileError("make the folder", path, cause);
    }
}

bool outputIsTerminal() {
    return ::isatty(STDOUT_FILENO) != 0;
}

bool errorsGoToTerminal() {
    return ::isatty(STDERR_FILENO) != 0;
}

void writeStandardOutput(std::string_view bytes) {
    writeAll(STDOUT_FILENO, "standard output", bytes);
}

} // namespace linden
