#include "formats/export/asset/asset.hpp"
#include "formats/export/plain_text.hpp"
#include "formats/export/writers.hpp"

#include <algorithm>
#include <map>
#include <utility>

namespace linden {
namespace {

/// At the end of a line a backslash would join the next one on, and many readers end a line at `#`.
std::string objName(std::string_view text) {
    std::string name = oneLine(text);
    std::ranges::replace(name, '\\', '_');
    std::ranges::replace(name, '#', '_');
    name.erase(0, name.find_first_not_of(' '));
    return name.empty() ? "model" : name;
}

/// Empty for standard output, and for names such as /dev/stdout and /dev/fd/63, beside which no file belongs.
std::optional<std::filesystem::path> libraryPath(const ExportJob& job) {
    namespace fs = std::filesystem;
    const fs::path& path = job.request.path;
    std::error_code ignored;
    if (job.toStandardOutput() ||
        (!path.has_extension() && (fs::is_symlink(path, ignored) || fs::is_other(path, ignored)))) {
        return std::nullopt;
    }
    return path.parent_path() / (objName(path.stem().string()) + ".mtl");
}

/// Many readers end a map's name at a blank, and take a leading dash for an option.
std::filesystem::path texturePath(const std::filesystem::path& library, const AssetTexture& texture) {
    std::string name = fmt::format("{}_{}.png", library.stem().string(), texture.name);
    std::ranges::replace(name, ' ', '_');
    name.front() = name.front() == '-' ? '_' : name.front();
    return library.parent_path() / name;
}

/// Adds a texture for the holes of each colour map that has some, and returns their indices by that map's. Readers
/// differ on whether they look at its grey or at its alpha.
std::map<int, int> addAlphaMaps(Asset& asset) {
    std::map<int, int> alphaMaps;
    for (const AssetMaterial& material : asset.materials) {
        if (material.cutoff && alphaMaps.try_emplace(material.colorMap, asset.textures.size()).second) {
            AssetTexture holes{material.name + "_alpha", asset.textures[material.colorMap].image};
            for (std::size_t at = 0; at < holes.image.rgba.size(); at += 4) {
                std::fill_n(&holes.image.rgba[at], 4, holes.image.rgba[at + 3] < 255 * *material.cutoff ? 0 : 255);
            }
            asset.textures.push_back(std::move(holes));
        }
    }
    return alphaMaps;
}

/// Empty if no vertex has the material.
std::optional<glm::dvec3> meanVertexColor(const Asset& asset, std::size_t material) {
    glm::dvec3 sum{0};
    double count = 0;
    for (const AssetModel& model : asset.models) {
        for (const AssetLevel& level : model.levels) {
            const auto part = std::ranges::find(level, material, &AssetPart::material);
            for (std::size_t index = 0; part != level.end() && index < part->mesh.vertices.size(); ++index) {
                sum += glm::dvec3(part->mesh.vertices[index].color) / 255.0;
                ++count;
            }
        }
    }
    return count > 0 ? std::optional(sum / count) : std::nullopt;
}

/// A material with no colour map has the mean colour of its vertices, for readers that ignore theirs.
std::string materialLibrary(const Asset& asset, const std::filesystem::path& library,
                            const std::map<int, int>& alphaMaps) {
    std::string text;
    for (std::size_t index = 0; index < asset.materials.size(); ++index) {
        const std::optional<glm::dvec3> mean = meanVertexColor(asset, index);
        if (!mean) {
            continue;
        }
        const AssetMaterial& material = asset.materials[index];
        const glm::dvec3 color = material.colorMap == noMap ? *mean : glm::dvec3{1};
        const double smoothness = 1 - material.roughness;
        text += fmt::format("newmtl {0}\nKd {1:.4f} {2:.4f} {3:.4f}\nKs {4:.2f} {4:.2f} {4:.2f}\nNs {5:.0f}\nillum 2\n",
                            material.name, color.r, color.g, color.b, smoothness / 2, 1000 * smoothness * smoothness);
        // Some readers take a normal map from `norm`, and others from `map_Bump`.
        for (const auto& [key, map] : {std::pair{"map_Kd", material.colorMap},
                                       {"map_d", material.cutoff ? alphaMaps.at(material.colorMap) : noMap},
                                       {"norm", material.normalMap},
                                       {"map_Bump", material.normalMap},
                                       {"map_Pr", material.roughnessMap}}) {
            text += map == noMap
                        ? ""
                        : fmt::format("{} {}\n", key, texturePath(library, asset.textures[map]).filename().string());
        }
        text += '\n';
    }
    return text;
}

std::vector<FileToWrite> filesBeside(Asset& asset, const std::filesystem::path& library, const ExportJob& job) {
    const auto sourceOf = [](std::string bytes) {
        return [bytes = std::move(bytes)](const ByteSink& sink) { sink(bytes); };
    };
    const std::map<int, int> alphaMaps = addAlphaMaps(asset);
    std::vector<FileToWrite> files{{library, sourceOf(materialLibrary(asset, library, alphaMaps))}};
    std::vector<std::string> pngs = encodeTextures(asset, job);
    for (std::size_t index = 0; index < pngs.size(); ++index) {
        files.push_back({texturePath(library, asset.textures[index]), sourceOf(std::move(pngs[index]))});
    }
    return files;
}

void writePart(ByteWriter& out, ExportJob& job, const PlantedMesh& part, std::string_view material,
               std::uint64_t first) {
    for (std::uint32_t index = 0; index < part.mesh.vertices.size(); ++index) {
        job.step();
        const SurfaceVertex vertex = part.vertex(index);
        const glm::vec3 color = glm::vec3(vertex.color) / 255.0F;
        out.print("v {} {} {} {:.3f} {:.3f} {:.3f}\nvt {:.4f} {:.4f}\nvn {:.4f} {:.4f} {:.4f}\n", vertex.position.x,
                  vertex.position.y, vertex.position.z, color.r, color.g, color.b, vertex.uv.x, 1 - vertex.uv.y,
                  vertex.normal.x, vertex.normal.y, vertex.normal.z);
    }
    out.print("usemtl {}\n", material);
    for (const glm::u32vec3& triangle : part.mesh.triangles) {
        job.step();
        out.print("f {0}/{0}/{0} {1}/{1}/{1} {2}/{2}/{2}\n", first + triangle.x, first + triangle.y,
                  first + triangle.z);
    }
}

void writeObjects(ByteWriter& out, ExportJob& job, const Asset& asset) {
    std::uint64_t first = 1;
    for (const AssetPlacement& placement : asset.placements) {
        std::string name = objName(placement.name);
        if (job.scene().forest) {
            std::ranges::replace(name, ' ', '_');
        }
        const std::vector<AssetLevel>& levels = asset.models[placement.planting.specimen].levels;
        for (std::size_t level = 0; level < levels.size(); ++level) {
            out.print("o {}{}\n", name, levels.size() > 1 ? fmt::format("_LOD{}", level) : "");
            for (const AssetPart& part : levels[level]) {
                writePart(out, job, {part.mesh, placement.planting}, asset.materials[part.material].name, first);
                first += part.mesh.vertices.size();
            }
        }
    }
}

} // namespace

std::string writeObj(ExportJob& job) {
    const std::optional<std::filesystem::path> library = libraryPath(job);
    if (library) {
        if (library == job.request.path) {
            throw std::runtime_error("an OBJ's materials go in its .mtl, so give the OBJ itself another name");
        }
        checkWritable(*library);
    } else if (job.request.options.lods) {
        throw std::runtime_error("an OBJ's levels of detail need textures beside it; name a file after -o");
    }
    constexpr MeshCost cost{.bytesPerVertex = 95, .bytesPerTriangle = 68};
    Asset asset = library && job.request.options.textures ? texturedAsset(job, cost, 0.4) : plainAsset(job, cost, 0.2);
    std::vector<FileToWrite> beside = library ? filesBeside(asset, *library, job) : std::vector<FileToWrite>{};
    MeshSize size;
    std::ranges::for_each(asset.sizeByLevel(), [&](const MeshSize& level) { size.add(level); });
    job.beginStage(1, size.vertices + size.triangles);
    job.save(
        [&](ByteWriter& out) {
            out.write("# Made by Linden. Y is up.\n");
            if (library) {
                out.print("mtllib {}\n", library->filename().string());
            }
            writeObjects(out, job, asset);
        },
        std::move(beside));
    return asset.contents();
}

} // namespace linden
