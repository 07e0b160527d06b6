#include "formats/cpfg_folder.hpp"

#include "base/files.hpp"
#include "cpfg/companions.hpp"
#include "grammar/cpfg_text.hpp"
#include "grammar/decode.hpp"
#include "scene/cpfg_scene.hpp"

#include <fmt/format.h>

namespace linden {
namespace {

/// Empty for a file that is missing or out of reach.
std::string bytesIfAny(const ModelFiles& files, std::string_view name) {
    try {
        return *files.read(name, maxFileBytes);
    } catch (const FileFault&) {
        return {};
    }
}

} // namespace

std::filesystem::path modelFileAt(const std::filesystem::path& path) {
    if (std::error_code ignored; !std::filesystem::is_directory(path, ignored)) {
        return path;
    }
    const ModelFiles files({.folder = std::filesystem::absolute(path).string()});
    const auto named = cpfg::modelNamedIn(bytesIfAny(files, "specifications"));
    if (const auto name = named ? files.findIgnoringCase(*named) : std::nullopt;
        name && !bytesIfAny(files, *name).empty()) {
        return path / *name;
    }
    std::vector<std::string> models;
    for (const std::string& name : files.list()) {
        const std::string text = name.ends_with(".l") ? bytesIfAny(files, name) : "";
        // An lpfg model is opened too, to be told what it is.
        if (isCpfgText(text) || text.find("lpfgall.h") != std::string::npos) {
            models.push_back(name);
        }
    }
    if (models.size() == 1) {
        return path / models[0];
    }
    throw std::runtime_error(
        models.empty() ? fmt::format("'{}' is a directory with no cpfg model in it; name a file", path.string())
                       : fmt::format("'{}' is a directory with several models; name one of {}", path.string(),
                                     fmt::join(models, ", ")));
}

void copyCpfgFiles(std::string_view text, const FileAccess& access, const std::filesystem::path& folder) {
    namespace fs = std::filesystem;
    const ModelFiles files(access);
    try {
        const Grammar grammar = parseGrammar(text);
        cpfg::derivationLengthOf(cpfgRequestFor(grammar, files, {}));
    } catch (const ModelError&) { // NOLINT(bugprone-empty-catch)
        // A text with mistakes must be saved all the same.
    }
    EmbeddedFiles missing = access.embedded;
    for (const FileRead& read : files.record()) {
        if (read.bytes) {
            missing[read.name] = read.bytes;
        }
    }
    std::erase_if(missing, [&](const auto& file) {
        const fs::path path = folder / file.first;
        std::error_code ignored;
        const bool exists = fs::exists(fs::symlink_status(path, ignored));
        const bool same = fs::is_regular_file(path, ignored) && readFile(path, file.second->size() + 1) == *file.second;
        if ((exists && !same) || !pathWithin(folder, path)) {
            throw FileError("put the model's own file at", path, std::make_error_code(std::errc::file_exists));
        }
        return same;
    });
    for (const auto& [name, bytes] : missing) {
        makeFolder((folder / name).parent_path());
        writeFile(folder / name, *bytes);
    }
}

} // namespace linden
