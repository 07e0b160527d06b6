// tinygltf checks few of a file's indices and ranges, so each is checked here before it is used.
#include "scene/files/shape_file.hpp"

#include <fmt/core.h>
#include <glm/gtc/color_space.hpp>
#include <glm/gtc/matrix_inverse.hpp>
#include <glm/gtc/type_ptr.hpp>
#include <tiny_gltf.h>

#include <algorithm>
#include <cstring>
#include <limits>
#include <map>

namespace linden {
namespace {

constexpr std::size_t glbHeaderBytes = 20;
constexpr std::size_t maxGlbJsonBytes = std::size_t{8} << 20U;
constexpr int maxGlbNesting = 200;
/// Of nodes and primitives. Nodes may share children, so a small file could have any number.
constexpr std::size_t maxGlbVisits = 1'000'000;

[[noreturn]] void failGlb(std::string_view why) {
    throw FileFault(fmt::format("is broken: {}; export it again", why));
}

template <class Item>
const Item& gltfItem(const std::vector<Item>& list, int index, std::string_view noun) {
    if (index < 0 || static_cast<std::size_t>(index) >= list.size()) {
        failGlb(fmt::format("it has no {} {}", noun, index));
    }
    return list[static_cast<std::size_t>(index)];
}

template <class Number>
Number numberAt(const char* bytes) {
    Number number{};
    std::memcpy(&number, bytes, sizeof number);
    return number;
}

/// tinygltf recurses into the JSON without a limit, and lets the binary chunk run past the file's end.
void checkGlbChunks(std::string_view bytes) {
    if (bytes.size() < glbHeaderBytes || !bytes.starts_with("glTF") || numberAt<std::uint32_t>(&bytes[4]) != 2) {
        throw FileFault("is not a binary glTF 2.0 file; export it as one");
    }
    const std::size_t length = numberAt<std::uint32_t>(&bytes[8]);
    const std::size_t jsonBytes = numberAt<std::uint32_t>(&bytes[12]);
    const std::size_t binary = glbHeaderBytes + jsonBytes;
    if (length > bytes.size() || binary > length ||
        (binary < length && (binary + 8 > length || binary + 8 + numberAt<std::uint32_t>(&bytes[binary]) > length))) {
        failGlb("it is cut short");
    }
    if (jsonBytes > maxGlbJsonBytes) {
        throw FileFault(fmt::format("has more than {} MiB of JSON; join its objects", maxGlbJsonBytes >> 20U));
    }
    int depth = 0;
    bool quoted = false;
    for (std::size_t i = glbHeaderBytes; i < binary; i += quoted && bytes[i] == '\\' ? 2 : 1) {
        const char c = bytes[i];
        quoted ^= c == '"';
        depth += quoted ? 0 : static_cast<int>(c == '[' || c == '{') - static_cast<int>(c == ']' || c == '}');
        if (depth > maxGlbNesting) {
            failGlb("its JSON is nested too deeply");
        }
    }
}

tinygltf::Model parseGlb(std::string_view bytes) {
    checkGlbChunks(bytes);
    tinygltf::TinyGLTF parser;
    // It must read no other file, and leave images as they are.
    parser.SetFsCallbacks(
        {.FileExists = [](const std::string&, void*) { return false; },
         .ExpandFilePath = [](const std::string& path, void*) { return path; },
         .ReadWholeFile = [](std::vector<unsigned char>*, std::string*, const std::string&, void*) { return false; }});
    parser.SetImageLoader(
        [](tinygltf::Image* image, int, std::string*, std::string*, int, int, const unsigned char* data, int size,
           void*) {
            if (image->bufferView < 0 && size > 0) {
                image->image.assign(data, data + size);
            }
            return true;
        },
        nullptr);
    tinygltf::Model gltf;
    std::string error;
    std::string warning;
    bool parsed = false;
    try {
        parsed =
            parser.LoadBinaryFromMemory(&gltf, &error, &warning, reinterpret_cast<const unsigned char*>(bytes.data()),
                                        static_cast<unsigned>(bytes.size()));
    } catch (const std::exception& thrown) {
        error = thrown.what();
    }
    for (const std::string& extension : gltf.extensionsRequired) {
        if (extension.find("compression") != std::string::npos) {
            throw FileFault(fmt::format("needs {:.60}; export it without compression", extension));
        }
    }
    if (!parsed) {
        std::erase_if(error, [](char c) { return c != '\n' && (c < ' ' || c > '~'); });
        failGlb(error.substr(0, std::min<std::size_t>(error.find('\n'), 200)));
    }
    return gltf;
}

std::string_view bytesOfView(const tinygltf::Model& gltf, int index) {
    const tinygltf::BufferView& view = gltfItem(gltf.bufferViews, index, "buffer view");
    const std::vector<unsigned char>& data = gltfItem(gltf.buffers, view.buffer, "buffer").data;
    if (view.byteOffset > data.size() || view.byteLength > data.size() - view.byteOffset) {
        failGlb(fmt::format("buffer view {} runs past its buffer", index));
    }
    return {reinterpret_cast<const char*>(data.data()) + view.byteOffset, view.byteLength};
}

/// The elements of an accessor, of any component type.
class GltfElements {
public:
    GltfElements(const tinygltf::Model& gltf, int index) : accessor_(gltfItem(gltf.accessors, index, "accessor")) {
        if (accessor_.sparse.isSparse) {
            throw FileFault("has sparse accessors; export it without them");
        }
        bytes_ = bytesOfView(gltf, accessor_.bufferView);
        const int componentBytes = tinygltf::GetComponentSizeInBytes(accessor_.componentType);
        components_ = tinygltf::GetNumComponentsInType(accessor_.type);
        if (componentBytes < 1 || componentBytes > 4 || components_ < 1 || components_ > 4) {
            failGlb(fmt::format("accessor {} has the wrong type", index));
        }
        const std::size_t size = static_cast<std::size_t>(componentBytes) * components_;
        stride_ = std::max(gltf.bufferViews[accessor_.bufferView].byteStride, size);
        bytes_.remove_prefix(std::min(accessor_.byteOffset, bytes_.size()));
        if (accessor_.count > (bytes_.size() < size ? 0 : (bytes_.size() - size) / stride_ + 1)) {
            failGlb(fmt::format("accessor {} runs past its buffer view", index));
        }
    }

