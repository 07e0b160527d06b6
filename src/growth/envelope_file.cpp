#include "growth/envelope_file.hpp"

#include "base/ascii.hpp"
#include "base/cancel.hpp"
#include "language/turtle_state.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <charconv>
#include <cmath>
#include <filesystem>
#include <set>
#include <utility>

namespace linden {
namespace {

constexpr std::size_t maxMeshBytes = std::size_t{64} << 20U;
constexpr std::size_t maxMeshTriangles = 500'000;

using MeshCorner = TriangleCorners::value_type;

std::string_view takeMeshWord(std::string_view& line) {
    constexpr std::string_view blanks = " \t\r";
    line.remove_prefix(std::min(line.find_first_not_of(blanks), line.size()));
    const std::string_view word = line.substr(0, line.find_first_of(blanks));
    line.remove_prefix(word.size());
    return word;
}

template <class Number>
bool readMeshNumber(std::string_view word, Number& number) {
    word.remove_prefix(word.starts_with('+') ? 1 : 0);
    const auto [end, problem] = std::from_chars(word.data(), word.data() + word.size(), number);
    return problem == std::errc() && end == word.data() + word.size();
}

void addMeshTriangle(TriangleCorners& mesh, const MeshCorner& a, const MeshCorner& b, const MeshCorner& c) {
    if (mesh.size() == 3 * maxMeshTriangles) {
        throw FileFault(fmt::format("has more than {} triangles; simplify it", maxMeshTriangles));
    }
    for (const MeshCorner& corner : {a, b, c}) {
        if (!std::ranges::all_of(corner, [](double part) { return std::abs(part) <= maxLength; })) {
            throw FileFault("is broken: a vertex is not finite, or too far away; export it again");
        }
    }
    if (a != b && b != c && c != a) {
        mesh.insert(mesh.end(), {a, b, c});
    }
}

std::vector<MeshCorner> readObjFace(std::string_view line, const std::vector<MeshCorner>& vertices) {
    std::vector<MeshCorner> face;
    for (std::string_view word; !(word = takeMeshWord(line)).empty();) {
        std::ptrdiff_t number = 0;
        if (!readMeshNumber(word.substr(0, word.find('/')), number) || number == 0 || number > std::ssize(vertices) ||
            number < -std::ssize(vertices)) {
            return {};
        }
        face.push_back(vertices[static_cast<std::size_t>(number > 0 ? number - 1 : std::ssize(vertices) + number)]);
    }
    return face;
}

/// OBJ, or STL as text. A face becomes a fan, whose overlaps cancel when crossings are counted.
TriangleCorners readTextMesh(std::string_view text, const std::stop_token& stop) {
    TriangleCorners mesh;
    std::vector<MeshCorner> vertices;
    text.remove_prefix(text.starts_with("\xef\xbb\xbf") ? 3 : 0);
    for (std::size_t number = 1; !text.empty(); ++number) {
        throwIfStopped(stop);
        std::string_view line = text.substr(0, text.find('\n'));
        text.remove_prefix(std::min(line.size() + 1, text.size()));
        line = line.substr(0, line.find('#'));
        const auto broken = [&](std::string_view why) {
            return FileFault(fmt::format("is broken on its line {}: {}; export it again", number, why));
        };
        if (const std::string_view key = takeMeshWord(line); key == "v" || key == "vertex") {
            for (double& part : vertices.emplace_back()) {
                if (!readMeshNumber(takeMeshWord(line), part)) {
                    throw broken("a vertex needs three numbers");
                }
            }
        } else if (key == "f" || key == "endloop") {
            const std::vector<MeshCorner> face = key == "f" ? readObjFace(line, vertices) : std::exchange(vertices, {});
            if (face.size() < 3) {
                throw broken("a face needs three or more vertices, all given before it");
            }
            for (std::size_t index = 2; index < face.size(); ++index) {
                addMeshTriangle(mesh, face[0], face[index - 1], face[index]);
            }
        }
    }
    return mesh;
}

TriangleCorners readStlMesh(std::string_view bytes, const std::stop_token& stop) {
    constexpr std::size_t headerBytes = 84;
    constexpr std::size_t triangleBytes = 50;
    const auto wordAt = [&](std::size_t offset) {
        std::uint32_t word = 0;
        for (std::size_t index = 4; index-- > 0;) {
            word = word << 8U | static_cast<unsigned char>(bytes[offset + index]);
        }
        return word;
    };
    if (bytes.size() < headerBytes || bytes.size() != headerBytes + triangleBytes * wordAt(headerBytes - 4)) {
        if (bytes.find('\0') != std::string_view::npos) {
            throw FileFault("is broken: its length does not fit its count of triangles; export it again");
        }
        return readTextMesh(bytes, stop);
    }
    const auto vectorAt = [&](std::size_t offset) {
        const auto part = [&](std::size_t index) -> double { return std::bit_cast<float>(wordAt(offset + 4 * index)); };
        return MeshCorner{part(0), part(1), part(2)};
    };
    TriangleCorners mesh;
    for (std::size_t offset = headerBytes; offset < bytes.size(); offset += triangleBytes) {
        // The normal comes first.
        addMeshTriangle(mesh, vectorAt(offset + 12), vectorAt(offset + 24), vectorAt(offset + 36));
    }
    return mesh;
}

/// A surface is closed if an even number of faces meet at each edge.
void checkClosed(const TriangleCorners& mesh, const std::stop_token& stop) {
    if (mesh.empty()) {
        throw FileFault("has no faces; export a closed surface");
    }
    std::set<std::pair<MeshCorner, MeshCorner>> open;
    for (std::size_t index = 0; index < mesh.size(); ++index) {
        throwIfStopped(stop);
        const auto [edge, added] = open.emplace(std::minmax(mesh[index], mesh[index / 3 * 3 + (index + 1) % 3]));
        if (!added) {
            open.erase(edge);
        }
    }
    if (!open.empty()) {
        const auto& [from, to] = *open.begin();
        throw FileFault(fmt::format("is open, so it has no inside: {} edges lack a face on one side, such as that from "
                                    "({:g}) to ({:g}); close its holes",
                                    open.size(), fmt::join(from, ", "), fmt::join(to, ", ")));
    }
    for (std::size_t axis = 0; axis < 3; ++axis) {
        if (std::ranges::all_of(mesh, [&](const MeshCorner& corner) { return corner[axis] == mesh[0][axis]; })) {
            throw FileFault("is flat, so it has no inside; give it some depth");
        }
    }
}

TriangleCorners readMeshFile(const ModelFiles& files, const std::string& name, const std::stop_token& stop) {
    const std::string extension = lowerCase(std::filesystem::path(name).extension().string());
    if (extension != ".obj" && extension != ".stl") {
        throw FileFault("is not an .obj or .stl file; export it as one");
    }
    const SharedBytes bytes = files.read(name, maxMeshBytes);
    TriangleCorners mesh = extension == ".stl" ? readStlMesh(*bytes, stop) : readTextMesh(*bytes, stop);
    checkClosed(mesh, stop);
    return mesh;
}

} // namespace

void loadEnvelopeMesh(Grammar& grammar, const ModelFiles& files, const std::stop_token& stop) {
    if (!grammar.envelope || grammar.envelope->shape != EnvelopeShape::Mesh || grammar.envelope->mesh) {
        return;
    }
    EnvelopeSpec& envelope = *grammar.envelope;
    try {
        envelope.mesh = std::make_shared<TriangleCorners>(readMeshFile(files, envelope.file, stop));
    } catch (const FileFault& fault) {
        throw ModelError(envelope.location, fmt::format("the envelope's mesh '{}' {}", envelope.file, fault.what()));
    }
}

} // namespace linden
