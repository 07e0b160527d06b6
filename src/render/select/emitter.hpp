#pragma once

#include "render/select/draw_list.hpp"
#include "render/select/occlusion_grid.hpp"
#include "render/select/sight.hpp"
#include "render/select/stand.hpp"
#include "scene/tube.hpp"

#include <unordered_map>

namespace linden {

/// A cluster too small to open.
struct Dot {
    glm::vec3 centre;
    float radius;
    /// What its tubes and shapes would show if none hid another.
    float tubeArea;
    float shapeArea;
    glm::vec3 color;
    bool leafy;
    Key key;
    Glimpse glimpse;
};

/// A segment as grown so far and as the wind has moved it, in draw space.
struct Limb {
    Tube tube;
    double startReach;
    double endReach;
    float colorIndex;
    Glimpse glimpse;
};

/// A shape likewise. Its axes are as long as its size.
struct Sprig {
    glm::vec3 origin;
    glm::mat3 axes;
    float size;
    glm::vec3 color;
    MeshId mesh;
    Glimpse glimpse;
};

/// Turns what the selection finds into the instances of one style of drawing.
class Emitter {
public:
    virtual ~Emitter() = default;

    /// How solid the emptiest cluster looks in this style, from 0 to 1.
    [[nodiscard]] virtual float leastSubstance() const = 0;
    virtual void dot(const Stand& stand, const Dot& dot) = 0;
    virtual void limb(const Stand& stand, const Limb& limb) = 0;
    virtual void sprig(const Stand& stand, const Sprig& sprig) = 0;
};

/// Lit tubes, leaves and polygons, each in the cheapest form that looks the same at its size.
class SolidEmitter final : public Emitter {
public:
    /// `covered`, which may be null, is told of everything emitted. A shadow needs neither colour nor roundness.
    SolidEmitter(DrawList& list, const Sight& sight, OcclusionGrid* covered, bool shadow);

    [[nodiscard]] float leastSubstance() const override { return 0.25F; }
    void dot(const Stand& stand, const Dot& dot) override;
    void limb(const Stand& stand, const Limb& limb) override;
    void sprig(const Stand& stand, const Sprig& sprig) override;

private:
    [[nodiscard]] Paint paintOf(const Stand& stand, glm::vec3 color, glm::vec3 point) const {
        return shadow_ ? Paint{} : stand.paint(color, point);
    }
    [[nodiscard]] Ring ringOf(const Stand& stand, const Limb& limb, float along) const;
    void add(Outline outline, const Facet& facet);
    void ribbon(const Stand& stand, const Limb& limb, const TubeEnd& from, const TubeEnd& to, float along);
    void cylinders(const Stand& stand, const Limb& limb, int pieces, float pixelRadius);
    void polygon(const Stand& stand, const Sprig& sprig);
    void coverAlong(const Limb& limb);

    DrawList& list_;
    const Sight& sight_;
    OcclusionGrid* covered_;
    bool shadow_;
    /// How many pixels of error count as one.
    float leeway_;
    std::unordered_map<const PolygonMesh*, std::size_t> polygonBatches_;
};

/// The unlit lines and fills of a flat figure.
class StrokeEmitter final : public Emitter {
public:
    StrokeEmitter(DrawList& list, float thinnest) : list_(list), thinnest_(thinnest) {}

    [[nodiscard]] float leastSubstance() const override { return 1; }
    void dot(const Stand& stand, const Dot& dot) override;
    void limb(const Stand& stand, const Limb& limb) override;
    void sprig(const Stand& stand, const Sprig& sprig) override;

private:
    DrawList& list_;
    float thinnest_;
};

/// One facet to each of the polygon's triangles.
void addTriangles(DrawList& list, const PolygonMesh& mesh, const Sprig& sprig, Paint paint, Surface surface,
                  glm::vec3 towardEye);

} // namespace linden
