#include "formats/model_file.hpp"

#include "grammar/decode.hpp"
#include "grammar/diagnostic.hpp"

namespace linden {
namespace {

ModelFile decodeScreenshot(std::string_view bytes) {
    try {
        const StoredScene stored = fromNotes(readPngNotes(bytes));
        return {.text = decodeText(stored.text), .plainText = false, .picture = stored.picture};
    } catch (const std::runtime_error& error) {
        throw ModelError({}, error.what());
    }
}

} // namespace

ModelFile decodeModelFile(std::string_view bytes) {
    if (isPng(bytes)) {
        return decodeScreenshot(bytes);
    }
    return {.text = decodeText(bytes)};
}

std::vector<std::string> modelFileExtensions() {
    return {".lsys", ".png", ".txt"};
}

} // namespace linden
