#include "formats/export/asset/asset.hpp"
#include "formats/export/asset/k_means.hpp"
#include "formats/export/writers.hpp"
#include "formats/sink_stream.hpp"

#include <glm/gtc/color_space.hpp>
#include <glm/trigonometric.hpp>
#include <tiny_gltf.h>

#include <algorithm>
#include <cstring>
#include <map>

namespace linden {
namespace {

/// Each tint needs materials and meshes of its own, and an engine a draw call for each of those.
constexpr std::size_t maxTints = 8;
constexpr std::size_t plainVertexBytes = 2 * sizeof(glm::vec3) + sizeof(glm::vec2) + sizeof(glm::u16vec4);
constexpr std::size_t texturedVertexBytes = plainVertexBytes + sizeof(glm::vec4) + sizeof(glm::vec2);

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

/// The direction in which u grows, and the sign that makes the bitangent point to the texture's top.
std::vector<glm::vec4> tangentsOf(const SurfaceMesh& mesh) {
    std::vector<glm::vec4> tangents(mesh.vertices.size(), glm::vec4{0});
    for (const glm::u32vec3& triangle : mesh.triangles) {
        const SurfaceVertex& a = mesh.vertices[triangle.x];
        const glm::dvec3 toB = mesh.vertices[triangle.y].position - a.position;
        const glm::dvec3 toC = mesh.vertices[triangle.z].position - a.position;
        const glm::dvec2 uvB = mesh.vertices[triangle.y].uv - a.uv;
        const glm::dvec2 uvC = mesh.vertices[triangle.z].uv - a.uv;
        const double turn = uvB.x * uvC.y > uvB.y * uvC.x ? 1 : -1;
        const glm::dvec3 right = (toB * uvC.y - toC * uvB.y) * turn;
        if (const double length = glm::length(right); length > 0) {
            for (int corner = 0; corner < 3; ++corner) {
                tangents[triangle[corner]] += glm::vec4(right / length, -turn);
            }
        }
    }
    for (std::size_t index = 0; index < tangents.size(); ++index) {
        const glm::vec3 normal = mesh.vertices[index].normal;
        glm::vec3 up = glm::cross(normal, glm::vec3(tangents[index]));
        if (glm::length(up) < 1e-3F) {
            up = glm::cross(normal, std::abs(normal.x) < 0.7F ? glm::vec3{1, 0, 0} : glm::vec3{0, 1, 0});
        }
        tangents[index] = {glm::normalize(glm::cross(up, normal)), tangents[index].w < 0 ? -1 : 1};
    }
    return tangents;
}

class GltfBuilder {
public:
    tinygltf::Model gltf;

    GltfBuilder(const Asset& asset, ExportJob& job) : asset_(asset) {
        gltf.asset.generator = "Linden";
        const std::vector<std::string> pngs = encodeTextures(asset, job);
        std::size_t bytes = 0;
        for (const std::string& png : pngs) {
            bytes += png.size() + 3;
        }
        for (const AssetModel& model : asset.models) {
            for (const AssetLevel& level : model.levels) {
                for (const AssetPart& part : level) {
                    bytes += part.mesh.vertices.size() * (asset.textured ? texturedVertexBytes : plainVertexBytes) +
                             part.mesh.triangles.size() * sizeof(glm::u32vec3);
                }
            }
        }
        gltf.buffers.emplace_back().data.reserve(bytes);
        for (std::size_t index = 0; index < pngs.size(); ++index) {
            addTexture(asset.textures[index], pngs[index]);
        }
        chooseTints();
        for (std::uint32_t model = 0; model < asset.models.size(); ++model) {
            job.beginStage(0.9, 1);
            addModel(model);
        }
        gltf.defaultScene = 0;
        gltf.scenes.emplace_back().name = job.name();
        for (const AssetPlacement& placement : asset.placements) {
            place(placement);
        }
    }

private:
    using Tint = std::array<float, 3>;

    /// Returns where its bytes go.
    unsigned char* addView(std::size_t bytes, int target) {
        std::vector<unsigned char>& data = gltf.buffers.front().data;
        tinygltf::BufferView& view = gltf.bufferViews.emplace_back();
        view.buffer = 0;
        view.byteOffset = (data.size() + 3) / 4 * 4;
        view.byteLength = bytes;
        view.target = target;
        data.resize(view.byteOffset + bytes);
        return &data[view.byteOffset];
    }

