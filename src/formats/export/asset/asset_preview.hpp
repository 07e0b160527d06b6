// A picture of what an export of a mesh would hold, drawn on the processor from its own triangles and textures.
#pragma once

#include "base/image.hpp"
#include "formats/export/export.hpp"

#include <glm/vec2.hpp>

namespace linden {

struct ExportPreview {
    /// With a clear background. A single model's levels of detail stand side by side.
    Image image;
    /// As `exportScene` would return it.
    std::string contents;
};

/// For a format of the Asset or the Mesh kind, and from the direction of the request's view. Throws as `exportScene`
/// does.
ExportPreview previewExport(const ExportRequest& request, glm::ivec2 size);

} // namespace linden