    [[nodiscard]] std::size_t size() const { return accessor_.count; }

    [[nodiscard]] glm::dvec4 at(double index) const {
        if (!(index >= 0 && index < static_cast<double>(size()))) {
            failGlb("a face names a vertex that is not there");
        }
        const char* element = bytes_.data() + static_cast<std::size_t>(index) * stride_;
        switch (accessor_.componentType) {
        case TINYGLTF_COMPONENT_TYPE_BYTE:
            return read<std::int8_t>(element);
        case TINYGLTF_COMPONENT_TYPE_UNSIGNED_BYTE:
            return read<std::uint8_t>(element);
        case TINYGLTF_COMPONENT_TYPE_SHORT:
            return read<std::int16_t>(element);
        case TINYGLTF_COMPONENT_TYPE_UNSIGNED_SHORT:
            return read<std::uint16_t>(element);
        case TINYGLTF_COMPONENT_TYPE_FLOAT:
            return read<float>(element);
        default:
            return read<std::uint32_t>(element);
        }
    }

private:
    template <class Number>
    [[nodiscard]] glm::dvec4 read(const char* element) const {
        const bool normalized = std::is_integral_v<Number> && accessor_.normalized;
        glm::dvec4 value{0, 0, 0, 1};
        for (int i = 0; i < components_; ++i) {
            value[i] = numberAt<Number>(element + i * sizeof(Number));
            value[i] /= normalized ? static_cast<double>(std::numeric_limits<Number>::max()) : 1;
        }
        return value;
    }

