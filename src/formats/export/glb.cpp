#include "formats/export/geometry/scene_mesh.hpp"
#include "formats/export/plain_text.hpp"
#include "formats/export/writers.hpp"
#include "formats/png.hpp"
#include "formats/sink_stream.hpp"

#include <glm/gtc/color_space.hpp>
#include <glm/trigonometric.hpp>
#include <tiny_gltf.h>

#include <algorithm>
#include <cstring>
#include <map>

namespace linden {
namespace {

/// glTF's colours are linear, where eight bits would show steps in the darks.
glm::u16vec4 linearColor(glm::u8vec3 color) {
    static const auto levels = [] {
        std::array<std::uint16_t, 256> table{};
        for (std::size_t i = 0; i < table.size(); ++i) {
            const double linear = glm::convertSRGBToLinear(glm::dvec3{static_cast<double>(i) / 255}).r;
            table.at(i) = static_cast<std::uint16_t>(std::lround(UINT16_MAX * linear));
        }
        return table;
    }();
    return {levels[color.r], levels[color.g], levels[color.b], UINT16_MAX};
}

class GltfBuilder {
public:
    tinygltf::Model gltf;

    explicit GltfBuilder(const SceneMesh& mesh) {
        gltf.asset.generator = "Linden";
        std::size_t bytes = 0;
        for (const SpecimenMesh& specimen : mesh.specimens) {
            for (const SurfaceMesh& part : specimen) {
                bytes += part.vertices.size() * bytesPerVertex + part.triangles.size() * sizeof(glm::u32vec3);
            }
        }
        gltf.buffers.emplace_back().data.reserve(bytes);
    }

    /// Returns its index, or -1 if it is empty.
    int addMesh(const SpecimenMesh& specimen, const std::string& name) {
        tinygltf::Mesh mesh;
        mesh.name = name;
        for (std::size_t material = 0; material < specimen.size(); ++material) {
            if (!specimen.at(material).triangles.empty()) {
                addPrimitives(mesh, specimen.at(material), material);
            }
        }
        if (mesh.primitives.empty()) {
            return -1;
        }
        gltf.meshes.push_back(std::move(mesh));
        return static_cast<int>(gltf.meshes.size()) - 1;
    }

    static constexpr std::size_t bytesPerVertex = 2 * sizeof(glm::vec3) + sizeof(glm::vec2) + sizeof(glm::u16vec4);

private:
    /// Stores `valueOf` each item, and returns the index of their accessor.
    template <class Item, class ValueOf>
    int addAccessor(const std::vector<Item>& items, int componentType, int type, const ValueOf& valueOf) {
        std::vector<unsigned char>& data = gltf.buffers.front().data;
        constexpr std::size_t size = sizeof(std::decay_t<std::invoke_result_t<ValueOf, const Item&>>);
        const bool indices = type == TINYGLTF_TYPE_SCALAR;
        tinygltf::BufferView& view = gltf.bufferViews.emplace_back();
        view.buffer = 0;
        view.byteOffset = data.size();
        view.byteLength = items.size() * size;
        view.target = indices ? TINYGLTF_TARGET_ELEMENT_ARRAY_BUFFER : TINYGLTF_TARGET_ARRAY_BUFFER;
        data.resize(view.byteOffset + view.byteLength);
        for (std::size_t i = 0; i < items.size(); ++i) {
            const auto value = std::invoke(valueOf, items[i]);
            std::memcpy(&data[view.byteOffset + i * size], &value, size);
        }
        tinygltf::Accessor& accessor = gltf.accessors.emplace_back();
        accessor.bufferView = static_cast<int>(gltf.bufferViews.size()) - 1;
        accessor.componentType = componentType;
        accessor.normalized = componentType == TINYGLTF_COMPONENT_TYPE_UNSIGNED_SHORT;
        accessor.type = type;
        accessor.count = items.size() * (indices ? 3 : 1);
        return static_cast<int>(gltf.accessors.size()) - 1;
    }

    /// One for each texture, and one for none. They share the vertices.
    void addPrimitives(tinygltf::Mesh& whole, const SurfaceMesh& mesh, std::size_t material) {
        constexpr int floats = TINYGLTF_COMPONENT_TYPE_FLOAT;
        tinygltf::Primitive primitive;
        primitive.mode = TINYGLTF_MODE_TRIANGLES;
        primitive.attributes["POSITION"] =
            addAccessor(mesh.vertices, floats, TINYGLTF_TYPE_VEC3, &SurfaceVertex::position);
        glm::vec3 low = mesh.vertices.front().position;
        glm::vec3 high = low;
        for (const SurfaceVertex& vertex : mesh.vertices) {
            low = glm::min(low, vertex.position);
            high = glm::max(high, vertex.position);
        }
        gltf.accessors.back().minValues = {low.x, low.y, low.z};
        gltf.accessors.back().maxValues = {high.x, high.y, high.z};
        primitive.attributes["NORMAL"] = addAccessor(mesh.vertices, floats, TINYGLTF_TYPE_VEC3, &SurfaceVertex::normal);
        primitive.attributes["TEXCOORD_0"] = addAccessor(mesh.vertices, floats, TINYGLTF_TYPE_VEC2, &SurfaceVertex::uv);
        primitive.attributes["COLOR_0"] =
            addAccessor(mesh.vertices, TINYGLTF_COMPONENT_TYPE_UNSIGNED_SHORT, TINYGLTF_TYPE_VEC4,
                        [](const SurfaceVertex& vertex) { return linearColor(vertex.color); });
        const auto add = [&](const std::vector<glm::u32vec3>& triangles, const Image* image) {
            primitive.indices =
                addAccessor(triangles, TINYGLTF_COMPONENT_TYPE_UNSIGNED_INT, TINYGLTF_TYPE_SCALAR, std::identity{});
            primitive.material = materialFor(material, image);
            whole.primitives.push_back(primitive);
        };
        if (mesh.textures.empty()) {
            add(mesh.triangles, nullptr);
            return;
        }
        std::map<std::uint8_t, std::vector<glm::u32vec3>> byTexture;
        for (const glm::u32vec3& triangle : mesh.triangles) {
            byTexture[mesh.vertices[triangle.x].texture].push_back(triangle);
        }
        for (const auto& [texture, triangles] : byTexture) {
            add(triangles, texture > 0 ? mesh.textures[texture - 1] : nullptr);
        }
    }

