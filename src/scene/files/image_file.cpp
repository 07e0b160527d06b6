#include "scene/files/image_file.hpp"

#include "base/model_files.hpp"
#include "scene/files/png_codec.hpp"

#include <algorithm>
#include <array>
#include <fmt/core.h>

namespace linden {
namespace {

struct PngPixels {
    int width = 0;
    int height = 0;
    std::size_t channels = 0;
    std::vector<std::uint8_t> bytes;
};

/// `setFormat` asks libpng for its transformations. The size is checked before any memory is spent on pixels.
PngPixels readPngPixels(std::string_view bytes, int maxSide, void (*setFormat)(png_structp)) {
    if (!bytes.starts_with("\x89PNG")) {
        throw FileFault(bytes.empty() ? "is empty; export it again" : "is not a PNG; convert it to one");
    }
    PngCodec codec(bytes);
    const auto run = [&](const auto& calls) {
        try {
            codec.run(calls);
        } catch (const std::runtime_error& error) {
            throw FileFault(fmt::format("is broken ({}); export it again", error.what()));
        }
    };
    run([&] {
        // Text and colour profiles are compressed, and could take any time to read.
        png_set_keep_unknown_chunks(codec.png, PNG_HANDLE_CHUNK_NEVER, nullptr, -1);
        png_set_user_limits(codec.png, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
        png_set_chunk_malloc_max(codec.png, maxImageFileBytes);
        png_read_info(codec.png, codec.info);
    });
    PngPixels pixels{static_cast<int>(png_get_image_width(codec.png, codec.info)),
                     static_cast<int>(png_get_image_height(codec.png, codec.info))};
    checkImageSize(pixels.width, pixels.height, maxSide);
    run([&] {
        setFormat(codec.png);
        png_set_interlace_handling(codec.png);
        png_read_update_info(codec.png, codec.info);
    });
    pixels.channels = png_get_channels(codec.png, codec.info);
    const std::size_t rowBytes = png_get_rowbytes(codec.png, codec.info);
    std::vector<png_bytep> rows(static_cast<std::size_t>(pixels.height));
    pixels.bytes.resize(rowBytes * rows.size());
    for (std::size_t row = 0; row < rows.size(); ++row) {
        rows[row] = &pixels.bytes[row * rowBytes];
    }
    run([&] { png_read_image(codec.png, rows.data()); });
    return pixels;
}

} // namespace

Image decodeImageFile(std::string_view bytes) {
    PngPixels pixels = readPngPixels(bytes, maxImageSide, [](png_structp png) {
        png_set_expand(png);
        png_set_scale_16(png);
        png_set_gray_to_rgb(png);
        png_set_add_alpha(png, 0xffff, PNG_FILLER_AFTER);
    });
    return {pixels.width, pixels.height, std::move(pixels.bytes)};
}

GreyImage decodeGreyImageFile(std::string_view bytes) {
    const PngPixels pixels = readPngPixels(bytes, maxGreyImageSide, [](png_structp png) {
        png_set_expand_16(png);
        png_set_strip_alpha(png);
    });
    GreyImage image{pixels.width, pixels.height, {}};
    image.samples.reserve(pixels.bytes.size() / (2 * pixels.channels));
    for (std::size_t at = 0; at < pixels.bytes.size();) {
        std::size_t sum = 0;
        for (std::size_t channel = 0; channel < pixels.channels; ++channel, at += 2) {
            sum += pixels.bytes[at] * 256U + pixels.bytes[at + 1];
        }
        image.samples.push_back(static_cast<std::uint16_t>(sum / pixels.channels));
    }
    return image;
}

void checkImageSize(int width, int height, int maxSide) {
    if (width > maxSide || height > maxSide) {
        throw FileFault(
            fmt::format("has {}x{} pixels, and may have at most {} a side; scale it down", width, height, maxSide));
    }
}

Image resized(const Image& image, int width, int height) {
    // The source pixels that one of so many covers: at least one.
    const auto covered = [](std::size_t index, std::size_t count, std::size_t sourceCount) {
        const std::size_t first = index * sourceCount / count;
        return std::pair{first, std::max(first + 1, (index + 1) * sourceCount / count)};
    };
    Image result{width, height, {}};
    result.rgba.reserve(std::size_t{4} * width * height);
    for (int y = 0; y < height; ++y) {
        const auto [top, bottom] = covered(y, height, image.height);
        for (int x = 0; x < width; ++x) {
            const auto [left, right] = covered(x, width, image.width);
            std::array<std::uint64_t, 4> sum{};
            for (std::size_t row = top; row < bottom; ++row) {
                for (std::size_t column = left; column < right; ++column) {
                    const std::uint8_t* pixel = &image.rgba[4 * (row * image.width + column)];
                    const std::uint64_t alpha = pixel[3];
                    sum = {sum[0] + pixel[0] * alpha, sum[1] + pixel[1] * alpha, sum[2] + pixel[2] * alpha,
                           sum[3] + alpha};
                }
            }
            for (std::size_t channel = 0; channel < 3; ++channel) {
                result.rgba.push_back(
                    static_cast<std::uint8_t>(sum[3] > 0 ? (sum.at(channel) + sum[3] / 2) / sum[3] : 0));
            }
            result.rgba.push_back(static_cast<std::uint8_t>(sum[3] / ((bottom - top) * (right - left))));
        }
    }
    return result;
}

} // namespace linden
