#include "formats/png.hpp"

#include <fmt/core.h>
#include <png.h>

#include <stdexcept>

namespace linden {
namespace {

bool isOpaque(const Image& image) {
    for (std::size_t alpha = 3; alpha < image.rgba.size(); alpha += 4) {
        if (image.rgba[alpha] != 255) {
            return false;
        }
    }
    return true;
}

std::vector<std::uint8_t> withoutAlpha(const Image& image) {
    std::vector<std::uint8_t> rgb;
    rgb.reserve(image.rgba.size() / 4 * 3);
    for (auto pixel = image.rgba.begin(); pixel != image.rgba.end(); pixel += 4) {
        rgb.insert(rgb.end(), pixel, pixel + 3);
    }
    return rgb;
}

} // namespace

std::string encodePng(const Image& image) {
    const bool opaque = isOpaque(image);
    const std::vector<std::uint8_t> rgb = opaque ? withoutAlpha(image) : std::vector<std::uint8_t>{};
    png_image png{.version = PNG_IMAGE_VERSION,
                  .width = static_cast<png_uint_32>(image.width),
                  .height = static_cast<png_uint_32>(image.height),
                  .format = opaque ? PNG_FORMAT_RGB : PNG_FORMAT_RGBA};
    png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX(png);
    std::string bytes(size, '\0');
    if (png_image_write_to_memory(&png, bytes.data(), &size, 0, (opaque ? rgb : image.rgba).data(), 0, nullptr) == 0) {
        throw std::runtime_error(fmt::format("cannot encode the picture: {}", png.message));
    }
    bytes.resize(size);
    return bytes;
}

Image decodePng(std::string_view bytes) {
    png_image png{.version = PNG_IMAGE_VERSION};
    if (png_image_begin_read_from_memory(&png, bytes.data(), bytes.size()) != 0) {
        png.format = PNG_FORMAT_RGBA;
        Image image{static_cast<int>(png.width), static_cast<int>(png.height), {}};
        image.rgba.resize(std::size_t{png.width} * png.height * 4);
        if (png_image_finish_read(&png, nullptr, image.rgba.data(), 0, nullptr) != 0) {
            return image;
        }
    }
    throw std::runtime_error(fmt::format("cannot read the PNG: {}", png.message));
}

} // namespace linden
