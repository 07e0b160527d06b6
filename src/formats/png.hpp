#pragma once

#include "base/files.hpp"
#include "base/image.hpp"
#include "base/model_files.hpp"

#include <map>
#include <memory>
#include <string>
#include <string_view>

namespace linden {

/// A PNG's iTXt chunks: UTF-8 text by keyword, stored ahead of the pixels.
using PngText = std::map<std::string, std::string>;

/// Encodes a picture a band of rows at a time, and passes the bytes on as they come.
class PngWriter {
public:
    PngWriter(int width, int height, bool withAlpha, const PngText& notes, ByteSink sink,
              const EmbeddedFiles& files = {});
    ~PngWriter();
    PngWriter(const PngWriter&) = delete;
    PngWriter& operator=(const PngWriter&) = delete;

    /// The file is whole once the last row is in.
    void addRows(const Image& band);

private:
    struct State;
    std::unique_ptr<State> state_;
};

/// A picture with no transparent pixel is stored without its alpha channel.
std::string encodePng(const Image& image, const PngText& notes = {});

bool isPng(std::string_view bytes);

/// Throws std::runtime_error for bytes that are not a whole PNG.
Image decodePng(std::string_view bytes);

/// Needs the file only as far as its first pixels. Throws std::runtime_error if that much is damaged. Given
/// `files`, it adds those that the picture embeds.
PngText readPngText(std::string_view bytes, EmbeddedFiles* files = nullptr);

} // namespace linden
