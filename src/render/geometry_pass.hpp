#pragma once

#include "render/batches.hpp"
#include "render/gpu_resources.hpp"
#include "render/impostor_tables.hpp"
#include "render/lod/geometry_cache.hpp"
#include "render/own_shape_buffers.hpp"
#include "render/scene_buffers.hpp"

namespace linden {

/// All of a scene that stays on the GPU from frame to frame.
struct ResidentScene {
    GeometryCache geometry;
    SceneBuffers buffers;
    ImpostorTables impostors;
    OwnShapeBuffers ownShapes;
    std::shared_ptr<const PreparedScene> prepared;

    void show(std::shared_ptr<const Scene> scene);
};

enum class GeometryTarget : std::uint8_t {
    /// As gbuffer.glsl lays it out.
    GBuffer,
    DepthOnly,
    /// Finished colours of a flat figure, blended over what is there.
    Flat,
};

/// What may differ between two draws of one selection.
struct GeometrySample {
    DepthRange depths;
    glm::vec2 jitter{0};
    /// Chooses among the sets of splats.
    int index = 0;
    /// Seconds, for the wind: now, and in the frame that motion vectors lead back to.
    double time = 0;
    double previousTime = 0;
    /// No stroke is drawn thinner, in pixels.
    float thinnestStroke = 1;
    /// For a moving frame, which would rather have blurred bark than wait for its maps.
    bool hurried = false;
};

/// Sets the uniforms of view.glsl, gbuffer_output.glsl and the wind's, which every shader of this pass and of the grass
/// has.
void setSampleUniforms(const Shader& program, const Scene& scene, const View& view, const GeometrySample& sample);

/// Draws a selection's chunks straight from the pool. All that it uploads is a list of batches, of eight bytes each,
/// and the placements. The work is cut into slices that each take a software renderer only a moment.
class GeometryPass {
public:
    GeometryPass(GpuResources& gpu, ResidentScene& scene) : gpu_(gpu), scene_(scene) {}

    /// For the latest selection of the scene's GeometryCache.
    void prepare(const LodSelection& selection, const View& view, double trianglesPerSlice);
    /// Lets the cache drop the chunks.
    void finish() { pin_.reset(); }

    /// At least 1.
    [[nodiscard]] std::size_t slices() const { return slices_.size(); }
    void draw(std::size_t slice, GeometryTarget target, const GeometrySample& sample);

private:
    struct DrawCall {
        std::size_t state;
        std::uint32_t copies;
        std::size_t firstBatch;
        std::size_t batches;
    };

    void useProgram(const DrawState& state, GeometryTarget target, const GeometrySample& sample);
    void drawImpostors(GeometryTarget target, const GeometrySample& sample);

    GpuResources& gpu_;
    ResidentScene& scene_;
    Buffer batches_;
    BufferTexture placements_{GL_RGBA32F};
    PatchBuffer impostors_ = makeImpostorQuads();
    float undergrowthReach_ = 0;
    View view_;
    std::vector<DrawState> states_;
    std::vector<std::vector<DrawCall>> slices_;
    std::shared_ptr<const void> pin_;
};

/// Leaves room around the depths that a selection found, and keeps the near plane in front of the eye.
DepthRange clipDepths(DepthRange found, const Scene& scene, const View& view);

} // namespace linden
