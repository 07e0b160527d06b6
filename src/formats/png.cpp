#include "formats/png.hpp"

#include "grammar/decode.hpp"
#include "scene/files/png_codec.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cassert>
#include <span>
#include <stdexcept>

namespace linden {
namespace {

/// A chunk of our own: ancillary, private and safe to copy. It holds a file's name, a zero byte and its contents.
constexpr std::array<png_byte, 5> fileChunkName{'l', 'i', 'N', 'f', 0};
constexpr std::size_t maxEmbeddedNameBytes = 4096;

void appendBytes(png_structp png, png_bytep bytes, std::size_t count) {
    static_cast<std::string*>(png_get_io_ptr(png))->append(reinterpret_cast<const char*>(bytes), count);
}

void writeFileChunk(png_structp png, const std::string& name, const std::string& bytes) {
    png_write_chunk_start(png, fileChunkName.data(), static_cast<png_uint_32>(name.size() + 1 + bytes.size()));
    png_write_chunk_data(png, reinterpret_cast<png_const_bytep>(name.c_str()), name.size() + 1);
    png_write_chunk_data(png, reinterpret_cast<png_const_bytep>(bytes.data()), bytes.size());
    png_write_chunk_end(png);
}

/// Returns what libpng asks of a reader of unknown chunks: 1 for done, and -1 for an error.
int readFileChunk(png_structp png, png_unknown_chunkp chunk) noexcept {
    if (!std::ranges::equal(chunk->name, fileChunkName)) {
        return 1;
    }
    const std::string_view data(reinterpret_cast<const char*>(chunk->data), chunk->size);
    const std::size_t end = data.find('\0');
    if (end == 0 || end > maxEmbeddedNameBytes || !isDownwardPath(data.substr(0, end))) {
        return -1;
    }
    (*static_cast<EmbeddedFiles*>(png_get_user_chunk_ptr(png)))[std::string(data.substr(0, end))] =
        std::make_shared<const std::string>(data.substr(end + 1));
    return 1;
}

bool isOpaque(const Image& image) {
    for (std::size_t alpha = 3; alpha < image.rgba.size(); alpha += 4) {
        if (image.rgba[alpha] != 255) {
            return false;
        }
    }
    return true;
}

} // namespace

struct PngWriter::State {
    PngCodec codec;
    ByteSink sink;
    int rowsLeft = 0;
    /// The sink may throw, so it is never called from inside libpng.
    std::string encoded;
};

PngWriter::PngWriter(int width, int height, bool withAlpha, const PngText& notes, ByteSink sink,
                     const EmbeddedFiles& files)
    : state_(std::make_unique<State>()) {
    state_->sink = std::move(sink);
    state_->rowsLeft = height;
    std::vector<png_text> texts;
    for (const auto& [keyword, text] : notes) {
        texts.push_back({.compression = PNG_ITXT_COMPRESSION_zTXt,
                         .key = const_cast<char*>(keyword.c_str()),
                         .text = const_cast<char*>(text.c_str())});
    }
    PngCodec& codec = state_->codec;
    codec.run([&] {
        png_set_write_fn(codec.png, &state_->encoded, appendBytes, [](png_structp) {});
        png_set_IHDR(codec.png, codec.info, width, height, 8, withAlpha ? PNG_COLOR_TYPE_RGBA : PNG_COLOR_TYPE_RGB,
                     PNG_INTERLACE_NONE, PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
        png_set_sRGB(codec.png, codec.info, PNG_sRGB_INTENT_PERCEPTUAL);
        png_set_text(codec.png, codec.info, texts.data(), static_cast<int>(texts.size()));
        png_write_info(codec.png, codec.info);
        for (const auto& [name, bytes] : files) {
            writeFileChunk(codec.png, name, *bytes);
        }
        if (!withAlpha) {
            png_set_filler(codec.png, 0, PNG_FILLER_AFTER);
        }
    });
}

PngWriter::~PngWriter() = default;

void PngWriter::addRows(const Image& band) {
    assert(band.height <= state_->rowsLeft);
    PngCodec& codec = state_->codec;
    for (int row = 0; row < band.height; ++row) {
        codec.run([&] {
            png_write_row(codec.png, &band.rgba[static_cast<std::size_t>(row) * band.width * 4]);
            if (--state_->rowsLeft == 0) {
                png_write_end(codec.png, nullptr);
            }
        });
        if (!state_->encoded.empty()) {
            state_->sink(state_->encoded);
            state_->encoded.clear();
        }
    }
}

std::string encodePng(const Image& image, const PngText& notes) {
    std::string bytes;
    PngWriter(image.width, image.height, !isOpaque(image), notes, [&](std::string_view more) {
        bytes += more;
    }).addRows(image);
    return bytes;
}

bool isPng(std::string_view bytes) {
    return bytes.starts_with("\x89PNG");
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

PngText readPngText(std::string_view bytes, EmbeddedFiles* files) {
    PngCodec codec(bytes);
    codec.run([&] {
        if (files != nullptr) {
            png_set_read_user_chunk_fn(codec.png, files, readFileChunk);
        }
        png_set_crc_action(codec.png, PNG_CRC_ERROR_QUIT, PNG_CRC_ERROR_QUIT);
        png_set_chunk_malloc_max(codec.png, 2 * maxFileBytes);
        png_set_chunk_cache_max(codec.png, 32);
        png_read_info(codec.png, codec.info);
    });
    png_textp texts = nullptr;
    const int count = png_get_text(codec.png, codec.info, &texts, nullptr);
    PngText notes;
    for (const png_text& text : std::span(texts, static_cast<std::size_t>(count))) {
        notes[text.key] = text.text;
    }
    return notes;
}

} // namespace linden
