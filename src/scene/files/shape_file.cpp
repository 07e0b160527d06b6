#include "scene/files/shape_file.hpp"

#include "base/ascii.hpp"
#include "base/cancel.hpp"
#include "scene/files/image_file.hpp"

#include <fmt/core.h>
#include <glm/geometric.hpp>
#include <meshoptimizer.h>

#include <algorithm>
#include <array>
#include <cmath>

namespace linden {
namespace {

/// A computed normal is smooth where the face is within about 30 degrees of the mean around its corner.
constexpr float leastSmoothCosine = 0.86F;
/// A level's error is at least this share of its mean edge. Simplification measures only the surface, and this keeps
/// colours and normals from being spread over triangles of many pixels.
constexpr float edgeErrorShare = 0.06F;
constexpr float coloredEdgeErrorShare = 0.15F;
constexpr std::size_t fewestSimplifiedTriangles = 8;

static_assert(sizeof(OwnVertex) == 36, "vertices are compared as bytes, so they must have no padding");

glm::vec3 doubleAreaNormal(const OwnVertex& a, const OwnVertex& b, const OwnVertex& c) {
    return glm::cross(b.position - a.position, c.position - a.position);
}

/// Brings the corners into the unit sphere, and drops the triangles that have no area there.
void scaleToUnitSphere(std::vector<OwnVertex>& corners) {
    double farthest = 0;
    for (const OwnVertex& corner : corners) {
        const double distance = glm::length(glm::dvec3(corner.position));
        if (!std::isfinite(distance + corner.uv.x + corner.uv.y)) {
            throw FileFault("is broken: a vertex is not finite; export it again");
        }
        farthest = std::max(farthest, distance);
    }
    std::size_t kept = 0;
    for (std::size_t first = 0; first < corners.size() && farthest > 0; first += 3) {
        for (std::size_t i = 0; i < 3; ++i) {
            corners[kept + i] = corners[first + i];
            // Adding zero turns -0 into 0.
            corners[kept + i].position = glm::vec3(glm::dvec3(corners[first + i].position) / farthest) + 0.0F;
        }
        const auto apart = [&](std::size_t i) {
            return corners[kept + i].position != corners[kept + (i + 1) % 3].position;
        };
        kept += apart(0) && apart(1) && apart(2) ? 3 : 0;
    }
    corners.resize(kept);
    if (corners.empty()) {
        throw FileFault("has no faces, or none with any area; export a surface, not points or lines");
    }
}

/// For each corner, a number that it shares with those in the same place.
std::vector<std::uint32_t> numberPlaces(const std::vector<OwnVertex>& corners) {
    std::vector<std::uint32_t> places(corners.size());
    const meshopt_Stream positions{&corners.front().position, sizeof(glm::vec3), sizeof(OwnVertex)};
    meshopt_generateVertexRemapMulti(places.data(), nullptr, corners.size(), corners.size(), &positions, 1);
    return places;
}

void completeNormals(std::vector<OwnVertex>& corners, const std::vector<std::uint32_t>& places) {
    const auto unit = [](glm::dvec3 vector) {
        const double length = glm::length(vector);
        return std::isfinite(length) && length > 0 ? glm::vec3(vector / length) : glm::vec3{0};
    };
    const auto faceOf = [&](std::size_t corner) {
        const std::size_t first = corner / 3 * 3;
        return doubleAreaNormal(corners[first], corners[first + 1], corners[first + 2]);
    };
    std::vector<glm::vec3> sums(corners.size(), glm::vec3{0});
    for (std::size_t i = 0; i < corners.size(); ++i) {
        sums[places[i]] += faceOf(i);
    }
    for (std::size_t i = 0; i < corners.size(); ++i) {
        glm::vec3& normal = corners[i].normal;
        normal = unit(normal);
        if (normal == glm::vec3{0}) {
            const glm::vec3 face = unit(faceOf(i));
            const glm::vec3 smooth = unit(sums[places[i]]);
            normal = glm::dot(face, smooth) >= leastSmoothCosine ? smooth : face;
        }
        normal = normal == glm::vec3{0} ? glm::vec3{0, 0, 1} : normal;
    }
}

/// A surface is closed if each edge is run along as often one way as the other.
bool hasNoBoundary(const std::vector<std::uint32_t>& places) {
    std::array<std::vector<std::uint64_t>, 2> byDirection;
    for (std::size_t i = 0; i < places.size(); ++i) {
        const std::uint64_t from = places[i];
        const std::uint64_t to = places[i / 3 * 3 + (i + 1) % 3];
        byDirection.at(from < to ? 0 : 1).push_back(std::min(from, to) << 32U | std::max(from, to));
    }
    std::ranges::sort(byDirection[0]);
    std::ranges::sort(byDirection[1]);
    return byDirection[0] == byDirection[1];
}

float meanEdgeOf(const OwnShape& shape, const std::vector<std::uint32_t>& triangles) {
    double sum = 0;
    for (std::size_t i = 0; i < triangles.size(); ++i) {
        sum += glm::distance(shape.vertices[triangles[i]].position,
                             shape.vertices[triangles[i / 3 * 3 + (i + 1) % 3]].position);
    }
    return static_cast<float>(sum / static_cast<double>(triangles.size()));
}

/// Each level has about a third of the triangles of the one before. Edge collapse (Garland and Heckbert, 1997) keeps
/// the seams of normals and textures; where those are everywhere, as in a faceted mesh, vertices are clustered instead.
void addLevels(OwnShape& shape, const std::stop_token& stop) {
    const float* positions = &shape.vertices.front().position.x;
    const std::size_t count = shape.vertices.size();
    const float scale = meshopt_simplifyScale(positions, count, sizeof(OwnVertex));
    const bool varies = std::ranges::any_of(
        shape.vertices, [&](const OwnVertex& vertex) { return vertex.color != shape.vertices.front().color; });
    while (shape.levels.back().triangles.size() > 3 * fewestSimplifiedTriangles) {
        throwIfStopped(stop);
        const OwnShape::Level& last = shape.levels.back();
        const std::size_t target = std::max(last.triangles.size() / 9, fewestSimplifiedTriangles / 2) * 3;
        std::vector<std::uint32_t> triangles(last.triangles.size());
        float error = 0;
        std::size_t size = meshopt_simplify(triangles.data(), last.triangles.data(), last.triangles.size(), positions,
                                            count, sizeof(OwnVertex), target, 0.1F, 0, &error);
        const std::size_t enough = last.triangles.size() * 2 / 3;
        if (size == 0 || size > enough) {
            size = meshopt_simplifySloppy(triangles.data(), last.triangles.data(), last.triangles.size(), positions,
                                          count, sizeof(OwnVertex), target, 1, &error);
        }
        if (size == 0 || size > enough) {
            return;
        }
        triangles.resize(size);
        triangles.shrink_to_fit();
        const float least = meanEdgeOf(shape, triangles) * (varies ? coloredEdgeErrorShare : edgeErrorShare);
        const float total = std::max(last.error + error * scale, least);
        shape.levels.push_back({std::move(triangles), total});
    }
}

} // namespace

glm::u8vec3 vertexColorBytes(glm::vec3 color) {
    const auto byte = [](float part) { return part > 0 ? std::min(part, 1.0F) * 255 + 0.5F : 0; };
    return {byte(color.r), byte(color.g), byte(color.b)};
}

void LooseShape::checkRoomFor(std::size_t triangles) const {
    if (triangles > maxShapeTriangles - corners.size() / 3) {
        throw FileFault(fmt::format("has more than {} triangles; simplify it", maxShapeTriangles));
    }
}

std::uint8_t LooseShape::addTexture(std::string_view bytes) {
    if (textures.size() == maxShapeTextures) {
        throw FileFault(fmt::format("is one more than the {} that a shape may have", maxShapeTextures));
    }
    const bool jpeg = bytes.starts_with("\xff\xd8\xff");
    if (!jpeg && !bytes.starts_with("\x89PNG")) {
        throw FileFault("is neither a PNG nor a JPEG");
    }
    Image image = jpeg ? decodeJpegFile(bytes) : decodeImageFile(bytes);
    if (image.width > keptTextureSide || image.height > keptTextureSide) {
        image = resized(image, std::min(image.width, keptTextureSide), std::min(image.height, keptTextureSide));
    }
    textures.push_back(std::move(image));
    return static_cast<std::uint8_t>(textures.size() - 1);
}

LooseShape readShapeFile(std::string_view name, std::string_view bytes, const ReadCompanion& readCompanion) {
    const std::string lower = lowerCase(name);
    if (bytes.starts_with("glTF") || lower.ends_with(".glb")) {
        return readGlb(bytes);
    }
    if (!lower.ends_with(".obj")) {
        throw FileFault("is not an .obj or .glb file; export it as one");
    }
    return readObj(bytes, readCompanion);
}

OwnShape finishShape(LooseShape loose, const std::stop_token& stop) {
    std::vector<OwnVertex>& corners = loose.corners;
    scaleToUnitSphere(corners);
    const std::vector<std::uint32_t> places = numberPlaces(corners);
    completeNormals(corners, places);
    OwnShape shape{.colored = loose.colored, .closed = hasNoBoundary(places)};
    for (Image& texture : loose.textures) {
        shape.textures.push_back(std::make_shared<const Image>(std::move(texture)));
    }
    throwIfStopped(stop);

    std::vector<std::uint32_t> indices(corners.size());
    shape.vertices.resize(meshopt_generateVertexRemap(indices.data(), nullptr, corners.size(), corners.data(),
                                                      corners.size(), sizeof(OwnVertex)));
    meshopt_remapVertexBuffer(shape.vertices.data(), corners.data(), corners.size(), sizeof(OwnVertex), indices.data());
    shape.levels.push_back({std::move(indices)});
    measureOwnShape(shape, 4096);
    if (shape.longestSide < 1e-5F) {
        throw FileFault("lies too far from its origin for its size; move it to the origin and export it again");
    }
    addLevels(shape, stop);
    return shape;
}

} // namespace linden
