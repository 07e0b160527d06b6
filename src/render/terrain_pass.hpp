#pragma once

#include "render/geometry_pass.hpp"
#include "render/ground_maps.hpp"
#include "render/patch_buffer.hpp"

namespace linden {

/// How far from the view's origin a terrain is drawn, in the world's units. The haze hides its end.
double terrainRange(const Scene& scene, const View& view);

/// Draws a terrain as a quadtree of patches, each as fine as it must be to keep within a pixel of the heightfield
/// (Ulrich, "Rendering massive terrains using chunked level of detail control", 2002).
class TerrainPass {
public:
    TerrainPass(Shaders& shaders, const GroundMaps& maps);

    /// Widens `depths` to hold it. Level ground has no patches.
    void prepare(const Scene& scene, const View& view, DepthRange& depths);
    void clear() { patches_.clear(); }
    /// Into the G-buffer.
    void draw(const Scene& scene, const GeometrySample& sample) const;

private:
    Shaders& shaders_;
    const GroundMaps& maps_;
    PatchBuffer patches_;
    View view_;
};

} // namespace linden
