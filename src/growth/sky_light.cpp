#include "growth/sky_light.hpp"

#include <cmath>

namespace linden {
namespace {

/// Stored files depend on these. Up to so many casters are traced.
constexpr std::size_t maxTracedCasters = 500;
/// A caster of so many times the mean size does not count toward the extent of the rest.
constexpr double outsizedFactor = 16;
/// A flat caster that is nearer than this share of its size touches the point.
constexpr double touchingShare = 1e-6;
/// What sorting a caster into a Bvh is charged to a WorkBudget.
constexpr std::uint64_t tracedCasterWork = 32;

/// The share of the way along the segment at which it is nearest to the origin.
double nearestShare(const glm::dvec3& start, const glm::dvec3& way) {
    const double square = glm::dot(way, way);
    return square > 0 ? std::clamp(-glm::dot(start, way) / square, 0.0, 1.0) : 0;
}

bool blocks(const ShadowCaster& caster, const glm::dvec3& point, const glm::dvec3& ray) {
    if (caster.form == ShadowCaster::Form::Capsule) {
        const glm::dvec3 start = caster.origin - point;
        const glm::dvec3& axis = caster.first;
        const auto withinRadius = [&](const glm::dvec3& offset) {
            return glm::dot(offset, offset) <= caster.radius * caster.radius;
        };
        const auto acrossRay = [&](const glm::dvec3& vector) { return vector - ray * glm::dot(vector, ray); };
        const glm::dvec3 nearest = start + axis * nearestShare(acrossRay(start), acrossRay(axis));
        return glm::dot(nearest, ray) > 0 && withinRadius(acrossRay(nearest)) &&
               !withinRadius(start + axis * nearestShare(start, axis));
    }
    const auto hit = hitPlane(point, ray, caster.origin, caster.first, caster.second);
    return hit && hit->t > touchingShare * glm::length(caster.first) &&
           (caster.form == ShadowCaster::Form::Ellipse ? hit->u * hit->u + hit->v * hit->v <= 1
                                                       : hit->triangleMargin() >= 0);
}

BvhItem boxAround(const ShadowCaster& caster, std::uint32_t index) {
    const auto& [form, origin, first, second, radius] = caster;
    if (form == ShadowCaster::Form::Ellipse) {
        const glm::dvec3 reach = glm::sqrt(first * first + second * second);
        return {origin - reach, origin + reach, index};
    }
    const glm::dvec3 none{0};
    return {origin + glm::min(none, glm::min(first, second)) - radius,
            origin + glm::max(none, glm::max(first, second)) + radius, index};
}

double sizeOf(const ShadowCaster& caster) {
    const double longest =
        std::sqrt(std::max(glm::dot(caster.first, caster.first), glm::dot(caster.second, caster.second)));
    return (caster.form == ShadowCaster::Form::Ellipse ? 2 * longest : longest) + 2 * caster.radius;
}

SkySample sampleOf(const OpenRays& open) {
    const double length = glm::length(open.sum);
    return {open.count / skyRayCount, length > 0 ? open.sum / length : glm::dvec3(0, 1, 0)};
}

} // namespace

void SkyLight::build(std::span<const ShadowCasters> lists, WorkMeter& meter) {
    std::size_t count = 0;
    for (const ShadowCasters& list : lists) {
        count += list.size();
    }
    traced_.clear();
    hasGrid_ = false;
    if (count > maxTracedCasters) {
        fillGrid(lists, count, meter);
    }
    for (std::size_t list = 0; !hasGrid_ && list < lists.size(); ++list) {
        traced_.insert(traced_.end(), lists[list].begin(), lists[list].end());
    }
    meter.add(tracedCasterWork * traced_.size());
    std::vector<BvhItem> boxes;
    boxes.reserve(traced_.size());
    for (const ShadowCaster& caster : traced_) {
        boxes.push_back(boxAround(caster, static_cast<std::uint32_t>(boxes.size())));
    }
    bvh_ = Bvh(std::move(boxes), meter.stop());
}

void SkyLight::fillGrid(std::span<const ShadowCasters> lists, std::size_t count, WorkMeter& meter) {
    const auto forEachCaster = [&](auto visit) {
        double* size = sizes_.data();
        for (const ShadowCasters& list : lists) {
            for (const ShadowCaster& caster : list) {
                visit(caster, *size++);
            }
        }
        meter.add(count);
    };
    resizeForOverwrite(sizes_, count);
    double total = 0;
    forEachCaster([&](const ShadowCaster& caster, double& size) { total += size = sizeOf(caster); });
    const double outsized = outsizedFactor * total / static_cast<double>(count);

    glm::dvec3 low(HUGE_VAL);
    glm::dvec3 high(-HUGE_VAL);
    double usualTotal = 0;
    std::vector<BvhItem> largeBoxes;
    forEachCaster([&](const ShadowCaster& caster, double size) {
        if (size > outsized) [[unlikely]] {
            largeBoxes.push_back(boxAround(caster, 0));
            return;
        }
        const double reach = caster.form == ShadowCaster::Form::Ellipse ? size / 2 : size;
        low = glm::min(low, caster.origin - reach);
        high = glm::max(high, caster.origin + reach);
        usualTotal += size;
    });
    const double typicalSize = usualTotal / static_cast<double>(count - largeBoxes.size());
    const double extent = glm::distance(low, high);
    if (!std::isfinite(extent + total) || !std::isnormal(typicalSize)) {
        return;
    }
    // A long trunk stays near the crown, and goes into the grid with it.
    const glm::dvec3 nearLow = low - extent / 2;
    const glm::dvec3 nearHigh = high + extent / 2;
    const auto isNear = [&](const BvhItem& box) {
        return glm::min(box.low, nearLow) == nearLow && glm::max(box.high, nearHigh) == nearHigh;
    };
    for (const BvhItem& box : largeBoxes) {
        if (isNear(box)) {
            low = glm::min(low, box.low);
            high = glm::max(high, box.high);
        }
    }

    grid_.reset(low, high, typicalSize, count);
    forEachCaster([&](const ShadowCaster& caster, double size) {
        size <= outsized || isNear(boxAround(caster, 0)) ? grid_.add(caster, size, meter) : traced_.push_back(caster);
    });
    grid_.sweep(meter);
    hasGrid_ = true;
}

OpenRays SkyLight::trace(const glm::dvec3& point, WorkMeter& meter) const {
    OpenRays open;
    for (const glm::dvec3& ray : skyRays()) {
        bool blocked = false;
        const std::uint64_t tested = bvh_.cast(point, ray, HUGE_VAL, [&](std::uint32_t index) {
            blocked = blocks(traced_[index], point, ray);
            return blocked;
        });
        meter.add(1 + tested / 2);
        if (!blocked) {
            open.sum += ray;
            ++open.count;
        }
    }
    return open;
}

SkySample SkyLight::at(const glm::dvec3& point, WorkMeter& meter) const {
    if (!hasGrid_) {
        return sampleOf(trace(point, meter));
    }
    const SkySample gridded = sampleOf(grid_.at(point, meter));
    if (traced_.empty()) {
        return gridded;
    }
    // The two shadows are taken to be independent: their shares multiply, and their leans add.
    const SkySample traced = sampleOf(trace(point, meter));
    const double share = gridded.share * traced.share;
    const glm::dvec3 lean = gridded.direction / gridded.direction.y + traced.direction / traced.direction.y;
    return share > 0 ? SkySample{share, glm::normalize(glm::dvec3(lean.x, 1, lean.z))} : SkySample{0};
}

} // namespace linden
