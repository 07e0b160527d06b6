#include "cpfg/sgi_image.hpp"

#include <span>
#include <stdexcept>

namespace linden::cpfg {
namespace {

constexpr std::size_t sgiHeaderBytes = 512;
constexpr std::size_t maxSgiSide = 4096;

std::size_t bigEndian(std::string_view bytes, std::size_t offset, std::size_t count) {
    if (offset + count > bytes.size()) {
        throw std::runtime_error("this SGI image is cut short");
    }
    std::size_t value = 0;
    for (const char byte : bytes.substr(offset, count)) {
        value = value << 8U | static_cast<std::uint8_t>(byte);
    }
    return value;
}

/// A sample of two bytes gives its high one.
void decodeSgiRow(std::string_view bytes, std::size_t offset, std::size_t sampleBytes, bool encoded,
                  std::span<std::uint8_t> row) {
    const auto take = [&] { return bigEndian(bytes, (offset += sampleBytes) - sampleBytes, sampleBytes); };
    for (std::size_t x = 0; x < row.size();) {
        const std::size_t head = encoded ? take() : 0x81;
        const std::size_t count = head & 0x7fU;
        if (count == 0 || x + count > row.size()) {
            throw std::runtime_error("a row of this SGI image is damaged");
        }
        const bool literal = (head & 0x80U) != 0;
        const std::size_t repeated = literal ? 0 : take();
        for (const std::size_t end = x + count; x < end; ++x) {
            row[x] = static_cast<std::uint8_t>((literal ? take() : repeated) >> (8 * (sampleBytes - 1)));
        }
    }
}

} // namespace

bool isSgiImage(std::string_view bytes) {
    return bytes.starts_with("\x01\xda");
}

Image decodeSgiImage(std::string_view bytes) {
    const bool encoded = bigEndian(bytes, 2, 1) != 0;
    const std::size_t sampleBytes = bigEndian(bytes, 3, 1);
    const std::size_t width = bigEndian(bytes, 6, 2);
    const std::size_t height = bigEndian(bytes, 8, 2);
    const std::size_t channels = bigEndian(bytes, 4, 2) < 3 ? 1 : bigEndian(bytes, 10, 2);
    if (sampleBytes - 1 >= 2 || channels - 1 >= 4 || width - 1 >= maxSgiSide || height - 1 >= maxSgiSide) {
        throw std::runtime_error("an SGI image must have 1 to 4 channels, and sides of 1 to 4096 pixels");
    }
    const auto startOf = [&](std::size_t row) {
        return encoded ? bigEndian(bytes, sgiHeaderBytes + 4 * row, 4) : sgiHeaderBytes + row * width * sampleBytes;
    };
    // A file that is cut short fails here, before memory is spent on it.
    bigEndian(bytes, startOf(channels * height - 1), 1);

    Image image{static_cast<int>(width), static_cast<int>(height), std::vector<std::uint8_t>(4 * width * height, 255)};
    std::vector<std::uint8_t> row(width);
    for (std::size_t index = 0; index < channels * height; ++index) {
        decodeSgiRow(bytes, startOf(index), sampleBytes, encoded, row);
        const std::size_t channel = index / height;
        const bool grey = channels < 3 && channel == 0;
        std::uint8_t* pixel = &image.rgba[4 * width * (height - 1 - index % height)];
        for (const std::uint8_t value : row) {
            std::fill_n(pixel + (channels == 2 && channel == 1 ? 3 : channel), grey ? 3 : 1, value);
            pixel += 4;
        }
    }
    return image;
}

} // namespace linden::cpfg
