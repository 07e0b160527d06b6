#include "base/shape_table.hpp"

#include <algorithm>

namespace linden {

std::span<const ShapeSpec> shapeTable() {
    using enum FoliageClass;
    // clang-format off
    static const BladeGeometry oval{{{0.008F, 0}, {0.01F, 0.1F}, {0.14F, 0.13F}, {0.245F, 0.21F}, {0.3F, 0.34F},
        {0.29F, 0.49F}, {0.225F, 0.65F}, {0.125F, 0.8F}, {0.045F, 0.91F}, {0, 1}}};
    static const std::vector<ShapeSpec> table{
        {"leaf", Leaves, oval},
        {"sphere", None, BallGeometry{14, 0, 0}},
        {"oval", Leaves, oval},
        {"lobed", Leaves, BladeGeometry{.outline = {{0.008F, 0}, {0.012F, 0.07F}, {0.13F, 0.13F}, {0.16F, 0.19F},
            {0.09F, 0.24F}, {0.22F, 0.29F}, {0.26F, 0.36F}, {0.23F, 0.41F}, {0.13F, 0.44F}, {0.29F, 0.52F},
            {0.32F, 0.6F}, {0.27F, 0.65F}, {0.14F, 0.67F}, {0.23F, 0.77F}, {0.21F, 0.84F}, {0.1F, 0.85F},
            {0.075F, 0.96F}, {0, 1}}, .shoulder = 0.55F}},
        {"maple", Leaves, BladeGeometry{.outline = {{0.008F, 0}, {0.01F, 0.24F}, {0.16F, 0.19F}, {0.36F, 0.17F},
            {0.27F, 0.31F}, {0.41F, 0.41F}, {0.38F, 0.46F}, {0.5F, 0.68F}, {0.3F, 0.64F}, {0.28F, 0.7F},
            {0.13F, 0.55F}, {0.2F, 0.83F}, {0.1F, 0.8F}, {0.05F, 0.9F}, {0, 1}},
            .shoulder = 0.45F, .arch = 0.25F, .fold = 0.1F, .palmate = true}},
        {"narrow", Leaves, BladeGeometry{.outline = {{0.006F, 0}, {0.05F, 0.12F}, {0.082F, 0.3F}, {0.08F, 0.5F},
            {0.057F, 0.7F}, {0.028F, 0.87F}, {0, 1}}, .shoulder = 0.4F, .fold = 0.3F, .coarseFold = 0.1F}},
        {.name = "needles", .foliage = Leaves, .geometry = NeedleGeometry{9, 56}, .evergreen = true},
        {"petal", Petals, BladeGeometry{.outline = {{0.02F, 0}, {0.13F, 0.13F}, {0.29F, 0.32F}, {0.38F, 0.52F},
            {0.37F, 0.71F}, {0.28F, 0.87F}, {0.14F, 0.98F}, {0, 0.94F}},
            .shoulder = 0.62F, .arch = -0.45F, .fold = 0.3F}},
        {"fruit", Fruit, BallGeometry{12, 0.2F, 0.25F}},
        {"cordate", Leaves, BladeGeometry{.outline = {{0.008F, 0}, {0.01F, 0.25F}, {0.1F, 0.18F}, {0.23F, 0.18F},
            {0.34F, 0.28F}, {0.38F, 0.43F}, {0.34F, 0.59F}, {0.24F, 0.73F}, {0.11F, 0.84F}, {0.04F, 0.91F}, {0, 1}},
            .shoulder = 0.45F, .arch = 0.25F, .fold = 0.14F, .palmate = true}},
        {"deltoid", Leaves, BladeGeometry{.outline = {{0.006F, 0}, {0.008F, 0.26F}, {0.19F, 0.262F}, {0.32F, 0.27F},
            {0.34F, 0.35F}, {0.27F, 0.52F}, {0.15F, 0.72F}, {0.05F, 0.89F}, {0, 1}},
            .shoulder = 0.45F, .arch = 0.2F, .fold = 0.14F}},
        {.name = "tuft", .foliage = Leaves, .geometry = NeedleGeometry{9, 64, 1.7F, 1, 1.4F}, .evergreen = true},
    };
    // clang-format on
    return table;
}

std::optional<ShapeId> findShape(std::string_view name) {
    const auto found = std::ranges::find(shapeTable(), name, &ShapeSpec::name);
    return found == shapeTable().end() ? std::nullopt : std::optional<ShapeId>(found - shapeTable().begin());
}

std::vector<std::string_view> shapeNames(bool leavesOnly) {
    std::vector<std::string_view> names;
    for (const ShapeSpec& shape : shapeTable()) {
        if (!leavesOnly || (!shape.round() && &shape != &shapeTable()[genericLeaf])) {
            names.push_back(shape.name);
        }
    }
    return names;
}

} // namespace linden
