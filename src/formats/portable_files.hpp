// Keeps a model and its files together when its text goes elsewhere: into a screenshot, or to another folder.
#pragma once

#include "base/model_files.hpp"

#include <filesystem>
#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace linden {

inline constexpr std::size_t maxEmbeddedBytes = std::size_t{8} << 20U;

struct EmbeddedModel {
    /// Its names tell nothing of where the model's folder is.
    std::string text;
    EmbeddedFiles files;
};

/// What a screenshot holds of a text and the files that were read for it: the smallest, as far as they fit.
EmbeddedModel embedFiles(std::string_view text, std::span<const FileRead> reads);

/// The sentence that tells the user which files do not fit in a screenshot, if any do not.
std::optional<std::string> embeddingWarning(std::span<const FileRead> reads);

/// The files that a text names, and those that they name, without growing it. Mistakes are passed over.
std::vector<FileRead> gatherFiles(std::string_view text, const FileAccess& access);

struct SavedModel {
    std::string text;
    /// Where files were copied to, if any were.
    std::optional<std::filesystem::path> copies;
};

/// False for standard output, a pipe or a device, which have no folder to copy files to.
bool keepsFilesBeside(const std::filesystem::path& path);

/// Writes the text to a file. The files that it could not read from there are copied to `NAME-files` beside it, and the
/// text names the copies. No other file is replaced. Throws FileError.
SavedModel saveWithFiles(const std::filesystem::path& path, std::string_view text, const FileAccess& access);

} // namespace linden
