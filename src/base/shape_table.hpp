// The shapes that `~NAME(s)` places. Other code holds a ShapeId, and asks this table about it.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string_view>
#include <variant>
#include <vector>

namespace linden {

/// An index into `shapeTable`.
using ShapeId = std::uint8_t;
/// That of `~leaf`, which stands for whichever shape the `leaf shape` setting names.
inline constexpr ShapeId genericLeaf = 0;

/// From here on, a turtle's ShapeId counts the grammar's own shapes, which are not in the table.
inline constexpr ShapeId firstOwnShape = 128;

/// Which colours a shape takes, and what the seasons do to it. `None` is coloured like a tube, all year.
enum class FoliageClass : std::uint8_t { None, Leaves, Petals, Fruit };

/// A leaf blade of length 1, from the origin to +Y.
struct BladeGeometry {
    struct Point {
        float x, y;
    };
    /// The right half, from the stalk to the tip.
    std::vector<Point> outline;
    /// The height at which the coarse mesh is widest.
    float shoulder = 0.42F;
    /// How far it arches along its length, and the slope at which its halves rise from the midrib.
    float arch = 0.3F;
    float fold = 0.22F;
    float coarseFold = fold;
    /// Its veins radiate from one point instead of leaving a midrib, so its outline may turn back.
    bool palmate = false;
};

/// Needles in a spiral about a shoot of length 1.
struct NeedleGeometry {
    int coarseCount, fineCount;
    /// Multiplies the needles' length.
    float length = 1;
    /// The spiral's thickness over its width.
    float depth = 0.6F;
    /// The sum of the needles' widths.
    float totalWidth = 2.1F;
};

/// A ball of diameter 1 around the origin. A dimple presses its poles in by that share, as on an apple.
struct BallGeometry {
    std::uint32_t fineRings;
    float coarseDimple, fineDimple;
};

struct ShapeSpec {
    std::string_view name;
    FoliageClass foliage;
    /// What scene/shape_mesh makes its meshes of.
    std::variant<BladeGeometry, NeedleGeometry, BallGeometry> geometry;
    /// The default of `evergreen`, where this is the `leaf shape`.
    bool evergreen = false;

    /// A round shape is glossy, and is exported as a solid. Any other is a two-sided sheet, scaled by `leaf size`.
    [[nodiscard]] bool round() const { return std::holds_alternative<BallGeometry>(geometry); }
    /// An estimate of `shownArea` for a model's clusters, which do not know what `~leaf` stands for.
    [[nodiscard]] float nominalArea() const { return round() ? 0.785F : 0.2F; }
};

std::span<const ShapeSpec> shapeTable();
std::optional<ShapeId> findShape(std::string_view name);
/// All names, or with `leavesOnly` the choices of `leaf shape`.
std::vector<std::string_view> shapeNames(bool leavesOnly = false);

} // namespace linden
