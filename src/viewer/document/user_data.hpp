// What the viewer keeps between runs. Both kinds are JSON, and stored files depend on their keys.
#pragma once

#include "base/model_files.hpp"

#include <glm/vec2.hpp>

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace linden {

struct Preferences {
    /// Lengths are before the display's scale.
    glm::ivec2 windowSize{1280, 720};
    float editorWidth = 440;
    bool editorOpen = false;
    /// Multiplies the display's scale.
    float interfaceScale = 1;
    bool welcomed = false;
    glm::ivec2 posterSize{3840, 2160};
    bool jpegPictures = false;
    /// A preset's name, or a file's whole path.
    std::string lastModel;
    /// The latest first.
    std::vector<std::string> recentFiles;

    bool operator==(const Preferences&) const = default;

    /// It becomes the last model too.
    void noteRecent(const std::filesystem::path& file);
};

/// Whatever is missing, damaged or out of range keeps its default.
Preferences readPreferences(const std::filesystem::path& file);
/// Keeps the keys that it does not know. Throws FileError.
void writePreferences(const std::filesystem::path& file, const Preferences& preferences);

struct UnsavedText {
    std::string text;
    std::string name;
    std::optional<std::filesystem::path> file;
    /// What is embedded is not stored, only where to read it again.
    FileAccess files;
};

std::string encodeUnsavedText(const UnsavedText& unsaved);
std::optional<UnsavedText> decodeUnsavedText(const std::string& bytes);

} // namespace linden
