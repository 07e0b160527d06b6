#include "scene/files/shape_file.hpp"

#include <fmt/core.h>
#include <tiny_obj_loader.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <map>
#include <set>
#include <sstream>

namespace linden {
namespace {

/// Cutting a face into triangles takes time by the square of this.
constexpr std::size_t maxFaceCorners = 1000;
constexpr std::size_t maxCompanions = 64;
constexpr glm::u8vec3 colorWithoutMaterial{204};

std::string_view takeObjWord(std::string_view& line) {
    line.remove_prefix(std::min(line.find_first_not_of(" \t"), line.size()));
    const std::string_view word = line.substr(0, line.find_first_of(" \t"));
    line.remove_prefix(word.size());
    return word;
}

template <class Number>
bool readObjNumber(std::string_view word, Number& number) {
    word.remove_prefix(word.starts_with('+') ? 1 : 0);
    const auto [end, problem] = std::from_chars(word.data(), word.data() + word.size(), number);
    return problem == std::errc() && end == word.data() + word.size();
}

/// tinyobjloader reads a bad number as 0 and keeps an index that is out of range, so the lines are checked first. It is
/// given only those that matter here, with comments removed and continued lines joined.
class ObjChecker {
public:
    std::string checked(std::string_view text) {
        std::string kept;
        std::string joined;
        text.remove_prefix(text.starts_with("\xef\xbb\xbf") ? 3 : 0);
        for (; !text.empty(); ++line_) {
            const std::string_view line = text.substr(0, text.find_first_of("\r\n"));
            text.remove_prefix(line.size());
            text.remove_prefix(text.starts_with("\r\n") ? 2 : std::min<std::size_t>(text.size(), 1));
            joined += line;
            if (line.ends_with('\\') && !text.empty()) {
                joined.back() = ' ';
                continue;
            }
            if (const std::string_view statement = check(joined); !statement.empty()) {
                kept.append(statement).push_back('\n');
            }
            joined.clear();
        }
        return kept;
    }

private:
    [[noreturn]] void fail(std::string_view why) const {
        throw FileFault(fmt::format("is broken on its line {}: {}; export it again", line_, why));
    }

    std::string_view check(std::string_view line) {
        std::string_view rest = line;
        const std::string_view key = takeObjWord(rest);
        if (key == "mtllib" || key == "usemtl") {
            return line;
        }
        rest = rest.substr(0, rest.find('#'));
        const std::string_view statement = line.substr(0, line.find('#'));
        constexpr std::array<std::string_view, 3> listKeys{"v", "vt", "vn"};
        if (const auto* list = std::ranges::find(listKeys, key); list != listKeys.end()) {
            for (int i = 0; i < (key == "vt" ? 1 : 3); ++i) {
                double number = 0;
                // Exporters write `nan` for the normal of a face with no area.
                if (!readObjNumber(takeObjWord(rest), number) || (key != "vn" && !(std::abs(number) < 1e30))) {
                    fail(key == "vt" ? "a texture coordinate needs a number" : "a vertex needs three finite numbers");
                }
            }
            ++counts_.at(static_cast<std::size_t>(list - listKeys.begin()));
            return statement;
        }
        if (key == "f") {
            checkFace(rest);
            return statement;
        }
        return {};
    }

    void checkFace(std::string_view rest) {
        std::size_t corners = 0;
        for (std::string_view word; !(word = takeObjWord(rest)).empty(); ++corners) {
            for (std::size_t list = 0; list < counts_.size(); ++list) {
                const std::string_view digits = word.substr(0, word.find('/'));
                word.remove_prefix(std::min(digits.size() + 1, word.size()));
                int index = 0;
                if ((list == 0 || !digits.empty()) && (!readObjNumber(digits, index) || index == 0 ||
                                                       index > counts_.at(list) || index < -counts_.at(list))) {
                    fail("a face names a vertex that is not given before it");
                }
            }
        }
        if (corners < 3 || corners > maxFaceCorners) {
            fail(fmt::format("a face needs from 3 to {} vertices", maxFaceCorners));
        }
        triangles_ += corners - 2;
        LooseShape().checkRoomFor(triangles_);
    }

    std::size_t line_ = 1;
    /// Of positions, texture coordinates and normals.
    std::array<int, 3> counts_{};
    std::size_t triangles_ = 0;
};

/// An OBJ is of use without its materials, and often comes without them, so their faults are warnings.
class ObjMaterials : public tinyobj::MaterialReader {
public:
    ObjMaterials(const ReadCompanion& read, LooseShape& shape) : read_(read), shape_(shape) {}

    bool operator()(const std::string& name, std::vector<tinyobj::material_t>* materials,
                    std::map<std::string, int>* indices, std::string* warning, std::string* error) override {
        if (libraries_.size() == maxCompanions || !libraries_.insert(name).second) {
            return false;
        }
        try {
            std::istringstream text(*companion("", name));
            tinyobj::LoadMtl(indices, materials, &text, warning, error);
            folders_.resize(materials->size(), name.substr(0, name.find_last_of("/\\") + 1));
            return true;
        } catch (const FileFault& fault) {
            shape_.warnings.push_back(fmt::format("lacks its colours: '{}' {}", name, fault.what()));
            return false;
        }
    }

