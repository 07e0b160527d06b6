#include "formats/export/geometry/tube_sweep.hpp"

#include <cassert>
#include <numbers>
#include <utility>

namespace linden {
namespace {

using std::numbers::pi;

/// Parallel transport: rotates `side` by the least rotation that takes `from` to `to`.
glm::dvec3 transported(const glm::dvec3& side, const glm::dvec3& from, const glm::dvec3& to) {
    const double nearness = 1 + glm::dot(from, to);
    const glm::dvec3 turned = nearness > 1e-6 ? side - (from + to) * (glm::dot(side, to) / nearness) : side;
    return glm::normalize(turned - to * glm::dot(turned, to));
}

/// The side that cylinder.vert starts its rings at, so that a trunk's buttresses stand where they do in a picture.
glm::dvec3 firstSide(const glm::dvec3& tangent) {
    return transported({0.95845, -0.28525, 0}, glm::normalize(glm::dvec3{0.28, 0.9408, 0.191}), tangent);
}

struct RingPoint {
    glm::dvec3 offset;
    glm::dvec3 normal;
};

} // namespace

TubeSweep::TubeSweep(SurfaceMesh* mesh, int sides, double twist) : mesh_(mesh), sides_(sides), twist_(twist) {
    assert(sides >= 3 && sides <= maxSides);
}

template <class Shape>
void TubeSweep::ring(const CrossSection& section, int newTriangles, const Shape& shape) {
    const auto count = static_cast<std::uint32_t>(sides_) + 1;
    size_.add({static_cast<double>(count), joins_ ? static_cast<double>(newTriangles) : 0});
    const bool joins = std::exchange(joins_, true);
    if (mesh_ == nullptr) {
        return;
    }
    const auto first = static_cast<std::uint32_t>(mesh_->vertices.size());
    const glm::dvec3 across = glm::cross(section.tangent, side_);
    for (int k = 0; k <= sides_; ++k) {
        // The last vertex repeats the first, where the texture wraps.
        const double angle = 2 * pi * (k % sides_) / sides_;
        const double lobes =
            section.flare > 0 ? section.flare * (0.3 * std::sin(5 * angle) + 0.14 * std::sin(3 * angle + 1)) : 0;
        const RingPoint point = shape(side_ * std::cos(angle) + across * std::sin(angle), section.radius * (1 + lobes));
        mesh_->vertices.push_back({section.position + point.offset,
                                   glm::normalize(point.normal),
                                   glm::vec2(static_cast<double>(k) / sides_, -textureV_),
                                   colorBytes(section.color),
                                   {fractionBits(section.reachShare), 0}});
    }
    for (std::uint32_t k = first; joins && k + 1 < first + count; ++k) {
        mesh_->addTriangle(k - count, k - count + 1, k + 1);
        mesh_->addTriangle(k - count, k + 1, k);
    }
}

void TubeSweep::moveTo(const CrossSection& section) {
    if (mesh_ != nullptr) {
        side_ = transported(side_, last_.tangent, section.tangent);
        const double girth = pi * (last_.radius + section.radius);
        textureV_ += girth > 0 ? std::min(glm::distance(last_.position, section.position) / girth, 1e6) : 0;
        last_ = section;
    }
}

void TubeSweep::capRing(const CrossSection& section, double latitude, TubeCap cap, int newTriangles) {
    const double rise = std::sin(latitude * pi / 2);
    const double girth = std::abs(latitude) == 1 ? 0 : std::cos(latitude * pi / 2);
    const double middle = textureV_;
    textureV_ += latitude / 4;
    ring(section, newTriangles, [&](const glm::dvec3& outward, double radius) {
        const glm::dvec3 offset = outward * (girth * radius);
        return cap == TubeCap::Flat ? RingPoint{offset, -section.tangent}
                                    : RingPoint{offset + section.tangent * (rise * section.radius),
                                                outward * girth + section.tangent * rise};
    });
    textureV_ = middle;
}

void TubeSweep::open(const CrossSection& start, TubeCap cap) {
    joins_ = false;
    last_ = start;
    if (mesh_ != nullptr) {
        side_ = firstSide(start.tangent);
        side_ = side_ * std::cos(twist_) + glm::cross(start.tangent, side_) * std::sin(twist_);
    }
    if (cap == TubeCap::Flat) {
        capRing(start, -1, cap, 0);
        capRing(start, 0, cap, sides_);
        recolor(start);
        return;
    }
    for (int step = capRings(); cap == TubeCap::Round && step > 0; --step) {
        capRing(start, -static_cast<double>(step) / capRings(), cap, 2 * sides_);
    }
    pass(start);
    // Half of the triangles at a pole have no area.
    size_.triangles -= cap == TubeCap::Round ? sides_ : 0;
}

void TubeSweep::pass(const CrossSection& section) {
    // Moving on the spot would round the side anew, and part two rings that must coincide.
    if (section.position != last_.position || section.tangent != last_.tangent) {
        moveTo(section);
    }
    ring(section, 2 * sides_, [&](const glm::dvec3& outward, double radius) {
        return RingPoint{outward * radius, outward - section.tangent * section.slope};
    });
}

void TubeSweep::recolor(const CrossSection& after) {
    joins_ = false;
    pass(after);
}

void TubeSweep::turn(const CrossSection& before, const CrossSection& after) {
    moveTo(before);
    const double cosine = glm::dot(before.tangent, after.tangent);
    const double angle = std::acos(std::clamp(cosine, -1.0, 1.0));
    const glm::dvec3 inward = glm::normalize(after.tangent - before.tangent * cosine);
    const double setback = std::tan(angle / 2);
    const int steps = std::max(static_cast<int>(std::lround(angle * sides_ / (2 * pi))), 1);
    CrossSection section = before;
    for (int step = 0; step <= steps; ++step) {
        const double turned = angle * step / steps;
        const glm::dvec3 swing = inward * (std::cos(turned) - 1) - before.tangent * std::sin(turned);
        const double slope = step == 0 ? before.slope : after.slope;
        const glm::dvec3 lean = (before.tangent * std::cos(turned) + inward * std::sin(turned)) * slope;
        ring(section, step == 0 ? 2 * sides_ : sides_ + sides_ % 2, [&](const glm::dvec3& outward, double radius) {
            const double inside = glm::dot(outward, inward);
            const glm::dvec3 swung = outward + swing * inside;
            // A vertex just off the hinge would make slivers, so it stays on the crease as well.
            return RingPoint{(inside > -0.05 ? outward - before.tangent * (inside * setback) : swung) * radius,
                             swung - lean};
        });
        section.color = after.color;
        textureV_ += step < steps ? angle / steps / (4 * pi) : 0;
    }
    moveTo(after);
}

void TubeSweep::close(const CrossSection& end) {
    pass(end);
    for (int step = 1; step <= capRings(); ++step) {
        capRing(end, static_cast<double>(step) / capRings(), TubeCap::Round, step < capRings() ? 2 * sides_ : sides_);
    }
}

} // namespace linden