    /// Stores `valueOf` each item, and returns the index of their accessor.
    template <class Item, class ValueOf>
    int addAccessor(const std::vector<Item>& items, int componentType, int type, const ValueOf& valueOf) {
        constexpr std::size_t size = sizeof(std::decay_t<std::invoke_result_t<ValueOf, const Item&>>);
        const bool indices = type == TINYGLTF_TYPE_SCALAR;
        unsigned char* data =
            addView(items.size() * size, indices ? TINYGLTF_TARGET_ELEMENT_ARRAY_BUFFER : TINYGLTF_TARGET_ARRAY_BUFFER);
        for (std::size_t i = 0; i < items.size(); ++i) {
            const auto value = std::invoke(valueOf, items[i]);
            std::memcpy(data + i * size, &value, size);
        }
        tinygltf::Accessor& accessor = gltf.accessors.emplace_back();
        accessor.bufferView = static_cast<int>(gltf.bufferViews.size()) - 1;
        accessor.componentType = componentType;
        accessor.normalized = !indices && componentType == TINYGLTF_COMPONENT_TYPE_UNSIGNED_SHORT;
        accessor.type = type;
        accessor.count = items.size() * (indices ? 3 : 1);
        return static_cast<int>(gltf.accessors.size()) - 1;
    }

    void addTexture(const AssetTexture& wanted, const std::string& png) {
        std::ranges::copy(png, addView(png.size(), 0));
        tinygltf::Image& image = gltf.images.emplace_back();
        image.name = wanted.name;
        image.mimeType = "image/png";
        image.bufferView = static_cast<int>(gltf.bufferViews.size()) - 1;
        tinygltf::Sampler& sampler = gltf.samplers.emplace_back();
        sampler.magFilter = TINYGLTF_TEXTURE_FILTER_LINEAR;
        sampler.minFilter = TINYGLTF_TEXTURE_FILTER_LINEAR_MIPMAP_LINEAR;
        sampler.wrapS = sampler.wrapT =
            wanted.repeats ? TINYGLTF_TEXTURE_WRAP_REPEAT : TINYGLTF_TEXTURE_WRAP_CLAMP_TO_EDGE;
        tinygltf::Texture& texture = gltf.textures.emplace_back();
        texture.source = texture.sampler = static_cast<int>(gltf.images.size()) - 1;
    }

    tinygltf::Primitive addPrimitive(const AssetPart& part) {
        constexpr int floats = TINYGLTF_COMPONENT_TYPE_FLOAT;
        constexpr int shorts = TINYGLTF_COMPONENT_TYPE_UNSIGNED_SHORT;
        const SurfaceMesh& mesh = part.mesh;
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
            addAccessor(mesh.vertices, shorts, TINYGLTF_TYPE_VEC4,
                        [](const SurfaceVertex& vertex) { return linearColor(vertex.color); });
        if (asset_.textured) {
            primitive.attributes["TEXCOORD_1"] =
                addAccessor(mesh.vertices, floats, TINYGLTF_TYPE_VEC2,
                            [](const SurfaceVertex& vertex) { return glm::vec2(vertex.wind) / float{UINT16_MAX}; });
        }
        if (asset_.materials[part.material].normalMap != noMap) {
            primitive.attributes["TANGENT"] =
                addAccessor(tangentsOf(mesh), floats, TINYGLTF_TYPE_VEC4, std::identity{});
        }
        primitive.indices = asset_.textured && mesh.vertices.size() < UINT16_MAX
                                ? addAccessor(mesh.triangles, shorts, TINYGLTF_TYPE_SCALAR,
                                              [](glm::u32vec3 triangle) { return glm::u16vec3(triangle); })
                                : addAccessor(mesh.triangles, TINYGLTF_COMPONENT_TYPE_UNSIGNED_INT,
                                              TINYGLTF_TYPE_SCALAR, std::identity{});
        return primitive;
    }

    void chooseTints() {
        std::vector<Tint> all;
        for (const AssetPlacement& placement : asset_.placements) {
            const glm::vec3 tint = asset_.textured ? placement.planting.tint : glm::vec3{1};
            all.push_back({tint.r, tint.g, tint.b});
        }
        tints_ = clusterMeans(all, maxTints);
        for (const AssetPlacement& placement : asset_.placements) {
            firstMeshes_[placement.planting.specimen][tintOf(placement)] = -1;
        }
    }

    [[nodiscard]] Tint tintOf(const AssetPlacement& placement) const {
        const glm::vec3 tint = placement.planting.tint;
        return tint == glm::vec3{1} ? Tint{1, 1, 1} : tints_[nearestOf(tints_, {tint.r, tint.g, tint.b})];
    }

    static std::string levelName(const std::string& name, const AssetModel& model, std::size_t level) {
        return model.levels.size() > 1 ? fmt::format("{}_LOD{}", name, level) : name;
    }

