// A JPEG carries its scene as a PNG of one pixel, cut into APP9 segments. So both kinds of screenshot share one reader,
// with its compression, checksums and limits.
#include "formats/jpeg.hpp"

#include <fmt/core.h>

#include <array>
#include <cassert>
#include <csetjmp>
#include <cstdio>
#include <stdexcept>

// It needs <cstdio> first.
#include <jpeglib.h>

namespace linden {
namespace {

constexpr int jpegQuality = 92;
constexpr int sceneMarker = JPEG_APP0 + 9;
constexpr int startOfScanMarker = 0xda;
/// Starts each of our segments, to tell them from those of other programs.
constexpr std::string_view sceneSignature{"Linden\0", 7};
constexpr std::size_t sceneBytesPerSegment = 65'000;

} // namespace

struct JpegWriter::State {
    jpeg_compress_struct jpeg{};
    jpeg_error_mgr errors{};
    jpeg_destination_mgr destination{};
    std::jmp_buf failed{};
    std::array<JOCTET, 16384> buffer{};
    /// The sink may throw, so it is never called from inside libjpeg.
    std::string encoded;
    ByteSink sink;

    State() = default;
    ~State() { jpeg_destroy_compress(&jpeg); }
    State(const State&) = delete;
    State& operator=(const State&) = delete;

    /// libjpeg reports an error by longjmp, so `calls` must own nothing that needs a destructor.
    template <class Calls>
    void run(const Calls& calls) {
        if (setjmp(failed) != 0) {
            std::array<char, JMSG_LENGTH_MAX> cause{};
            errors.format_message(reinterpret_cast<j_common_ptr>(&jpeg), cause.data());
            throw std::runtime_error(fmt::format("cannot encode the JPEG: {}", cause.data()));
        }
        calls();
    }

    static void take(j_compress_ptr jpeg, std::size_t unused) {
        State& state = *static_cast<State*>(jpeg->client_data);
        state.encoded.append(reinterpret_cast<const char*>(state.buffer.data()), state.buffer.size() - unused);
        state.destination.next_output_byte = state.buffer.data();
        state.destination.free_in_buffer = state.buffer.size();
    }

    void start(int width, int height) {
        jpeg.err = jpeg_std_error(&errors);
        jpeg.client_data = this;
        errors.error_exit = [](j_common_ptr common) {
            std::longjmp(static_cast<State*>(common->client_data)->failed, 1);
        };
        destination = {buffer.data(), buffer.size(), [](j_compress_ptr) {},
                       [](j_compress_ptr full) -> boolean {
                           take(full, 0);
                           return TRUE;
                       },
                       [](j_compress_ptr done) { take(done, done->dest->free_in_buffer); }};
        jpeg_create_compress(&jpeg);
        jpeg.dest = &destination;
        jpeg.image_width = width;
        jpeg.image_height = height;
        jpeg.input_components = 4;
        jpeg.in_color_space = JCS_EXT_RGBX;
        jpeg_set_defaults(&jpeg);
        jpeg_set_quality(&jpeg, jpegQuality, TRUE);
        // Colour at full resolution, or thin lines and small leaves would lose theirs.
        jpeg.comp_info[0].h_samp_factor = jpeg.comp_info[0].v_samp_factor = 1;
        jpeg_start_compress(&jpeg, TRUE);
    }
};

JpegWriter::JpegWriter(int width, int height, const PngText& notes, ByteSink sink, const EmbeddedFiles& files)
    : state_(std::make_unique<State>()) {
    state_->sink = std::move(sink);
    state_->run([&] { state_->start(width, height); });
    std::string scene;
    if (!notes.empty()) {
        const ByteSink append = [&](std::string_view more) { scene += more; };
        PngWriter(1, 1, false, notes, append, files).addRows({1, 1, {0, 0, 0, 255}});
    }
    for (std::size_t start = 0; start < scene.size(); start += sceneBytesPerSegment) {
        const std::string segment = std::string(sceneSignature) + scene.substr(start, sceneBytesPerSegment);
        state_->run([&] {
            jpeg_write_marker(&state_->jpeg, sceneMarker, reinterpret_cast<const JOCTET*>(segment.data()),
                              static_cast<unsigned>(segment.size()));
        });
    }
}

JpegWriter::~JpegWriter() = default;

void JpegWriter::addRows(const Image& band) {
    jpeg_compress_struct& jpeg = state_->jpeg;
    assert(jpeg.next_scanline + band.height <= jpeg.image_height);
    for (int row = 0; row < band.height; ++row) {
        state_->run([&] {
            auto* pixels = const_cast<JSAMPLE*>(&band.rgba[static_cast<std::size_t>(row) * band.width * 4]);
            jpeg_write_scanlines(&jpeg, &pixels, 1);
            if (jpeg.next_scanline == jpeg.image_height) {
                jpeg_finish_compress(&jpeg);
            }
        });
        if (!state_->encoded.empty()) {
            state_->sink(state_->encoded);
            state_->encoded.clear();
        }
    }
}

bool isJpeg(std::string_view bytes) {
    return bytes.starts_with("\xff\xd8\xff");
}

PngText readJpegText(std::string_view bytes, EmbeddedFiles* files) {
    const auto byteAt = [&](std::size_t place) -> std::size_t {
        if (place >= bytes.size()) {
            throw std::runtime_error("cannot read the JPEG: it ends before its pixels");
        }
        return static_cast<unsigned char>(bytes[place]);
    };
    std::string scene;
    for (std::size_t place = 2; byteAt(place + 1) != startOfScanMarker;) {
        if (byteAt(place) != 0xff) {
            throw std::runtime_error("cannot read the JPEG: its header is damaged");
        }
        if (byteAt(place + 1) == 0xff) {
            ++place; // Padding.
            continue;
        }
        const std::size_t length = byteAt(place + 2) * 256 + byteAt(place + 3);
        const std::string_view segment = bytes.substr(place + 4, std::max<std::size_t>(length, 2) - 2);
        if (byteAt(place + 1) == sceneMarker && segment.starts_with(sceneSignature)) {
            scene += segment.substr(sceneSignature.size());
        }
        place += 2 + length;
    }
    try {
        return scene.empty() ? PngText{} : readPngText(scene, files);
    } catch (const std::runtime_error&) {
        throw std::runtime_error("cannot read the JPEG: the scene in it is damaged");
    }
}

} // namespace linden
