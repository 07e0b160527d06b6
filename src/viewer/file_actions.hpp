// Opening, saving and quitting. Each asks before edits would be lost, and reports a failure as a notice.
#pragma once

#include <glm/vec3.hpp>

#include <filesystem>
#include <functional>
#include <memory>

namespace linden {

struct Collection;
struct Preset;
struct Workbench;

void openNew(Workbench& bench);
void openPreset(Workbench& bench, const Preset& preset);
void openFile(Workbench& bench, const std::filesystem::path& path);
void openEntry(Workbench& bench, const std::shared_ptr<const Collection>& collection, std::size_t entry);
/// Opens the model that lies behind a point of the scene, if there is one.
void openModelAt(Workbench& bench, const glm::dvec3& point);
void chooseAndOpen(Workbench& bench);

/// `then` follows once the file is written.
void save(Workbench& bench, const std::function<void()>& then = {});
void saveAs(Workbench& bench, const std::function<void()>& then = {});

void quit(Workbench& bench);

/// Where a file dialog starts.
std::filesystem::path workingFolder(const Workbench& bench);

} // namespace linden
