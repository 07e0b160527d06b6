#pragma once

#include "base/shape_table.hpp"
#include "growth/sky.hpp"
#include "growth/turtle_settings.hpp"
#include "growth/work_meter.hpp"

namespace linden {

/// Turns what the turtle draws into the plain forms that cast shadows while a model grows.
class ShadowCasterCollector {
public:
    /// Reuses the memory of `spare`. Each caster, vertex and polygon is charged to `room`.
    ShadowCasterCollector(const TurtleSettings& settings, ShadowCasters spare, WorkBudget& room);

    /// `turtle` is as it stands before the module. Throws OverLimit.
    void add(const TurtleState& turtle, const Item& item, const double* arguments);
    ShadowCasters take() &&;

private:
    void keep(const ShadowCaster& caster);
    void addWood(const TurtleState& turtle, double length);
    void addShape(const TurtleState& turtle, const Item& item, double size);
    void addVertex(const glm::dvec3& point);
    void closePolygon();

    const TurtleSettings& settings_;
    std::span<const ShapeSpec> shapes_ = shapeTable();
    WorkMeter room_;
    ShadowCasters casters_;
    /// Those of all open polygons, and where each polygon's start.
    std::vector<glm::dvec3> vertices_;
    std::vector<std::size_t> polygons_;
};

} // namespace linden
