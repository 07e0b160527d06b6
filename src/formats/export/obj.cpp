#include "formats/export/geometry/scene_mesh.hpp"
#include "formats/export/plain_text.hpp"
#include "formats/export/writers.hpp"

#include <algorithm>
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

/// Each material has the mean colour of its vertices, for readers that ignore theirs.
std::string materialLibrary(const SceneMesh& mesh) {
    std::string text;
    for (std::size_t index = 0; index < surfaceMaterials.size(); ++index) {
        glm::dvec3 sum{0};
        double count = 0;
        for (const SpecimenMesh& specimen : mesh.specimens) {
            for (const SurfaceVertex& vertex : specimen.at(index).vertices) {
                sum += glm::dvec3(vertex.color) / 255.0;
                ++count;
            }
        }
        if (count > 0) {
            const SurfaceMaterial& material = surfaceMaterials.at(index);
            const double smoothness = 1 - material.roughness;
            text += fmt::format(
                "newmtl {0}\nKd {1:.4f} {2:.4f} {3:.4f}\nKs {4:.2f} {4:.2f} {4:.2f}\nNs {5:.0f}\nillum 2\n\n",
                material.name, sum.r / count, sum.g / count, sum.b / count, smoothness / 2,
                1000 * smoothness * smoothness);
        }
    }
    return text;
}

void writePart(ByteWriter& out, ExportJob& job, const PlantedMesh& part, std::uint64_t first) {
    for (std::uint32_t index = 0; index < part.mesh.vertices.size(); ++index) {
        job.step();
        const SurfaceVertex vertex = part.vertex(index);
        const glm::vec3 color = glm::vec3(vertex.color) / 255.0F;
        out.print("v {} {} {} {:.3f} {:.3f} {:.3f}\nvt {:.4f} {:.4f}\nvn {:.4f} {:.4f} {:.4f}\n", vertex.position.x,
                  vertex.position.y, vertex.position.z, color.r, color.g, color.b, vertex.uv.x, 1 - vertex.uv.y,
                  vertex.normal.x, vertex.normal.y, vertex.normal.z);
    }
    out.print("usemtl {}\n", surfaceMaterials.at(part.material).name);
    for (const glm::u32vec3& triangle : part.mesh.triangles) {
        job.step();
        out.print("f {0}/{0}/{0} {1}/{1}/{1} {2}/{2}/{2}\n", first + triangle.x, first + triangle.y,
                  first + triangle.z);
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
    }
    const SceneMesh mesh = meshScene(job, {.bytesPerVertex = 95, .bytesPerTriangle = 68}, 0.2);
    job.beginStage(1, mesh.size.vertices + mesh.size.triangles);
    job.save([&](ByteWriter& out) {
        out.write("# Made by Linden. Y is up.\n");
        if (library) {
            out.print("mtllib {}\n", library->filename().string());
        }
        std::uint64_t first = 1;
        std::optional<std::size_t> tree;
        for (const PlantedMesh& part : mesh.planted) {
            if (std::exchange(tree, part.tree) != part.tree) {
                out.print("o {}\n", job.scene().forest ? fmt::format("tree_{}", part.tree) : objName(job.name()));
            }
            writePart(out, job, part, first);
            first += part.mesh.vertices.size();
        }
        // After all that may fail, and before the OBJ takes its name, so that the two change together.
        out.flush();
        if (library) {
            writeFile(*library, materialLibrary(mesh));
        }
    });
    return countOf(mesh.size.triangles, "triangle");
}

} // namespace linden
