#include "base/embedded.hpp"
#include "scene/files/image_file.hpp"
#include "scene/presets.hpp"

#include <doctest/doctest.h>

using namespace linden;

TEST_CASE("every preset has a square thumbnail; ./dev gallery remakes them") {
    CHECK(embeddedThumbnails().size() == presets().size());
    for (const EmbeddedFile& file : embeddedThumbnails()) {
        INFO(file.name);
        CHECK(findPreset(file.name.substr(0, file.name.rfind('.'))) != nullptr);
        const Image image = decodeJpegFile(file.bytes);
        CHECK(image.width == image.height);
    }
}
