#include "formats/portable_files.hpp"

#include "base/files.hpp"
#include "formats/cpfg_folder.hpp"
#include "formats/model_file.hpp"
#include "grammar/cpfg_text.hpp"
#include "grammar/edit.hpp"
#include "scene/files/image_file.hpp"
#include "scene/files/shape_file.hpp"
#include "scene/presets.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

namespace linden {
namespace {

namespace fs = std::filesystem;

/// From a name in the text, in its normal form, to that which replaces it.
using NewNames = std::map<std::string, std::string>;

std::vector<FileRead> readsNamedBy(std::span<const FileRead> reads, const std::string& name) {
    std::vector<FileRead> group;
    std::ranges::copy_if(reads, std::back_inserter(group),
                         [&](const FileRead& read) { return read.bytes && read.namedBy == name; });
    return group;
}

/// The files that the text itself names.
std::vector<FileRead> directReads(std::span<const FileRead> reads) {
    std::vector<FileRead> direct;
    std::ranges::copy_if(reads, std::back_inserter(direct),
                         [](const FileRead& read) { return read.bytes && read.name == read.namedBy; });
    return direct;
}

struct Relocation {
    NewNames names;
    EmbeddedFiles files;
};

/// Gives a mix file from outside the model's folder a name inside: its own, or, if that is taken or it has files of its
/// own, one in a new folder.
Relocation bringInside(std::span<const FileRead> reads) {
    Relocation moved;
    std::set<std::string> taken;
    for (const FileRead& read : reads) {
        if (read.bytes && isDownwardPath(read.namedBy)) {
            moved.files[read.name] = read.bytes;
            taken.insert(read.name.substr(0, read.name.find('/')));
        }
    }
    for (const FileRead& direct : directReads(reads)) {
        const fs::path old = direct.name;
        if (isDownwardPath(direct.name)) {
            moved.names[direct.name] = direct.name;
            continue;
        }
        const std::vector<FileRead> group = readsNamedBy(reads, direct.name);
        fs::path folder;
        if (group.size() > 1 || !taken.insert(old.filename()).second) {
            for (int number = 1; folder.empty() || !taken.insert(folder).second; ++number) {
                folder = fmt::format("mix-{}", number);
            }
        }
        moved.names[direct.name] = folder / old.filename();
        for (const FileRead& read : group) {
            moved.files[folder / fs::path(read.name).lexically_relative(old.parent_path())] = read.bytes;
        }
    }
    return moved;
}

/// Removes the largest files until the rest fit, and returns their names.
std::vector<std::string> dropExcess(EmbeddedFiles& files) {
    std::size_t total = 0;
    for (const auto& [name, bytes] : files) {
        total += bytes->size();
    }
    std::vector<std::string> dropped;
    while (total > maxEmbeddedBytes) {
        const auto largest = std::ranges::max_element(files, {}, [](const auto& file) { return file.second->size(); });
        total -= largest->second->size();
        dropped.push_back(largest->first);
        files.erase(largest);
    }
    return dropped;
}

void gatherInto(const ModelFiles& files, std::string_view text, bool withMix) {
    for (const FileName& written : fileNamesIn(text)) {
        const auto& [name, role] = written;
        try {
            if (role == FileRole::Shape) {
                readShapeFile(name, *files.read(name, maxShapeFileBytes),
                              [&, owner = name](const std::string& companion) {
                                  return files.readBeside(owner, companion, maxShapeFileBytes);
                              });
            } else if (role != FileRole::MixEntry) {
                std::ignore = files.read(name, maxImageFileBytes);
            } else if (const std::optional<MixFile> mixed = withMix ? loadMixFile(files, name) : std::nullopt) {
                gatherInto(mixed->files, mixed->text, false);
            }
        } catch (const std::runtime_error&) { // NOLINT(bugprone-empty-catch)
            // A text with mistakes must be saved all the same.
        }
    }
}

/// The name by which a model in `folder` reaches the very files of the group, if there is one.
std::optional<std::string> nameFrom(const fs::path& folder, const FileRead& direct, std::span<const FileRead> group,
                                    bool mayLeadOutside) {
    std::error_code ignored;
    const bool sameName = !direct.path.empty() && fs::equivalent(folder / direct.name, direct.path, ignored);
    const auto inside = [&](const FileRead& read) { return !read.path.empty() && pathWithin(folder, read.path); };
    if (sameName && mayLeadOutside) {
        return direct.name;
    }
    if (!std::ranges::all_of(group, inside)) {
        return std::nullopt;
    }
    return sameName ? direct.name : pathWithin(folder, direct.path);
}

/// Whether the files can be put in the folder without replacing any, or following a link out of it.
bool fitsIn(const fs::path& folder, const EmbeddedFiles& files) {
    std::error_code ignored;
    const fs::file_type type = fs::symlink_status(folder, ignored).type();
    if (type != fs::file_type::directory) {
        return type == fs::file_type::not_found || type == fs::file_type::none;
    }
    return std::ranges::all_of(files, [&](const auto& file) {
        const fs::path path = folder / file.first;
        const fs::file_status status = fs::symlink_status(path, ignored);
        return pathWithin(folder, path) &&
               (!fs::exists(status) ||
                (fs::is_regular_file(status) && readFile(path, file.second->size() + 1) == *file.second));
    });
}

fs::path copyBeside(const fs::path& model, const EmbeddedFiles& files) {
    // A mix is a list with commas between.
    std::string stem = model.stem().string();
    std::ranges::replace_if(
        stem, [](char c) { return c == ',' || static_cast<unsigned char>(c) <= ' '; }, '-');
    fs::path folder = model.parent_path() / (stem + "-files");
    for (int number = 2; !fitsIn(folder, files); ++number) {
        folder = model.parent_path() / fmt::format("{}-files-{}", stem, number);
    }
    for (const auto& [name, bytes] : files) {
        if (std::error_code ignored; !fs::exists(folder / name, ignored)) {
            makeFolder((folder / name).parent_path());
            writeFile(folder / name, *bytes);
        }
    }
    return folder;
}

} // namespace

EmbeddedModel embedFiles(std::string_view text, std::span<const FileRead> reads) {
    Relocation moved = bringInside(reads);
    dropExcess(moved.files);
    const auto rename = [&](const FileName& written) {
        const std::string normal = normalName(written.name);
        const auto found = moved.names.find(normal);
        if (found == moved.names.end()) {
            // It was not read, as the mix of a forest of no trees is not.
            return isDownwardPath(normal) ? written.name : fs::path(normal).filename().string();
        }
        // In a screenshot a bare name means the preset.
        const bool ambiguous = written.role == FileRole::MixEntry && findPreset(found->second) != nullptr;
        return ambiguous ? "./" + found->second : found->second;
    };
    return {withFilesRenamed(text, rename), std::move(moved.files)};
}

std::optional<std::string> embeddingWarning(std::span<const FileRead> reads) {
    EmbeddedFiles files = bringInside(reads).files;
    const std::vector<std::string> dropped = dropExcess(files);
    if (dropped.empty()) {
        return std::nullopt;
    }
    return fmt::format("a picture holds at most {} MB of files, so it lacks '{}'; to open its scene again, keep {} "
                       "beside it",
                       maxEmbeddedBytes >> 20U, fmt::join(dropped, "', '"), dropped.size() == 1 ? "that" : "those");
}

std::vector<FileRead> gatherFiles(std::string_view text, const FileAccess& access) {
    const ModelFiles files(access);
    gatherInto(files, text, true);
    return files.record();
}

bool keepsFilesBeside(const fs::path& path) {
    std::error_code ignored;
    const std::string name = normalName(path.string());
    return name != "-" && name != "/dev/stdout" && !name.starts_with("/dev/fd/") && !fs::is_other(path, ignored);
}

SavedModel saveWithFiles(const fs::path& path, std::string_view text, const FileAccess& access) {
    checkWritable(path);
    const fs::path folder = accessFromFile(path).folder;
    if (std::error_code ignored;
        isCpfgText(text) && (access.screenshot || !fs::equivalent(folder, access.folder, ignored))) {
        copyCpfgFiles(text, access, folder);
    }
    const std::vector<FileRead> reads = gatherFiles(text, access);
    std::set<std::string> mixEntries;
    for (const FileName& written : fileNamesIn(text)) {
        if (written.role == FileRole::MixEntry) {
            mixEntries.insert(normalName(written.name));
        }
    }
    NewNames names;
    std::vector<FileRead> toCopy;
    for (const FileRead& direct : directReads(reads)) {
        const std::vector<FileRead> group = readsNamedBy(reads, direct.name);
        if (const auto name = nameFrom(folder, direct, group, mixEntries.contains(direct.name))) {
            names[direct.name] = *name;
        } else {
            toCopy.insert(toCopy.end(), group.begin(), group.end());
        }
    }
    SavedModel saved;
    if (const Relocation moved = bringInside(toCopy); !moved.files.empty()) {
        saved.copies = copyBeside(path, moved.files);
        for (const auto& [old, inside] : moved.names) {
            names[old] = saved.copies->filename() / inside;
        }
    }
    saved.text = withFilesRenamed(text, [&](const FileName& written) {
        const auto found = names.find(normalName(written.name));
        return found == names.end() || found->first == found->second ? written.name : found->second;
    });
    writeFile(path, saved.text);
    return saved;
}

} // namespace linden