    /// One mesh for each level in each tint that it stands in. Those of a level share their vertices.
    void addModel(std::uint32_t index) {
        const AssetModel& model = asset_.models[index];
        std::vector<std::vector<tinygltf::Primitive>> primitives;
        for (auto& [tint, firstMesh] : firstMeshes_[index]) {
            firstMesh = static_cast<int>(gltf.meshes.size());
            for (std::size_t level = 0; level < model.levels.size(); ++level) {
                const AssetLevel& parts = model.levels[level];
                if (level == primitives.size()) {
                    std::ranges::transform(parts, std::back_inserter(primitives.emplace_back()),
                                           [&](const AssetPart& part) { return addPrimitive(part); });
                }
                tinygltf::Mesh mesh;
                mesh.name = levelName(model.name, model, level);
                mesh.primitives = primitives[level];
                for (std::size_t part = 0; part < parts.size(); ++part) {
                    mesh.primitives[part].material = materialFor(parts[part].material, tint);
                }
                gltf.meshes.push_back(std::move(mesh));
            }
        }
    }

    int materialFor(std::size_t index, const Tint& tint) {
        const auto [entry, isNew] = materials_.try_emplace({index, tint}, static_cast<int>(gltf.materials.size()));
        if (isNew) {
            const AssetMaterial& wanted = asset_.materials[index];
            tinygltf::Material& material = gltf.materials.emplace_back();
            material.name = wanted.name;
            material.doubleSided = wanted.twoSided;
            if (wanted.cutoff) {
                material.alphaMode = "MASK";
                material.alphaCutoff = *wanted.cutoff;
            }
            material.normalTexture.index = wanted.normalMap;
            tinygltf::PbrMetallicRoughness& surface = material.pbrMetallicRoughness;
            // A tint multiplies sRGB values. This is the exponent of sRGB's curve about the colours of foliage.
            constexpr double gamma = 2.1;
            surface.baseColorFactor = {std::pow(tint[0], gamma), std::pow(tint[1], gamma), std::pow(tint[2], gamma), 1};
            surface.baseColorTexture.index = wanted.colorMap;
            surface.metallicFactor = 0;
            surface.roughnessFactor = wanted.roughnessMap == noMap ? wanted.roughness : 1;
            surface.metallicRoughnessTexture.index = wanted.roughnessMap;
        }
        return entry->second;
    }

    /// With several levels, the node has a child for each.
    void place(const AssetPlacement& placement) {
        const Planting& planting = placement.planting;
        const AssetModel& model = asset_.models[planting.specimen];
        const int firstMesh = firstMeshes_[planting.specimen][tintOf(placement)];
        tinygltf::Node node;
        node.name = placement.name;
        if (planting != Planting{}) {
            const double half = glm::radians(planting.turn) / 2;
            node.translation = {planting.position.x, planting.position.y, planting.position.z};
            node.rotation = {0, std::sin(half), 0, std::cos(half)};
            node.scale = {planting.scale, planting.scale, planting.scale};
        }
        node.mesh = model.levels.size() > 1 ? -1 : firstMesh;
        for (std::size_t level = 0; node.mesh < 0 && level < model.levels.size(); ++level) {
            node.children.push_back(static_cast<int>(gltf.nodes.size()));
            tinygltf::Node& child = gltf.nodes.emplace_back();
            child.name = levelName(placement.name, model, level);
            child.mesh = firstMesh + static_cast<int>(level);
        }
        gltf.scenes.front().nodes.push_back(static_cast<int>(gltf.nodes.size()));
        gltf.nodes.push_back(std::move(node));
    }

    const Asset& asset_;
    std::vector<Tint> tints_;
    /// By model and tint: the mesh of its first level, which the others follow.
    std::map<std::uint32_t, std::map<Tint, int>> firstMeshes_;
    std::map<std::pair<std::size_t, Tint>, int> materials_;
};

} // namespace

std::string writeGlb(ExportJob& job) {
    // The length in the header has 32 bits, and the nodes need a little of it.
    constexpr double maxBytes = 4.25e9;
    const bool textured = job.request.options.textures;
    const MeshCost cost{.bytesPerVertex = static_cast<double>(textured ? texturedVertexBytes : plainVertexBytes),
                        .bytesPerTriangle = sizeof(glm::u32vec3),
                        .maxFileSize = maxBytes,
                        .reusesMeshes = true,
                        .holdsFile = true};
    Asset asset = textured ? texturedAsset(job, cost, 0.8) : plainAsset(job, cost, 0.8);
    const std::string contents = asset.contents();
    tinygltf::Model gltf = std::move(GltfBuilder(asset, job).gltf);
    // tinygltf copies its buffer to write it, and needs the room.
    asset = {};
    job.save([&](ByteWriter& out) {
        SinkStream stream([&](std::string_view bytes) { out.write(bytes); });
        tinygltf::TinyGLTF writer;
        writer.SetImageWriter(nullptr, nullptr);
        writer.WriteGltfSceneToStream(&gltf, stream, false, true);
    });
    return contents;
}

} // namespace linden
