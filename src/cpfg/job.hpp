// What every stage of reading and growing one cpfg model shares: its files, its messages and its limits.
#pragma once

#include "base/image.hpp"
#include "grammar/diagnostic.hpp"

#include <algorithm>
#include <cstdint>
#include <deque>
#include <functional>
#include <optional>
#include <stop_token>
#include <string>
#include <string_view>
#include <vector>

namespace linden::cpfg {

/// The only way out of this layer. Each function may be empty, for a model that has no folder.
struct FolderAccess {
    /// Empty for a missing file. Throws std::runtime_error for one that may not or cannot be read.
    std::function<std::optional<std::string>(const std::string& name)> read;
    /// The files directly in the folder.
    std::function<std::vector<std::string>()> list;
    std::function<Image(std::string_view bytes)> decodePng;
};

/// A model, and how to grow it.
struct CpfgRequest {
    std::string_view text;
    /// That of the `.l`, by which its view and colours are found.
    std::string fileName;
    FolderAccess folder;
    /// These win over `derivation length` and the view's angle.
    std::optional<int> steps;
    std::optional<double> angle;
    /// 1 gives cpfg's own random numbers.
    std::uint64_t seed = 1;
    /// The limit on work scales with it.
    std::uint64_t memoryLimit = std::uint64_t{1} << 30U;
    int threads = 0;
    std::stop_token stop;
};

/// Numbers the files of a Job. The model's own text is 0.
using FileId = std::uint32_t;

struct TextPlace {
    FileId file = 0;
    Location location;
};

class CpfgJob {
public:
    explicit CpfgJob(const CpfgRequest& request);

    [[nodiscard]] const CpfgRequest& request() const { return request_; }

    /// Reads a file of the folder that is named at `place`. Failing that, one whose name differs only in case.
    std::optional<FileId> find(std::string_view name, TextPlace place);
    /// The same, and warns if there is none.
    std::optional<FileId> open(std::string_view name, TextPlace place);
    [[nodiscard]] std::vector<std::string> fileNames() const;
    [[nodiscard]] std::string_view bytes(FileId file) const { return files_[file].bytes; }
    /// The place in the model's own text that leads to this one.
    [[nodiscard]] Location inMainText(TextPlace place) const;

    [[noreturn]] void fail(TextPlace place, const std::string& message) const;
    /// Each message is given once.
    void warn(TextPlace place, const std::string& message);
    [[nodiscard]] const std::vector<Diagnostic>& warnings() const { return warnings_; }

    /// Counts work, in units of about one instruction of the model's code. Throws ModelError and Cancelled.
    void spend(std::uint64_t units) {
        work_ += units;
        if (work_ >= nextCheck_) [[unlikely]] {
            checkWork();
        }
    }
    /// Counts memory that is kept to the end.
    void keep(std::uint64_t bytes) {
        kept_ += bytes;
        checkRoom(0);
    }
    /// Throws unless that much fits beside what is kept.
    void checkRoom(std::uint64_t bytes) const {
        // A growing vector holds up to three times its contents.
        if (3 * (kept_ + bytes) > request_.memoryLimit) [[unlikely]] {
            refuseSize();
        }
    }

    /// What is being carried out, for a message about a limit.
    TextPlace running;

private:
    struct File {
        std::string name;
        std::string bytes;
        TextPlace namedAt;
    };

    std::optional<FileId> read(const std::string& name, TextPlace place);
    [[nodiscard]] Diagnostic describe(Severity severity, TextPlace place, const std::string& message) const;
    void checkWork();
    [[noreturn]] void refuseSize() const;

    const CpfgRequest& request_;
    std::deque<File> files_;
    std::size_t lookups_ = 0;
    std::vector<Diagnostic> warnings_;
    std::uint64_t work_ = 0;
    std::uint64_t nextCheck_ = 0;
    std::uint64_t kept_ = 0;
};

/// Text from a file, short and plain enough for a message, in quotes.
std::string excerpt(std::string_view text);

/// Truncates as C does, but is defined for every number.
inline int toInt(double value) {
    constexpr double largest = 2147483647;
    return value >= -largest ? static_cast<int>(std::min(value, largest)) : (value < 0 ? -2147483647 : 0);
}

constexpr bool isDigit(char c) {
    return c >= '0' && c <= '9';
}
constexpr bool isLetter(char c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}
constexpr bool isNamePart(char c) {
    return isLetter(c) || isDigit(c) || c == '_';
}
constexpr bool isBlank(char c) {
    return c == ' ' || c == '\t' || c == '\r' || c == '\f' || c == '\v';
}

} // namespace linden::cpfg
