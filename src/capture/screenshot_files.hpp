#pragma once

#include "capture/picture_file.hpp"

#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>

namespace linden {

/// `oak-seed7.png`. Whatever in the model's name could trouble a file system or a shell becomes a dash. A name
/// that is a screenshot's already loses its seed and its number.
std::string screenshotName(std::string_view modelName, std::uint64_t seed, PictureFormat format = PictureFormat::Png);

/// Makes the folder if need be, never overwrites, and returns the absolute path. Throws FileError.
std::filesystem::path saveScreenshot(const std::filesystem::path& folder, std::string_view modelName,
                                     std::uint64_t seed, PictureFormat format, const ByteSource& picture);

} // namespace linden
