// The one way in for every kind of file that holds a model, shared by the command line and the viewer.
#pragma once

#include "formats/import/import.hpp"
#include "formats/scene_notes.hpp"
#include "scene/forest_mix.hpp"

#include <memory>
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
    /// Set for a file of another program. `text` is then empty, for the caller to fill with an entry's translation.
    std::shared_ptr<const Collection> collection;
    /// Those that a screenshot holds.
    EmbeddedFiles embedded;
};

/// Tells the kind from the bytes, of which `maxFileBytes + 1` are enough. `name` is for a model whose
/// file gives it none. `dialect` overrules recognition, except in a screenshot, whose text is never translated. Throws
/// ModelError.
ModelFile decodeModelFile(std::string_view bytes, std::string_view name = "model", std::optional<Dialect> dialect = {});

/// Where the files that the model names may come from. `path` is that of its own file; empty if it has none.
FileAccess accessOf(const ModelFile& file, const std::string& path);

/// The MixFileLoader. A file wins over a preset of the same name. Not so for a screenshot or a model with no file, such
/// as a preset, which must look the same wherever it is opened.
std::optional<MixFile> loadMixFile(const ModelFiles& files, std::string_view name);

/// What such files are usually called, for a file dialog to show.
std::vector<std::string> modelFileExtensions();

} // namespace linden
