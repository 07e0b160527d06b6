#pragma once

#include "formats/png.hpp"

namespace linden {

/// Encodes a picture a band of rows at a time, and passes the bytes on as they come. Alpha is dropped.
class JpegWriter {
public:
    JpegWriter(int width, int height, const PngText& notes, ByteSink sink, const EmbeddedFiles& files = {});
    ~JpegWriter();
    JpegWriter(const JpegWriter&) = delete;
    JpegWriter& operator=(const JpegWriter&) = delete;

    /// The file is whole once the last row is in.
    void addRows(const Image& band);

private:
    struct State;
    std::unique_ptr<State> state_;
};

bool isJpeg(std::string_view bytes);

/// As `readPngText`, for what a JpegWriter stored.
PngText readJpegText(std::string_view bytes, EmbeddedFiles* files = nullptr);

} // namespace linden
