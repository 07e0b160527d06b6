// The one way in for every kind of file that holds a model, shared by the command line and the viewer.
#pragma once

#include "formats/scene_notes.hpp"

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace linden {

struct ModelFile {
    /// In UTF-8.
    std::string text;
    /// Whether the file is that text and no more, so that saving may replace it.
    bool plainText = true;
    /// How the picture was taken, if the file is a screenshot.
    std::optional<PictureOptions> picture;
};

/// Tells the kind from the bytes, of which `maxFileBytes + 1` are enough. Throws ModelError.
ModelFile decodeModelFile(std::string_view bytes);

/// What such files are usually called, for a file dialog to show.
std::vector<std::string> modelFileExtensions();

} // namespace linden