    const tinygltf::Accessor& accessor_;
    std::string_view bytes_;
    std::size_t stride_ = 0;
    int components_ = 0;
};

glm::dmat4 transformOf(const tinygltf::Node& node) {
    if (node.matrix.size() == 16) {
        return glm::make_mat4(node.matrix.data());
    }
    glm::dmat4 transform{1};
    if (const std::vector<double>& q = node.rotation; q.size() == 4) {
        transform = glm::mat4_cast(glm::dquat(q[3], q[0], q[1], q[2]));
    }
    for (int axis = 0; axis < 3; ++axis) {
        transform[axis] *= node.scale.size() == 3 ? node.scale[axis] : 1;
        transform[3][axis] = node.translation.size() == 3 ? node.translation[axis] : 0;
    }
    return transform;
}

/// That of KHR_texture_transform.
glm::dmat3x2 uvTransformOf(const tinygltf::TextureInfo& info) {
    const auto found = info.extensions.find("KHR_texture_transform");
    if (found == info.extensions.end() || !found->second.IsObject()) {
        return glm::dmat3x2{1};
    }
    const auto number = [](const tinygltf::Value& value) { return value.IsNumber() ? value.GetNumberAsDouble() : 0; };
    const auto pair = [&](const char* key, double usual) {
        const tinygltf::Value& list = found->second.Get(key);
        return list.ArrayLen() == 2 ? glm::dvec2{number(list.Get(0)), number(list.Get(1))} : glm::dvec2{usual};
    };
    const double turn = number(found->second.Get("rotation"));
    const glm::dvec2 scale = pair("scale", 1);
    return {glm::dvec2{std::cos(turn), -std::sin(turn)} * scale.x, glm::dvec2{std::sin(turn), std::cos(turn)} * scale.y,
            pair("offset", 0)};
}

class GlbReader {
public:
    explicit GlbReader(std::string_view bytes) : gltf_(parseGlb(bytes)) {}

    LooseShape read() && {
        if (gltf_.scenes.empty()) {
            for (const tinygltf::Mesh& mesh : gltf_.meshes) {
                addMesh(mesh, glm::dmat4{1});
            }
        } else {
            for (const int root : gltfItem(gltf_.scenes, std::max(gltf_.defaultScene, 0), "scene").nodes) {
                addNode(root, glm::dmat4{1}, 0);
            }
        }
        return std::move(shape_);
    }

private:
    void countVisit() {
        if (++visits_ > maxGlbVisits) {
            throw FileFault("has too many objects; join them");
        }
    }

    void addNode(int index, const glm::dmat4& parent, int depth) {
        countVisit();
        if (depth > maxGlbNesting) {
            failGlb("a node lies within itself, or too deep");
        }
        const tinygltf::Node& node = gltfItem(gltf_.nodes, index, "node");
        const glm::dmat4 transform = parent * transformOf(node);
        if (node.mesh >= 0) {
            addMesh(gltfItem(gltf_.meshes, node.mesh, "mesh"), transform);
        }
        for (const int child : node.children) {
            addNode(child, transform, depth + 1);
        }
    }

    void addMesh(const tinygltf::Mesh& mesh, const glm::dmat4& transform) {
        for (const tinygltf::Primitive& primitive : mesh.primitives) {
            countVisit();
            if (primitive.mode >= TINYGLTF_MODE_TRIANGLES && primitive.attributes.contains("POSITION")) {
                addPrimitive(primitive, transform);
            }
        }
    }

    std::uint8_t textureOf(const tinygltf::Material& material) {
        const int index = material.pbrMetallicRoughness.baseColorTexture.index;
        if (index < 0) {
            return noTexture;
        }
        const int source = gltfItem(gltf_.textures, index, "texture").source;
        const bool opaque = material.alphaMode == "OPAQUE";
        const auto [entry, isNew] = textures_.try_emplace({source, opaque}, noTexture);
        if (!isNew) {
            return entry->second;
        }
        try {
            if (source < 0) {
                throw FileFault("is neither a PNG nor a JPEG");
            }
            const tinygltf::Image& image = gltfItem(gltf_.images, source, "image");
            if (image.bufferView < 0 && image.image.empty()) {
                throw FileFault("is in another file; export it inside the GLB");
            }
            entry->second = shape_.addTexture(
                image.bufferView >= 0
                    ? bytesOfView(gltf_, image.bufferView)
                    : std::string_view(reinterpret_cast<const char*>(image.image.data()), image.image.size()));
            std::vector<std::uint8_t>& rgba = shape_.textures.back().rgba;
            for (std::size_t alpha = 3; opaque && alpha < rgba.size(); alpha += 4) {
                rgba[alpha] = 255;
            }
        } catch (const FileFault& fault) {
            if (shape_.warnings.size() < maxShapeTextures) {
                shape_.warnings.push_back(fmt::format("lacks a texture: number {} {}", index, fault.what()));
            }
        }
        return entry->second;
    }

