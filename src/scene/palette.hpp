#pragma once

#include "base/chance.hpp"
#include "scene/material.hpp"

#include <glm/vec3.hpp>

#include <array>
#include <vector>

namespace linden {

/// A place on a model, in each of the measures that `color by` can choose.
struct ColorPlace {
    float colorIndex = 0;
    double reach = 0;
    /// From the middle of the model's extent, in its units.
    glm::vec3 offset{0};
};

/// What the season has made of one leaf, petal or fruit.
struct Foliage {
    glm::vec3 color{0};
    /// 0 once it has fallen.
    float scale = 1;
};

/// The random numbers of one leaf, petal or fruit, in the form that the vertex shaders read: shaders/material.glsl.
struct FoliageSeed {
    /// Of shape `index` in any part.
    explicit FoliageSeed(std::uint32_t index);

    /// In the use of its part that has this PartFrame::variation. Variations add up.
    [[nodiscard]] FoliageSeed varied(std::uint32_t variation) const;
    /// For `color by: light`: with the light, from 0 to 1, in the bits of the flutter, which it also serves as.
    [[nodiscard]] FoliageSeed holdingLight(float light) const;
    /// Its place among the samples of a FoliageTable.
    [[nodiscard]] std::size_t sample() const { return (bits % 4096 + (bits >> 12U) % 4096) / 64; }
    /// Its phase in the wind, in turns.
    [[nodiscard]] float flutter() const { return static_cast<float>(bits >> 24U) / 256; }

    /// From the lowest: 12 bits of its own, 12 that it shares with its neighbours, and 8 for the flutter.
    std::uint32_t bits;
};

/// How many different uses of a part there are, as far as its foliage goes.
inline constexpr std::uint32_t variationCount = 32;

/// The colours of one model in one season, in sRGB from 0 to 1.
class Palette {
public:
    Palette(const Material& material, const Model& model, double season);

    /// Of a tube, a sphere or a polygon.
    [[nodiscard]] glm::vec3 solid(const ColorPlace& place) const;

    /// Whether the mesh takes its colour from `foliage`.
    [[nodiscard]] bool isFoliage(MeshId mesh) const {
        return foliageClassOf(mesh, leafyPolygons_) != FoliageClass::None;
    }
    /// Of shape `index` in one use of a part, for export. Neighbours resemble each other, as the leaves of a bough do.
    [[nodiscard]] const Foliage& foliage(MeshId mesh, Key part, std::uint32_t index) const;
    /// The same as the vertex shaders choose.
    [[nodiscard]] const Foliage& foliage(MeshId mesh, FoliageSeed seed) const {
        return tableOf(mesh).samples.at(seed.sample());
    }
    /// The area that the mesh shows in this season, over the one that the model's clusters assume.
    [[nodiscard]] float presence(MeshId mesh) const;

    /// One FoliageClass in this season. Its length is `foliageSamples` in shaders/material.glsl.
    struct FoliageTable {
        std::array<Foliage, 128> samples;
        float meanArea = 0;
    };
    /// By FoliageClass, from `Leaves` on.
    [[nodiscard]] const std::array<FoliageTable, 3>& foliageTables() const { return tables_; }
    [[nodiscard]] const std::vector<glm::vec3>& colors() const { return colors_; }

private:
    [[nodiscard]] const FoliageTable& tableOf(MeshId mesh) const;

    std::vector<glm::vec3> colors_;
    ColorBy colorBy_;
    /// The mean area that `~leaf` shows.
    float leafArea_;
    bool leafyPolygons_;
    double reach_;
    glm::vec3 halfSize_{1};
    std::array<FoliageTable, 3> tables_;
};

} // namespace linden
