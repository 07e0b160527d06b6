// Screenshots and posters of the scene on show. They are written in the background.
#pragma once

#include <glm/vec2.hpp>

#include <filesystem>

namespace linden {

struct Workbench;

std::filesystem::path screenshotFolder(const Workbench& bench);
void takeScreenshot(Workbench& bench, glm::ivec2 size, bool transparent);
/// The window's picture, several times as large.
glm::ivec2 largeScreenshotSize(const Workbench& bench);

void savePoster(Workbench& bench, const std::filesystem::path& path);

} // namespace linden
