#include "render/lod/splat_sampler.hpp"

#include "base/chance.hpp"

#include <glm/geometric.hpp>

#include <algorithm>
#include <bit>
#include <cmath>

namespace linden {
namespace {

std::uint16_t upperHalf(float value) {
    return static_cast<std::uint16_t>((std::bit_cast<std::uint32_t>(value) + 0x8000U) >> 16U);
}

} // namespace

SplatRecord splatOf(const SplatItem& item, float side) {
    const float spread = glm::length(item.halfAxis);
    return {.centre = item.centre,
            .reach = item.reach,
            .side = upperHalf(side),
            .spread = upperHalf(spread),
            .material = item.material.value,
            .axis = spread > 1e-18F ? glm::i8vec3(item.halfAxis * (127 / spread)) : glm::i8vec3{0, 127, 0},
            .flags = static_cast<std::uint8_t>(item.material.flags() | static_cast<unsigned>(item.source) << 5U),
            .normal = item.normal * 127.0F};
}

SplatSets sampleSplats(const std::vector<SplatItem>& items, float side, std::uint32_t mostSets) {
    double area = 0;
    for (const SplatItem& item : items) {
        area += item.area;
    }
    if (!(area > 0)) {
        return {};
    }
    // Enough sets for an average item to have two records, or a twig might be missing from all of them.
    SplatSets sets;
    sets.count =
        static_cast<std::uint32_t>(std::clamp<double>(2 * static_cast<double>(items.size()) / area, 1, mostSets));
    const double perSet = std::max(std::round(area), 1.0);
    const auto total = static_cast<std::size_t>(perSet) * sets.count;
    const double stratum = area / static_cast<double>(total);
    const float exactSide = side * static_cast<float>(std::sqrt(area / perSet));
    sets.records.reserve(total);

    const auto placeOf = [stratum](std::size_t record) {
        return (static_cast<double>(record) + uniform(childKey(Key{}, record))) * stratum;
    };
    double passed = 0;
    double next = placeOf(0);
    for (const SplatItem& item : items) {
        passed += item.area;
        std::size_t count = 0;
        while (next < passed && sets.records.size() + count < total) {
            next = placeOf(sets.records.size() + ++count);
        }
        // Each record takes its own piece of the item.
        SplatItem piece = item;
        piece.halfAxis /= static_cast<float>(std::max<std::size_t>(count, 1));
        for (std::size_t i = 0; i < count; ++i) {
            piece.centre = item.centre - item.halfAxis + piece.halfAxis * static_cast<float>(2 * i + 1);
            sets.records.push_back(splatOf(piece, exactSide));
            sets.items.push_back(static_cast<std::uint32_t>(&item - items.data()));
        }
    }
    sets.items.resize(total, static_cast<std::uint32_t>(items.size() - 1));
    sets.records.resize(total, splatOf(items.back(), exactSide));
    return sets;
}

} // namespace linden
