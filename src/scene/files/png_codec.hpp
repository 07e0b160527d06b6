#pragma once

#include <png.h>

#include <csetjmp>
#include <cstdint>
#include <new>
#include <stdexcept>
#include <string>
#include <string_view>

namespace linden {

/// One use of libpng, whose errors arrive by longjmp and leave as exceptions.
class PngCodec {
public:
    /// For writing.
    PngCodec();
    /// For reading bytes that outlive it.
    explicit PngCodec(std::string_view bytes);
    ~PngCodec();
    PngCodec(const PngCodec&) = delete;
    PngCodec& operator=(const PngCodec&) = delete;

    /// `calls` must own nothing that needs a destructor. Throws std::runtime_error.
    template <class Calls>
    void run(const Calls& calls) {
        if (info == nullptr) {
            throw std::bad_alloc();
        }
        if (setjmp(png_jmpbuf(png)) != 0) {
            throw std::runtime_error((reading_ ? "cannot read the PNG: " : "cannot encode the PNG: ") + cause_);
        }
        calls();
    }

    png_structp png;
    png_infop info;

private:
    [[noreturn]] static void fail(png_structp png, const char* cause);
    static void ignore(png_structp /*png*/, const char* /*warning*/) {}
    static void takeBytes(png_structp png, png_bytep bytes, std::size_t count);

    bool reading_ = false;
    std::string_view unread_;
    std::string cause_;
};

} // namespace linden