    int addTexture(const Image& image) {
        const std::string png = encodePng(image);
        std::vector<unsigned char>& data = gltf.buffers.front().data;
        tinygltf::BufferView& view = gltf.bufferViews.emplace_back();
        view.buffer = 0;
        view.byteOffset = data.size();
        view.byteLength = png.size();
        data.insert(data.end(), png.begin(), png.end());
        // What follows must start at a multiple of four bytes.
        data.resize((data.size() + 3) / 4 * 4);
        tinygltf::Image& stored = gltf.images.emplace_back();
        stored.bufferView = static_cast<int>(gltf.bufferViews.size()) - 1;
        stored.mimeType = "image/png";
        gltf.textures.emplace_back().source = static_cast<int>(gltf.images.size()) - 1;
        return static_cast<int>(gltf.textures.size()) - 1;
    }

    int materialFor(std::size_t index, const Image* image) {
        const auto [entry, isNew] = materials_.try_emplace({index, image}, static_cast<int>(gltf.materials.size()));
        if (isNew) {
            const SurfaceMaterial& wanted = surfaceMaterials.at(index);
            tinygltf::Material& material = gltf.materials.emplace_back();
            material.name = wanted.name;
            material.doubleSided = wanted.twoSided;
            material.pbrMetallicRoughness.metallicFactor = 0;
            material.pbrMetallicRoughness.roughnessFactor = wanted.roughness;
            if (image != nullptr) {
                material.pbrMetallicRoughness.baseColorTexture.index = addTexture(*image);
                material.alphaMode = wanted.name == "wood" ? "OPAQUE" : "MASK";
            }
        }
        return entry->second;
    }

    std::map<std::pair<std::size_t, const Image*>, int> materials_;
};

tinygltf::Node nodeOf(const Planting& planting, int mesh, std::string name) {
    tinygltf::Node node;
    node.name = std::move(name);
    node.mesh = mesh;
    if (planting != Planting{}) {
        const double half = glm::radians(planting.turn) / 2;
        node.translation = {planting.position.x, planting.position.y, planting.position.z};
        node.rotation = {0, std::sin(half), 0, std::cos(half)};
        node.scale = {planting.scale, planting.scale, planting.scale};
    }
    return node;
}

} // namespace

std::string writeGlb(ExportJob& job) {
    // The length in the header has 32 bits, and the nodes need a little of it.
    constexpr double maxBytes = 4.25e9;
    constexpr MeshCost cost{.bytesPerVertex = GltfBuilder::bytesPerVertex,
                            .bytesPerTriangle = sizeof(glm::u32vec3),
                            .maxFileSize = maxBytes,
                            .reusesMeshes = true,
                            .holdsFile = true,
                            .holdsTextures = true};
    SceneMesh mesh = meshScene(job, cost, 0.8);
    const Scene& scene = job.scene();
    const std::string name = job.name();
    GltfBuilder builder(mesh);
    std::vector<int> meshes;
    for (const SpecimenMesh& specimen : mesh.specimens) {
        job.beginStage(0.9, 1);
        meshes.push_back(builder.addMesh(specimen, scene.forest ? fmt::format("{} {}", name, meshes.size()) : name));
    }
    tinygltf::Model& gltf = builder.gltf;
    gltf.defaultScene = 0;
    gltf.scenes.emplace_back().name = name;
    for (std::size_t tree = 0; tree < scene.plantings.size(); ++tree) {
        const Planting& planting = scene.plantings[tree];
        if (const int index = meshes[planting.specimen]; index >= 0) {
            gltf.scenes.front().nodes.push_back(static_cast<int>(gltf.nodes.size()));
            gltf.nodes.push_back(nodeOf(planting, index, scene.forest ? fmt::format("tree {}", tree) : name));
        }
    }
    const double triangles = mesh.size.triangles;
    // tinygltf copies its buffer to write it, and needs the room.
    mesh = {};
    job.save([&](ByteWriter& out) {
        SinkStream stream([&](std::string_view bytes) { out.write(bytes); });
        tinygltf::TinyGLTF writer;
        // The images are in the buffer already.
        writer.SetImageWriter(nullptr, nullptr);
        writer.WriteGltfSceneToStream(&gltf, stream, false, true);
    });
    return countOf(triangles, "triangle");
}

} // namespace linden
