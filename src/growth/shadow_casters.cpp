#include "growth/shadow_casters.hpp"

namespace linden {
namespace {

/// Stored files depend on these two, which are shares of a length. The first is for wood whose width is chosen only
/// once the model is finished.
constexpr double shadingWoodWidth = 0.1;
constexpr double shadingLeafWidth = 0.6;

} // namespace

ShadowCasterCollector::ShadowCasterCollector(const TurtleSettings& settings, ShadowCasters spare, WorkBudget& room)
    : settings_(settings), room_(room), casters_(std::move(spare)) {
    clearWithRoom(casters_, casters_.size() / 2 * 3);
}

ShadowCasters ShadowCasterCollector::take() && {
    room_.flush();
    return std::move(casters_);
}

void ShadowCasterCollector::add(const TurtleState& turtle, const Item& item, const double* arguments) {
    const double length = lengthOf(turtle, item, arguments);
    if (drawsSegment(item.action)) {
        addWood(turtle, length);
    }
    if (item.action == Action::Draw || item.action == Action::Move) {
        addVertex(turtle.position + turtle.heading * length);
    } else if (item.action == Action::Vertex) {
        addVertex(turtle.position);
    } else if (item.action == Action::OpenPolygon) {
        room_.add(1);
        polygons_.push_back(vertices_.size());
    } else if (item.action == Action::ClosePolygon) {
        closePolygon();
    } else if (item.action == Action::Shape) {
        addShape(turtle, item, std::abs(length));
    }
}

void ShadowCasterCollector::keep(const ShadowCaster& caster) {
    room_.add(1);
    casters_.push_back(caster);
}

void ShadowCasterCollector::addWood(const TurtleState& turtle, double length) {
    const bool known = turtle.width >= 0 && !settings_.pipeExponent;
    const double width = known ? widthOf(turtle, settings_, length) : shadingWoodWidth * std::abs(length);
    if (width > 0) {
        keep({ShadowCaster::Form::Capsule, turtle.position, turtle.heading * length, glm::dvec3(0), width / 2});
    }
}

void ShadowCasterCollector::addShape(const TurtleState& turtle, const Item& item, double size) {
    if (item.shape >= firstOwnShape) {
        const TurtleShape& own = settings_.ownShapes[item.shape - firstOwnShape];
        const auto& [x, y, z] = own.definition.middle;
        keep({.origin = turtle.position + turtle.rotation() * glm::dvec3{x, y, z} * (size * own.scale),
              .radius = size * own.scale * own.definition.shadeRadius});
        return;
    }
    if (shapes_[item.shape].round()) {
        keep({.origin = turtle.position, .radius = size / 2});
        return;
    }
    const double half = size * settings_.leafSize / 2;
    keep({ShadowCaster::Form::Ellipse, turtle.position + turtle.heading * half, turtle.heading * half,
          turtle.left * (half * shadingLeafWidth)});
}

void ShadowCasterCollector::addVertex(const glm::dvec3& point) {
    if (!polygons_.empty()) {
        room_.add(1);
        vertices_.push_back(point);
    }
}

void ShadowCasterCollector::closePolygon() {
    if (polygons_.empty()) {
        return;
    }
    const std::size_t first = polygons_.back();
    for (std::size_t index = first + 2; index < vertices_.size(); ++index) {
        const glm::dvec3& corner = vertices_[first];
        keep({ShadowCaster::Form::Triangle, corner, vertices_[index - 1] - corner, vertices_[index] - corner});
    }
    vertices_.resize(first);
    polygons_.pop_back();
}

} // namespace linden
