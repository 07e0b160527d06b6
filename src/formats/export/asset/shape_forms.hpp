// The textured meshes of a specimen's shapes, at size 1.
#pragma once

#include "formats/export/asset/canvas.hpp"
#include "formats/export/geometry/skeleton.hpp"
#include "formats/export/geometry/surface_mesh.hpp"
#include "scene/maps/leaf_maps.hpp"

#include <map>

namespace linden {

/// The maps of a spray, or of one leaf of it.
struct LeafPicture {
    LeafLook look;
    bool wholeSpray = true;

    bool operator==(const LeafPicture&) const = default;

    [[nodiscard]] std::shared_ptr<const SurfaceMaps> maps(int rows) const {
        return wholeSpray ? sprayMaps(look, rows) : leafMaps(look, rows);
    }
    /// In its own lengths.
    [[nodiscard]] float width() const { return wholeSpray ? sprayOf(look).width : sprayOf(look).leafWidth; }
};

/// The triangles of a shape that share a material.
struct ShapeSurface {
    SurfaceMesh mesh;
    std::optional<LeafPicture> leaf;
    /// Of a shape from a file.
    const Image* texture = nullptr;
    /// If not, it takes the colour of the shape that is placed.
    bool ownColors = false;
    bool closed = false;
};

struct ShapeForm {
    std::vector<ShapeSurface> surfaces;
    MeshSize size;
    /// Around what it shows.
    glm::vec3 centre{0};
    glm::vec3 halfSides{0};
    /// The mean that it shows from a random direction.
    float shownArea = 0;
    /// Where it has colours of its own.
    std::optional<glm::vec3> meanColor;

    [[nodiscard]] bool isLeaf() const { return surfaces.front().leaf.has_value(); }
};

class ShapeForms {
public:
    explicit ShapeForms(const Skeleton& skeleton) : skeleton_(skeleton) {}

    /// One that strays by about `tolerance`, in sizes of the shape. It is made when it is first needed, and kept.
    const ShapeForm& of(MeshId mesh, float tolerance);

private:
    const Skeleton& skeleton_;
    /// By mesh and level of detail.
    std::map<std::pair<MeshId, std::size_t>, ShapeForm> forms_;
    std::map<MeshId, float> leafSizes_;
};

/// A flat card that the picture fills.
ShapeSurface cardOf(const LeafPicture& picture);

/// Draws shapes on a canvas, and holds the maps that it takes.
class ShapePainter {
public:
    explicit ShapePainter(Canvas& canvas) : canvas_(canvas) {}

    /// `axes` hold the shape's size too.
    void draw(const ShapeSurface& surface, const glm::mat3& axes, glm::vec3 origin, glm::vec3 color);

private:
    Canvas& canvas_;
    std::map<std::pair<const ShapeSurface*, int>, std::shared_ptr<const SurfaceMaps>> maps_;
};

} // namespace linden
