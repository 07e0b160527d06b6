#pragma once

#include "render/gl/attributes.hpp"
#include "render/select/draw_list.hpp"
#include "render/toolkit.hpp"

#include <vector>

namespace linden {

enum class Ink : std::uint8_t {
    /// Colour, normal and depth, for the lighting pass.
    Surfaces,
    DepthOnly,
    /// Finished colours, blended over what is there.
    Flat,
};

/// A DrawList in one buffer, uploaded once and drawn for every sample. It is cut into slices that each take a software
/// renderer only a moment.
class Instances {
public:
    explicit Instances(Toolkit& toolkit) : toolkit_(toolkit) {}

    void upload(const DrawList& list, const Lens& lens);

    /// At least 1.
    [[nodiscard]] std::size_t slices() const { return slices_.size(); }
    void draw(std::size_t slice, Ink ink, glm::vec2 jitter);

private:
    enum class Record : std::uint8_t { Cylinder, Mesh, Facet, Stroke };

    struct Call {
        Record record;
        const MeshBuffers* buffers;
        MeshBuffers::Range mesh;
        std::size_t offset;
        std::size_t stride;
        std::size_t count;
    };

    template <class Instance>
    void add(Record record, const MeshBuffers& buffers, MeshBuffers::Range mesh,
             const std::vector<Instance>& instances);
    void useProgram(Record record, Ink ink, glm::vec2 jitter);

    Toolkit& toolkit_;
    Buffer buffer_;
    MeshBuffers polygons_;
    Lens lens_;
    DepthRange depths_;
    bool wood_ = false;
    std::vector<std::vector<Call>> slices_;
    std::vector<std::span<const std::byte>> toUpload_;
    std::size_t bytes_ = 0;
    std::size_t trianglesInSlice_ = 0;
};

} // namespace linden
