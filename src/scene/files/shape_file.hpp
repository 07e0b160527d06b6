// The OBJ and GLB files of `shape NAME = FILE`.
#pragma once

#include "base/model_files.hpp"
#include "model/own_shape.hpp"

#include <functional>
#include <stop_token>
#include <string>
#include <string_view>
#include <vector>

namespace linden {

inline constexpr std::size_t maxShapeFileBytes = std::size_t{64} << 20U;
inline constexpr std::size_t maxShapeTriangles = 500'000;
inline constexpr std::size_t maxShapeTextures = 16;
/// A larger texture is scaled down to this.
inline constexpr int keptTextureSide = 2048;

/// Reads a file that the shape's file names from its own folder. Throws FileFault.
using ReadCompanion = std::function<SharedBytes(const std::string& name)>;

/// What a reader finds in a file, in the file's units.
struct LooseShape {
    /// Three to a triangle. A normal of zero is to be computed.
    std::vector<OwnVertex> corners;
    std::vector<Image> textures;
    bool colored = false;
    /// What is left out, each as the rest of a sentence that starts with the file's name.
    std::vector<std::string> warnings;

    /// Throws FileFault if so many more triangles would be too many.
    void checkRoomFor(std::size_t triangles) const;
    /// Decodes a PNG or a JPEG, and returns its index. Throws FileFault.
    std::uint8_t addTexture(std::string_view bytes);
};

/// These three throw FileFault.
LooseShape readObj(std::string_view bytes, const ReadCompanion& readCompanion);
LooseShape readGlb(std::string_view bytes);
/// Tells the two apart by content. The name is for the message about any other file.
LooseShape readShapeFile(std::string_view name, std::string_view bytes, const ReadCompanion& readCompanion);

/// Scales it, measures it and makes its levels of detail. Throws FileFault and Cancelled.
OwnShape finishShape(LooseShape loose, const std::stop_token& stop = {});

/// A colour from 0 to 1 as a vertex stores it. What is no number becomes black.
glm::u8vec3 vertexColorBytes(glm::vec3 color);

} // namespace linden
