// Opening, saving and quitting. Each asks before edits would be lost, and reports a failure as a notice.
#pragma once

#include "formats/dialects/dialect.hpp"
#include "scene/presets.hpp"
#include "viewer/viewer_state.hpp"

namespace linden {

void openNew(ViewerState& state);
void openPreset(ViewerState& state, const Preset& preset);
/// Opens a model that has no file of its own.
void openText(ViewerState& state, std::string name, std::string text, FileAccess files);
void openFile(ViewerState& state, const std::filesystem::path& given);
/// Opens the model of the last run.
void openOfferedModel(ViewerState& state);
void openEntry(ViewerState& state, const std::shared_ptr<const Collection>& collection, std::size_t entry,
               FileAccess files = {});
/// Opens text in any dialect as a new model.
void openPasted(ViewerState& state, std::string_view text);
/// Reads the original of a translation, or else the text itself, in that dialect; with none, in the one that it shows.
void reopenInDialect(ViewerState& state, std::optional<Dialect> dialect);
/// Opens the model that lies behind a point of the scene, if there is one.
void openModelAt(ViewerState& state, const glm::dvec3& point);
void chooseAndOpen(ViewerState& state);

/// `then` follows once the file is written.
void save(ViewerState& state, const std::function<void()>& then = {});
void saveAs(ViewerState& state, const std::function<void()>& then = {});

void quit(ViewerState& state);

/// Where a file dialog starts.
std::filesystem::path workingFolder(const ViewerState& state);

} // namespace linden
