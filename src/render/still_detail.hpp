// The level of detail of a finished picture.
#pragma once

#include "render/lod/lod_selector.hpp"
#include "render/renderer.hpp"

namespace linden {

/// What a software renderer draws in about a twentieth of a second.
inline constexpr double trianglesPerSlice = 150'000;

/// With DetailReduction::Off.
inline constexpr LodSettings exactDetail{
    .splatPixels = 0.02F, .outlinePixels = 0.25F, .mostTriangles = 1e12, .opaqueLayers = 0};

inline LodSettings stillDetail(const Scene& scene, DetailReduction reduction) {
    if (reduction == DetailReduction::Off) {
        return exactDetail;
    }
    // A scene of few segments and shapes can afford outlines for smaller ones, and one of very few finer outlines.
    const double things = static_cast<double>(scene.stats.segments) + static_cast<double>(scene.stats.shapes);
    return {.splatPixels = things < 2e6 ? 0.5F : 1, .outlinePixels = things < 2e4 ? 0.5F : 1, .mostTriangles = 4e6};
}

/// For one of so many shadow maps.
inline LodSettings stillShadowDetail(DetailReduction reduction, std::size_t maps) {
    if (reduction == DetailReduction::Off) {
        return exactDetail;
    }
    return {.splatPixels = 1,
            .outlinePixels = 3,
            .mostTriangles = 2.2e6 / static_cast<double>(maps),
            .opaqueLayers = 6,
            .mostHiddenGrowth = 1.5F,
            .impostorZoom = 2};
}

} // namespace linden