    void addPrimitive(const tinygltf::Primitive& primitive, const glm::dmat4& transform) {
        static const tinygltf::Material noMaterial;
        const tinygltf::Material& material =
            primitive.material >= 0 ? gltfItem(gltf_.materials, primitive.material, "material") : noMaterial;
        const tinygltf::PbrMetallicRoughness& pbr = material.pbrMetallicRoughness;
        const auto elements = [&](int index) {
            return index >= 0 ? std::optional<GltfElements>(std::in_place, gltf_, index) : std::nullopt;
        };
        const auto attribute = [&](const std::string& name) {
            return elements(primitive.attributes.contains(name) ? primitive.attributes.at(name) : -1);
        };
        const GltfElements positions(gltf_, primitive.attributes.at("POSITION"));
        const auto normals = attribute("NORMAL");
        const auto colors = attribute("COLOR_0");
        const auto uvs = attribute(fmt::format("TEXCOORD_{}", pbr.baseColorTexture.texCoord));
        const auto indices = elements(primitive.indices);
        shape_.colored |= primitive.material >= 0 || colors;

        const std::uint8_t texture = uvs ? textureOf(material) : noTexture;
        const glm::dvec3 factor =
            pbr.baseColorFactor.size() >= 3 ? glm::make_vec3(pbr.baseColorFactor.data()) : glm::dvec3{1};
        const glm::dmat3x2 uvTransform = uvTransformOf(pbr.baseColorTexture);
        const glm::dmat3 normalTransform = glm::inverseTranspose(glm::dmat3(transform));
        const auto vertexAt = [&](std::size_t place) {
            const double index = indices ? indices->at(static_cast<double>(place)).x : static_cast<double>(place);
            const glm::dvec3 linear = factor * (colors ? glm::dvec3(colors->at(index)) : glm::dvec3{1});
            return OwnVertex{transform * glm::dvec4(glm::dvec3(positions.at(index)), 1),
                             normals ? glm::normalize(normalTransform * glm::dvec3(normals->at(index))) : glm::dvec3{0},
                             texture != noTexture ? uvTransform * glm::dvec3(glm::dvec2(uvs->at(index)), 1)
                                                  : glm::dvec2{0},
                             vertexColorBytes(glm::convertLinearToSRGB(linear)), texture};
        };

        const std::size_t count = indices ? indices->size() : positions.size();
        const bool list = primitive.mode == TINYGLTF_MODE_TRIANGLES;
        const bool fan = primitive.mode == TINYGLTF_MODE_TRIANGLE_FAN;
        const std::size_t triangles = list ? count / 3 : std::max<std::size_t>(count, 2) - 2;
        const bool mirrored = glm::determinant(transform) < 0;
        shape_.checkRoomFor(triangles);
        for (std::size_t i = 0; i < triangles; ++i) {
            const std::size_t first = list ? 3 * i : i;
            const bool reversed = mirrored != (!list && !fan && i % 2 == 1);
            shape_.corners.insert(shape_.corners.end(),
                                  {vertexAt(fan ? 0 : first), vertexAt(first + (reversed ? 2 : 1)),
                                   vertexAt(first + (reversed ? 1 : 2))});
        }
    }

    tinygltf::Model gltf_;
    LooseShape shape_;
    /// By image, and by whether its alpha is ignored.
    std::map<std::pair<int, bool>, std::uint8_t> textures_;
    std::size_t visits_ = 0;
};

} // namespace

LooseShape readGlb(std::string_view bytes) {
    return GlbReader(bytes).read();
}

} // namespace linden
