#pragma once

#include "render/frame_stats.hpp"
#include "render/gl/shader.hpp"
#include "render/mesh_library.hpp"

#include <optional>

namespace linden {

/// What every picture of one OpenGL context shares.
struct Toolkit {
    Shaders shaders;
    MeshLibrary meshes;
    /// Made when wood is first drawn.
    std::optional<Texture> bark;
    /// The passes add to it, and whoever wants to know resets it.
    FrameStats work;
};

} // namespace linden
