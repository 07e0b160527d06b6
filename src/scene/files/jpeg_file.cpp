#include "base/model_files.hpp"
#include "scene/files/image_file.hpp"

#include <fmt/core.h>

#include <array>
#include <csetjmp>
#include <cstdio>

// It needs <cstdio> first.
#include <jpeglib.h>

namespace linden {
namespace {

/// A progressive file may have any number of scans, each of which goes over the whole image.
constexpr int maxJpegScans = 100;

/// One use of libjpeg, whose errors arrive by longjmp and leave as exceptions.
class JpegDecoder {
public:
    JpegDecoder() {
        jpeg.err = jpeg_std_error(&errors_);
        jpeg.client_data = this;
        errors_.error_exit = fail;
        // A warning means damaged data, which libjpeg would fill with grey.
        errors_.emit_message = [](j_common_ptr common, int level) {
            if (level < 0) {
                fail(common);
            }
        };
        run([&] { jpeg_create_decompress(&jpeg); });
        progress_.progress_monitor = [](j_common_ptr common) {
            if (static_cast<JpegDecoder*>(common->client_data)->jpeg.input_scan_number > maxJpegScans) {
                fail(common);
            }
        };
        jpeg.progress = &progress_;
    }
    ~JpegDecoder() { jpeg_destroy_decompress(&jpeg); }
    JpegDecoder(const JpegDecoder&) = delete;
    JpegDecoder& operator=(const JpegDecoder&) = delete;

    /// `calls` must own nothing that needs a destructor.
    template <class Calls>
    void run(const Calls& calls) {
        if (setjmp(return_) != 0) {
            throw FileFault(fmt::format("is broken ({}); export it again", cause_.data()));
        }
        calls();
    }

    jpeg_decompress_struct jpeg{};

private:
    [[noreturn]] static void fail(j_common_ptr common) {
        auto& decoder = *static_cast<JpegDecoder*>(common->client_data);
        common->err->format_message(common, decoder.cause_.data());
        std::longjmp(decoder.return_, 1);
    }

    jpeg_error_mgr errors_{};
    jpeg_progress_mgr progress_{};
    std::jmp_buf return_{};
    std::array<char, JMSG_LENGTH_MAX> cause_{};
};

} // namespace

Image decodeJpegFile(std::string_view bytes) {
    JpegDecoder decoder;
    jpeg_decompress_struct& jpeg = decoder.jpeg;
    decoder.run([&] {
        jpeg_mem_src(&jpeg, reinterpret_cast<const unsigned char*>(bytes.data()), bytes.size());
        jpeg_read_header(&jpeg, TRUE);
    });
    Image image{static_cast<int>(jpeg.image_width), static_cast<int>(jpeg.image_height), {}};
    checkImageSize(image.width, image.height, maxImageSide);
    const std::size_t rowBytes = 4 * std::size_t{jpeg.image_width};
    image.rgba.resize(rowBytes * jpeg.image_height);
    decoder.run([&] {
        jpeg.out_color_space = JCS_EXT_RGBA;
        jpeg_start_decompress(&jpeg);
        while (jpeg.output_scanline < jpeg.output_height) {
            JSAMPROW row = &image.rgba[jpeg.output_scanline * rowBytes];
            jpeg_read_scanlines(&jpeg, &row, 1);
        }
    });
    return image;
}

} // namespace linden
