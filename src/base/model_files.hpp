// The one way from a name in a model's text to the bytes of a file. A model comes from anyone, so it may read only its
// own folder and below, what the user picked, and what its screenshot holds.
#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace linden {

using SharedBytes = std::shared_ptr<const std::string>;
/// By names that `isDownwardPath` accepts.
using EmbeddedFiles = std::map<std::string, SharedBytes>;

/// Where one model's files may come from. A name is sought among the picked, then the embedded, then in the folder.
struct FileAccess {
    /// That of the model's own file. Empty if it has none, as a preset or pasted text.
    std::string folder;
    /// From a name in the text to the absolute path of a file that the user chose.
    std::map<std::string, std::string> picked;
    EmbeddedFiles embedded;
    /// Whether the model is a screenshot's.
    bool screenshot = false;
    /// The absolute path of the file that held `embedded`, if that is known.
    std::string embeddedIn;
    /// That of the model's own file, by which a cpfg model finds its view.
    std::string fileName;

    /// Lets the model read a file that the user chose, and returns the name to write for it, which tells nothing of
    /// where the file lies unless that is in the model's folder.
    std::string pick(const std::string& path);
};

/// The access of a model that was read from this path.
FileAccess accessFromFile(const std::string& path);

/// What tells that a file on disk has changed. All zero if it is not there.
struct DiskStamp {
    std::int64_t modified = 0;
    std::uint64_t size = 0;

    bool operator==(const DiskStamp&) const = default;
};

DiskStamp diskStampOf(const std::string& path);

/// A file that a model asked for.
struct FileRead {
    /// From the model's folder, with no needless `.` or `..`.
    std::string name;
    /// The name in the model's text that led here: this file's own, or that of the file which names it.
    std::string namedBy;
    /// Null if it could not be read.
    SharedBytes bytes;
    /// Where it was sought on disk; empty for an embedded file.
    std::string path;
    DiskStamp stamp;
};

/// Why a named file cannot be used, as the rest of a sentence that starts with its name: "was not found; ...".
struct FileFault : std::runtime_error {
    using std::runtime_error::runtime_error;
};

/// Reads a model's files, and records them for screenshots and for reloading. Make one for each build. Copies share the
/// record, and any thread may use them.
class ModelFiles {
public:
    /// With no access, every read fails.
    ModelFiles() : ModelFiles(FileAccess{}) {}
    explicit ModelFiles(FileAccess access);

    /// Throws FileFault for a file that is missing, unreadable, over `limit` bytes, or out of the model's reach.
    [[nodiscard]] SharedBytes read(std::string_view name, std::size_t limit) const;
    /// As `read`, for a file that the file `owner` names from its own folder, as an OBJ does its materials.
    [[nodiscard]] SharedBytes readBeside(std::string_view owner, std::string_view name, std::size_t limit) const;

    /// The sorted names of the files and folders directly in a folder; "" is the model's. Empty if it is out of reach.
    [[nodiscard]] std::vector<std::string> list(std::string_view folder = "") const;
    /// The name as it is spelled on disk, if there is one that differs at most in case. An exact match wins.
    [[nodiscard]] std::optional<std::string> findIgnoringCase(std::string_view name) const;

    struct OtherModel;
    /// For `forest mix`, whose paths may lead anywhere, and start from the working folder if the model has none. Empty
    /// if there is no such file. At most `limit` bytes are read. Throws FileError.
    [[nodiscard]] std::optional<OtherModel> readModel(std::string_view name, std::size_t limit) const;

    /// For a screenshot in a mix: these files, and before them those that it holds, which need no record.
    [[nodiscard]] ModelFiles holding(EmbeddedFiles files) const;

    [[nodiscard]] const FileAccess& access() const { return *access_; }
    /// All that was asked for so far, once each.
    [[nodiscard]] std::vector<FileRead> record() const;

private:
    struct Record;

    [[nodiscard]] SharedBytes fetch(const std::string& name, const std::string& namedBy, const std::string& folder,
                                    const std::string& pathInFolder, std::size_t limit) const;
    void note(FileRead read) const;

    std::shared_ptr<const FileAccess> access_;
    std::shared_ptr<Record> record_;
    /// If these are the files of a model in another's mix, its name there.
    std::string nameInHost_;
    EmbeddedFiles held_;
};

struct ModelFiles::OtherModel {
    SharedBytes bytes;
    /// Confined to that model's own folder, and recorded with its host's.
    ModelFiles files;
};

/// A name without its needless `.` and `..`.
std::string normalName(std::string_view name);
/// Whether a name in that form is relative, and stays in the folder that it starts from.
bool isDownwardPath(std::string_view name);
/// The way from a folder to a path in or below it, with the symbolic links of both resolved.
std::optional<std::string> pathWithin(const std::string& folder, const std::string& path);

} // namespace linden
