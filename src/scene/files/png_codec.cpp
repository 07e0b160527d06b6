#include "scene/files/png_codec.hpp"

namespace linden {

PngCodec::PngCodec()
    : png(png_create_write_struct(PNG_LIBPNG_VER_STRING, this, fail, ignore)), info(png_create_info_struct(png)) {}

PngCodec::PngCodec(std::string_view bytes)
    : png(png_create_read_struct(PNG_LIBPNG_VER_STRING, this, fail, ignore)), info(png_create_info_struct(png)),
      reading_(true), unread_(bytes) {
    png_set_read_fn(png, &unread_, takeBytes);
}

PngCodec::~PngCodec() {
    if (reading_) {
        png_destroy_read_struct(&png, &info, nullptr);
    } else {
        png_destroy_write_struct(&png, &info);
    }
}

void PngCodec::fail(png_structp png, const char* cause) {
    static_cast<PngCodec*>(png_get_error_ptr(png))->cause_ = cause;
    png_longjmp(png, 1);
}

void PngCodec::takeBytes(png_structp png, png_bytep bytes, std::size_t count) {
    std::string_view& rest = *static_cast<std::string_view*>(png_get_io_ptr(png));
    if (rest.size() < count) {
        png_error(png, "the file is cut short");
    }
    rest.remove_prefix(rest.copy(reinterpret_cast<char*>(bytes), count));
}

} // namespace linden
