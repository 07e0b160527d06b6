#include "base/embedded.hpp"
#include "scene/files/image_file.hpp"
#include "scene/presets.hpp"

#include <doctest/doctest.h>

using namespace linden;

TEST_CASE("the thumbnails are square pictures of presets; ./dev gallery remakes them") {
    REQUIRE_FALSE(embeddedThumbnails().empty());
    for (const EmbeddedFile& file : embeddedThumbnails()) {
        INFO(file.name);
        CHECK(findPreset(file.name.substr(0, file.name.rfind('.'))) != nullptr);
        const Image image = decodeJpegFile(file.bytes);
        CHECK(image.width == image.height);
    }
}
