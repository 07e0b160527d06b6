#include "render/instances.hpp"

#include "render/bark.hpp"
#include "render/gl/target.hpp"

#include <algorithm>

namespace linden {
namespace {

constexpr std::size_t trianglesPerSlice = 200'000;
constexpr GLuint firstInstanceAttribute = 3;

constexpr Attribute paint{4, GL_UNSIGNED_BYTE, true};
constexpr std::array<Attribute, 9> cylinderLayout{{{4}, {4}, {3}, paint, {4}, {4}, {3}, paint, {2}}};
constexpr std::array<Attribute, 6> meshLayout{{{3}, {3}, {3}, {3}, paint, {1, GL_UNSIGNED_BYTE}}};
constexpr std::array<Attribute, 5> facetLayout{{{3}, {3}, {4}, paint, {4, GL_BYTE}}};
constexpr std::array<Attribute, 4> strokeLayout{{{4}, {4}, paint, paint}};
static_assert(sizeof(Cylinder) == 104 && sizeof(MeshInstance) == 56 && sizeof(Facet) == 48 && sizeof(Stroke) == 40);

/// By Instances::Record.
struct RecordKind {
    std::span<const Attribute> layout;
    std::string_view vertexShader;
    std::string_view fragmentShader;
};
constexpr std::array<RecordKind, 4> recordKinds{{{cylinderLayout, "cylinder.vert", "cylinder.frag"},
                                                 {meshLayout, "mesh.vert", "mesh.frag"},
                                                 {facetLayout, "facet.vert", "facet.frag"},
                                                 {strokeLayout, "stroke.vert", "stroke.frag"}}};

} // namespace

template <class Instance>
void Instances::add(Record record, const MeshBuffers& buffers, MeshBuffers::Range mesh,
                    const std::vector<Instance>& instances) {
    if (instances.empty() || mesh.count == 0) {
        return;
    }
    toUpload_.push_back(std::as_bytes(std::span(instances)));
    for (std::size_t left = instances.size(); left > 0;) {
        if (trianglesInSlice_ >= trianglesPerSlice) {
            slices_.emplace_back();
            trianglesInSlice_ = 0;
        }
        const std::size_t count = std::min(left, 1 + (trianglesPerSlice - trianglesInSlice_) * 3 / mesh.count);
        slices_.back().push_back({record, &buffers, mesh, bytes_, sizeof(Instance), count});
        trianglesInSlice_ += count * mesh.count / 3;
        bytes_ += count * sizeof(Instance);
        left -= count;
    }
}

void Instances::upload(const DrawList& list, const Lens& lens) {
    lens_ = lens;
    depths_ = list.depths;
    slices_.assign(1, {});
    toUpload_.clear();
    bytes_ = trianglesInSlice_ = 0;
    wood_ = false;

    // The largest things go first, since they hide the most.
    const MeshLibrary& library = toolkit_.meshes;
    for (std::size_t roundness = list.cylinders.size(); roundness-- > 0;) {
        for (const std::size_t capped : {0, 1}) {
            const std::vector<Cylinder>& cylinders = list.cylinders.at(roundness).at(capped);
            wood_ = wood_ || std::ranges::any_of(cylinders, [](const Cylinder& each) { return each.bark >= 0; });
            add(Record::Cylinder, library.buffers(), library.cylinder(roundness, capped), cylinders);
        }
    }
    if (!list.polygons.empty()) {
        std::vector<Mesh> meshes(list.polygons.size());
        std::ranges::transform(list.polygons, meshes.begin(),
                               [](const PolygonBatch& each) { return polygonMesh(*each.mesh); });
        const std::vector<MeshBuffers::Range> ranges = polygons_.upload(meshes);
        for (std::size_t i = 0; i < ranges.size(); ++i) {
            add(Record::Mesh, polygons_, ranges[i], list.polygons[i].instances);
        }
    }
    for (const std::size_t detail : {1, 0}) {
        for (std::size_t kind = 0; kind < list.shapes.size(); ++kind) {
            add(Record::Mesh, library.buffers(), library.shape(kind, detail), list.shapes.at(kind).at(detail));
        }
    }
    for (std::size_t outline = list.facets.size(); outline-- > 0;) {
        add(Record::Facet, library.buffers(), library.outline(outline), list.facets.at(outline));
    }
    add(Record::Stroke, library.buffers(), library.outline(static_cast<std::size_t>(Outline::Ribbon)), list.strokes);

    glBindBuffer(GL_ARRAY_BUFFER, buffer_.name());
    glBufferData(GL_ARRAY_BUFFER, static_cast<GLsizeiptr>(bytes_), nullptr, GL_STREAM_DRAW);
    // Drawing from a buffer that is not there may crash the driver.
    checkGl();
    GLintptr offset = 0;
    for (const std::span<const std::byte> bytes : toUpload_) {
        glBufferSubData(GL_ARRAY_BUFFER, offset, std::ssize(bytes), bytes.data());
        offset += std::ssize(bytes);
    }
    toolkit_.work.uploadedBytes += bytes_;
}

void Instances::useProgram(Record record, Ink ink, glm::vec2 jitter) {
    const RecordKind& kind = recordKinds.at(static_cast<std::size_t>(record));
    std::string_view fragmentShader = ink == Ink::DepthOnly ? "depth_only.frag" : kind.fragmentShader;
    if (ink == Ink::Flat && record == Record::Facet) {
        fragmentShader = "fill.frag";
    }
    const bool bark = wood_ && record == Record::Cylinder && ink == Ink::Surfaces;
    const Shader& program = toolkit_.shaders.use(kind.vertexShader, fragmentShader, bark ? "BARK" : "");
    // A stroke smooths its own edges, and jitter would only blur it.
    program.set("clipFromDraw", lens_.clipFromDraw(depths_, record == Record::Stroke ? glm::vec2{0} : jitter));
    program.set("forward", glm::vec3(-lens_.worldFromView[2]));
    program.set("halfSize", glm::vec2(lens_.size) / 2.0F);
    program.set("pixelsPerUnit", static_cast<float>(lens_.pixelsPerUnit()));
    if (bark) {
        if (!toolkit_.bark) {
            toolkit_.bark = makeBarkTexture();
        }
        program.setTexture("barks", 0, *toolkit_.bark, GL_TEXTURE_2D_ARRAY);
    }
    if (record == Record::Cylinder) {
        // A shadow is cast by a tube's far side, so that its lit side cannot shade itself.
        glEnable(GL_CULL_FACE);
        glCullFace(ink == Ink::DepthOnly ? GL_FRONT : GL_BACK);
    } else {
        glDisable(GL_CULL_FACE);
    }
}

void Instances::draw(std::size_t slice, Ink ink, glm::vec2 jitter) {
    if (ink == Ink::Flat) {
        glEnable(GL_BLEND);
        glBlendFunc(GL_ONE, GL_ONE_MINUS_SRC_ALPHA);
    } else {
        glEnable(GL_DEPTH_TEST);
    }
    std::optional<Record> current;
    for (const Call& call : slices_[slice]) {
        if (std::exchange(current, call.record) != call.record) {
            useProgram(call.record, ink, jitter);
        }
        call.buffers->bind();
        glBindBuffer(GL_ARRAY_BUFFER, buffer_.name());
        pointAttributes(recordKinds.at(static_cast<std::size_t>(call.record)).layout, firstInstanceAttribute,
                        call.stride, call.offset, 1);
        glDrawElementsInstanced(GL_TRIANGLES, static_cast<GLsizei>(call.mesh.count), GL_UNSIGNED_INT,
                                bufferOffset(call.mesh.first * 4), static_cast<GLsizei>(call.count));
        toolkit_.work.drawCalls += 1;
        toolkit_.work.primitives += call.count;
    }
}

} // namespace linden
