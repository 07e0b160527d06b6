#pragma once

#include "render/gl/shader.hpp"
#include "render/primitive_meshes.hpp"
#include "render/surface_textures.hpp"

namespace linden {

/// What every picture of one OpenGL context shares.
struct GpuResources {
    Shaders shaders;
    PrimitiveMeshes meshes;
    SurfaceTextures surfaces;
};

} // namespace linden
