#pragma once

#include "render/geometry_pass.hpp"
#include "render/ground_maps.hpp"
#include "render/patch_buffer.hpp"

namespace linden {

/// Nothing of this pass stands higher above the ground, in the world's units.
double turfTop(const Scene& scene);

/// How many blades, leaves or flowers a unit of ground needs, by its distance from the eye. Lengths are in draw space.
struct TurfDensity {
    /// Of one of them.
    double size = 0;
    /// Close to the eye.
    double most = 0;
    /// Past this distance each is drawn larger, and there are fewer.
    double thinning = 0;
    /// At a glancing angle few hide much. They are all needed within this distance, and this share at any.
    double steepWithin = 0;
    double leastSteepness = 0;
    /// Between these distances they grow too small to see.
    glm::dvec2 fade{0};

    /// As in turf.glsl.
    [[nodiscard]] double at(double distance) const;
};

/// Draws grass, the flowers in it and the litter under crowns, wherever they are large enough to see, and as many as
/// it takes to hide the ground there. The processor only lists square patches; the vertex shaders fill them.
class GrassPass {
public:
    GrassPass(Shaders& shaders, const GroundMaps& maps);

    /// What there is depends on the whole picture's `pixelsPerUnit`, not the view's. If it takes more than
    /// `mostTriangles`, a share of it is drawn. Widens `depths` to hold it.
    void prepare(const PreparedScene& prepared, const View& view, double pixelsPerUnit, double mostTriangles,
                 DepthRange& depths);
    /// For a picture with no grass.
    void clear();
    /// Into the G-buffer.
    void draw(const Scene& scene, const GeometrySample& sample) const;

    /// The depth at which a blade is one pixel tall, less if only a share is drawn; 0 with no grass.
    [[nodiscard]] double reach() const { return reach_; }

private:
    Shaders& shaders_;
    const GroundMaps& maps_;
    PatchBuffer curvedBlades_;
    PatchBuffer straightBlades_;
    PatchBuffer flowers_;
    PatchBuffer litter_;
    TurfDensity bladeDensity_;
    TurfDensity flowerDensity_;
    TurfDensity litterDensity_;
    View view_;
    double thinnest_ = 0;
    double bladeWidth_ = 0;
    double reach_ = 0;
    /// Of what a still would have. It changes in steps, so that the blades do not change with every frame.
    double share_ = 1;
};

} // namespace linden
