#include "base/model_files.hpp"

#include "base/ascii.hpp"
#include "base/files.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <mutex>
#include <set>

namespace linden {
namespace {

namespace fs = std::filesystem;

constexpr const char* outOfReach = "is outside the model's folder, and a model reads only files in that folder or "
                                   "below; copy it there, or pick it with --set or in the viewer";

std::string besideName(std::string_view owner, std::string_view name) {
    return normalName((fs::path(owner).parent_path() / name).string());
}

/// A name must fit on its line of the text, and an arrow would make that line a rule.
std::string writableName(std::string name) {
    for (const std::string_view arrow : {"->", "=>", "→"}) {
        for (std::size_t at = 0; (at = name.find(arrow)) != std::string::npos;) {
            name.replace(at, arrow.size(), 1, '_');
        }
    }
    std::ranges::replace_if(
        name, [](char c) { return static_cast<unsigned char>(c) < ' '; }, '_');
    return name;
}

void checkFileSize(std::uint64_t size, std::size_t limit) {
    if (size > limit) {
        throw FileFault(fmt::format("is larger than {} MiB; make it smaller", limit >> 20U));
    }
}

/// Reading a pipe or a device could wait for ever.
SharedBytes readRegularFile(const std::string& path, std::size_t limit) {
    std::error_code failure;
    const fs::file_type type = fs::status(path, failure).type();
    if (type == fs::file_type::not_found) {
        throw FileFault("was not found; its path starts from the folder of the model's file");
    }
    if (type != fs::file_type::regular) {
        throw FileFault(failure ? "cannot be read: " + failure.message() : "is not an ordinary file");
    }
    checkFileSize(diskStampOf(path).size, limit);
    try {
        auto bytes = std::make_shared<const std::string>(readFile(path, limit + 1));
        checkFileSize(bytes->size(), limit);
        return bytes;
    } catch (const FileError& error) {
        throw FileFault("cannot be read: " + error.cause().message());
    }
}

/// Those below a folder, by their names from there.
EmbeddedFiles embeddedBelow(const EmbeddedFiles& files, const std::string& folder) {
    const std::string prefix = folder.empty() ? "" : folder + '/';
    EmbeddedFiles below;
    for (const auto& [name, bytes] : files) {
        if (name.starts_with(prefix)) {
            below[name.substr(prefix.size())] = bytes;
        }
    }
    return below;
}

} // namespace

std::string normalName(std::string_view name) {
    std::string normal = fs::path(name).lexically_normal().string();
    if (normal.size() > 1 && normal.ends_with('/')) {
        normal.pop_back();
    }
    return normal == "." ? "" : normal;
}

bool isDownwardPath(std::string_view name) {
    return !name.starts_with('/') && name != ".." && !name.starts_with("../") &&
           name.find('\0') == std::string_view::npos && normalName(name) == name;
}

std::optional<std::string> pathWithin(const std::string& folder, const std::string& path) {
    std::error_code folderFailure;
    std::error_code pathFailure;
    const fs::path root = fs::canonical(folder, folderFailure);
    const fs::path target = fs::weakly_canonical(fs::absolute(path, pathFailure), pathFailure);
    if (folder.empty() || folderFailure || pathFailure) {
        return std::nullopt;
    }
    std::string way = normalName(target.lexically_relative(root).string());
    return isDownwardPath(way) ? std::optional(std::move(way)) : std::nullopt;
}

DiskStamp diskStampOf(const std::string& path) {
    std::error_code timeFailure;
    std::error_code sizeFailure;
    const DiskStamp stamp{fs::last_write_time(path, timeFailure).time_since_epoch().count(),
                          fs::file_size(path, sizeFailure)};
    return timeFailure || sizeFailure ? DiskStamp{} : stamp;
}

FileAccess accessFromFile(const std::string& path) {
    return {.folder = fs::absolute(path).parent_path().string(), .fileName = fs::path(path).filename().string()};
}

std::string FileAccess::pick(const std::string& path) {
    const fs::path chosen = fs::absolute(path);
    if (const auto way = pathWithin(folder, chosen);
        way && writableName(*way) == *way && !picked.contains(*way) && !embedded.contains(*way)) {
        return *way;
    }
    for (const auto& [name, earlier] : picked) {
        if (earlier == chosen) {
            return name;
        }
    }
    const std::string stem = writableName(chosen.stem().string());
    // An OBJ gets a folder of its own, for the materials and textures that come with it.
    const std::string extension = chosen.extension().string();
    const bool ownFolder = lowerCase(extension) == ".obj";
    std::vector<std::string> taken = ModelFiles(*this).list();
    for (int number = 1;; ++number) {
        const std::string first = stem + (number > 1 ? fmt::format("-{}", number) : "") + (ownFolder ? "" : extension);
        if (std::ranges::find(taken, first) == taken.end() && isDownwardPath(first)) {
            std::string name = ownFolder ? fmt::format("{}/{}{}", first, stem, extension) : first;
            picked[name] = chosen.string();
            return name;
        }
    }
}

struct ModelFiles::Record {
    std::mutex mutex;
    std::vector<FileRead> reads;
};

ModelFiles::ModelFiles(FileAccess access)
    : access_(std::make_shared<const FileAccess>(std::move(access))), record_(std::make_shared<Record>()) {}

void ModelFiles::note(FileRead read) const {
    if (!nameInHost_.empty()) {
        read.name = besideName(nameInHost_, read.name);
        read.namedBy = nameInHost_;
    }
    const std::scoped_lock lock(record_->mutex);
    std::erase_if(record_->reads,
                  [&](const FileRead& other) { return other.name == read.name && other.namedBy == read.namedBy; });
    record_->reads.push_back(std::move(read));
}

std::vector<FileRead> ModelFiles::record() const {
    const std::scoped_lock lock(record_->mutex);
    return record_->reads;
}

SharedBytes ModelFiles::fetch(const std::string& name, const std::string& namedBy, const std::string& folder,
                              const std::string& pathInFolder, std::size_t limit) const {
    if (!isDownwardPath(pathInFolder)) {
        throw FileFault(pathInFolder.starts_with('/') ? "is an absolute path, and a model reads only files in its own "
                                                        "folder or below; give the path from there"
                                                      : outOfReach);
    }
    if (const auto own = held_.find(name); own != held_.end()) {
        checkFileSize(own->second->size(), limit);
        return own->second;
    }
    FileRead read{.name = name, .namedBy = namedBy};
    const auto picked = access_->picked.find(name);
    if (const auto held = access_->embedded.find(name);
        picked == access_->picked.end() && held != access_->embedded.end()) {
        checkFileSize(held->second->size(), limit);
        read.bytes = held->second;
        note(read);
        return read.bytes;
    }
    if (picked != access_->picked.end()) {
        read.path = picked->second;
    } else if (folder.empty()) {
        throw FileFault("cannot be found, since this model has no folder; save the model beside it, or pick it with "
                        "--set or in the viewer");
    } else {
        read.path = (fs::path(folder) / pathInFolder).string();
    }
    // Noted before it is read, so that the viewer sees a missing file arrive.
    read.stamp = diskStampOf(read.path);
    note(read);
    if (picked == access_->picked.end() && !pathWithin(folder, read.path)) {
        std::error_code failure;
        const bool exists = fs::exists(read.path, failure);
        throw FileFault(exists    ? std::string("is reached by a symbolic link, and ") + outOfReach
                        : failure ? "cannot be read: " + failure.message()
                                  : "was not found; its path starts from the folder of the model's file");
    }
    if (std::error_code ignored; picked != access_->picked.end() && !fs::exists(read.path, ignored)) {
        throw FileFault(fmt::format("was not found at {}", read.path));
    }
    if (std::error_code failure; picked == access_->picked.end() && !fs::exists(read.path, failure) && !failure) {
        // Windows ignores case, and puts backslashes between folders.
        std::string spelling = name;
        std::ranges::replace(spelling, '\\', '/');
        if (const auto other = findIgnoringCase(spelling); other && *other != name) {
            throw FileFault(fmt::format("was not found; did you mean '{}'?", *other));
        }
    }
    read.bytes = readRegularFile(read.path, limit);
    note(read);
    return read.bytes;
}

SharedBytes ModelFiles::read(std::string_view name, std::size_t limit) const {
    const std::string normal = normalName(name);
    return fetch(normal, normal, access_->folder, normal, limit);
}

SharedBytes ModelFiles::readBeside(std::string_view owner, std::string_view name, std::size_t limit) const {
    const std::string namedBy = normalName(owner);
    const std::string normal = besideName(namedBy, name);
    if (const auto picked = access_->picked.find(namedBy); picked != access_->picked.end()) {
        return fetch(normal, namedBy, fs::path(picked->second).parent_path().string(), normalName(name), limit);
    }
    return fetch(normal, namedBy, access_->folder, normal, limit);
}

std::vector<std::string> ModelFiles::list(std::string_view folder) const {
    const std::string normal = normalName(folder);
    if (!isDownwardPath(normal)) {
        return {};
    }
    std::set<std::string> names;
    const std::string prefix = normal.empty() ? "" : normal + '/';
    const auto addFirstParts = [&](const auto& byName) {
        for (const auto& [name, unused] : byName) {
            if (name.starts_with(prefix)) {
                names.insert(name.substr(prefix.size(), name.find('/', prefix.size()) - prefix.size()));
            }
        }
    };
    addFirstParts(access_->picked);
    addFirstParts(access_->embedded);
    if (const fs::path path = fs::path(access_->folder) / normal; pathWithin(access_->folder, path)) {
        std::error_code failure;
        for (fs::directory_iterator entry(path, failure), end; !failure && entry != end; entry.increment(failure)) {
            names.insert(entry->path().filename().string());
        }
    }
    return {names.begin(), names.end()};
}

std::optional<std::string> ModelFiles::findIgnoringCase(std::string_view name) const {
    fs::path found;
    for (const fs::path& part : fs::path(normalName(name))) {
        const std::vector<std::string> names = list(found.string());
        auto match = std::ranges::find(names, part.string());
        if (match == names.end()) {
            match = std::ranges::find(names, lowerCase(part.string()),
                                      [](const std::string& other) { return lowerCase(other); });
        }
        if (match == names.end()) {
            return std::nullopt;
        }
        found /= *match;
    }
    return found.empty() ? std::nullopt : std::optional(found.string());
}

std::optional<ModelFiles::OtherModel> ModelFiles::readModel(std::string_view name, std::size_t limit) const {
    FileRead read{.name = normalName(name), .namedBy = normalName(name)};
    fs::path path = fs::path(access_->folder) / name;
    std::error_code ignored;
    if (access_->screenshot && !fs::is_regular_file(path, ignored) && fs::is_regular_file(name, ignored)) {
        // The viewer has always sought a screenshot's mix in the working folder.
        path = name;
    }
    if (const auto held = access_->embedded.find(read.name); held != access_->embedded.end()) {
        read.bytes = held->second;
    } else {
        read.path = fs::absolute(path, ignored).string();
        read.stamp = diskStampOf(read.path);
        note(read);
        if (!fs::is_regular_file(path, ignored)) {
            return std::nullopt;
        }
        read.bytes = std::make_shared<const std::string>(readFile(path, limit));
    }
    note(read);
    // An embedded model has no folder of its own on disk, and must not get one outside its host's through a link.
    const bool hasFolder = !read.path.empty() || pathWithin(access_->folder, path.parent_path());
    OtherModel other{read.bytes,
                     ModelFiles({.folder = hasFolder ? accessFromFile(path.string()).folder : "",
                                 .embedded = embeddedBelow(access_->embedded, fs::path(read.name).parent_path())})};
    other.files.record_ = record_;
    other.files.nameInHost_ = read.name;
    return other;
}

ModelFiles ModelFiles::holding(EmbeddedFiles files) const {
    ModelFiles more = *this;
    more.held_ = std::move(files);
    return more;
}

} // namespace linden