    std::uint8_t textureOf(std::size_t material, const std::string& name) {
        if (name.empty() || (textures_.size() == maxCompanions && !textures_.contains(name))) {
            return noTexture;
        }
        const auto [entry, isNew] = textures_.try_emplace(name, noTexture);
        try {
            entry->second = isNew ? shape_.addTexture(*companion(folders_.at(material), name)) : entry->second;
        } catch (const FileFault& fault) {
            shape_.warnings.push_back(fmt::format("lacks a texture: '{}' {}", name, fault.what()));
        }
        return entry->second;
    }

private:
    /// Exporters write the paths of the machine that they ran on. Such a file is sought by its last part.
    [[nodiscard]] SharedBytes companion(const std::string& folder, const std::string& name) const {
        const bool absolute = name.starts_with('/') || name.find(':') == 1;
        std::string path = folder + (absolute ? name.substr(name.find_last_of("/\\") + 1) : name);
        std::ranges::replace(path, '\\', '/');
        return read_(path);
    }

    const ReadCompanion& read_;
    LooseShape& shape_;
    std::set<std::string> libraries_;
    /// That of each material's library.
    std::vector<std::string> folders_;
    std::map<std::string, std::uint8_t> textures_;
};

/// tinyobjloader splits the rest of a `mtllib` line at blanks, but exporters put one name there, blanks and all.
std::string withLibraryNamesWhole(std::string text) {
    std::string whole;
    std::istringstream lines(std::move(text));
    for (std::string line; std::getline(lines, line);) {
        std::string_view rest = line;
        if (takeObjWord(rest) != "mtllib") {
            whole.append(line).push_back('\n');
            continue;
        }
        std::string name;
        for (std::string_view word; !(word = takeObjWord(rest)).empty();) {
            name.append(name.empty() ? "" : "\\ ").append(word);
            if (word.ends_with(".mtl") || rest.find_first_not_of(" \t") == std::string_view::npos) {
                whole += "mtllib " + std::exchange(name, {}) + '\n';
            }
        }
    }
    return whole;
}

OwnVertex objVertex(const tinyobj::attrib_t& lists, const tinyobj::index_t& index, OwnVertex vertex) {
    const auto three = [](const std::vector<float>& list, int at) {
        const std::size_t first = 3 * static_cast<std::size_t>(at);
        return at >= 0 && first + 2 < list.size() ? glm::vec3{list[first], list[first + 1], list[first + 2]}
                                                  : glm::vec3{0};
    };
    vertex.position = three(lists.vertices, index.vertex_index);
    vertex.normal = three(lists.normals, index.normal_index);
    if (lists.colors.size() == lists.vertices.size()) {
        vertex.color = vertexColorBytes(three(lists.colors, index.vertex_index));
    }
    if (const std::size_t first = 2 * static_cast<std::size_t>(index.texcoord_index);
        vertex.texture != noTexture && index.texcoord_index >= 0 && first + 1 < lists.texcoords.size()) {
        vertex.uv = {lists.texcoords[first], 1 - lists.texcoords[first + 1]};
    }
    return vertex;
}

} // namespace

LooseShape readObj(std::string_view bytes, const ReadCompanion& readCompanion) {
    if (bytes.find('\0') != std::string_view::npos) {
        throw FileFault("is not text, as an OBJ is; export it again");
    }
    LooseShape shape;
    ObjMaterials library(readCompanion, shape);
    std::istringstream text(withLibraryNamesWhole(ObjChecker().checked(bytes)));
    tinyobj::attrib_t lists;
    std::vector<tinyobj::shape_t> groups;
    std::vector<tinyobj::material_t> materials;
    std::string warning;
    std::string error;
    if (!tinyobj::LoadObj(&lists, &groups, &materials, &warning, &error, &text, &library, /*triangulate=*/true,
                          /*default_vcols_fallback=*/false)) {
        throw FileFault(fmt::format("is broken: {}; export it again", error.substr(0, error.find_first_of("(.\n"))));
    }
    shape.colored = !lists.colors.empty() && lists.colors.size() == lists.vertices.size();
    for (const tinyobj::shape_t& group : groups) {
        for (std::size_t face = 0; face < group.mesh.indices.size() / 3; ++face) {
            OwnVertex common{.color = colorWithoutMaterial};
            if (const auto index = static_cast<std::size_t>(group.mesh.material_ids.at(face));
                index < materials.size()) {
                const tinyobj::material_t& material = materials[index];
                common.texture = library.textureOf(index, material.diffuse_texname);
                // Exporters disagree on the Kd of a textured material, and some write black.
                common.color = common.texture != noTexture
                                   ? glm::u8vec3{255}
                                   : vertexColorBytes({material.diffuse[0], material.diffuse[1], material.diffuse[2]});
                shape.colored = true;
            }
            for (std::size_t corner = 3 * face; corner < 3 * face + 3; ++corner) {
                shape.corners.push_back(objVertex(lists, group.mesh.indices[corner], common));
            }
        }
    }
    return shape;
}

} // namespace linden
