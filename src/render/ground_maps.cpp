#include "render/ground_maps.hpp"

#include "render/gl/target.hpp"
#include "render/lighting.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace linden {
namespace {

constexpr int canopyUnit = 1;
constexpr int terrainUnit = 15;

/// The crowns of a wood add up, and at their full weight the grass would stop well short of its edge. A lone tree with
/// a light crown is given more, so that it too has a patch of soil.
float shadeWeightOf(const Scene& scene, const Canopy& canopy) {
    if (scene.forest) {
        return 0.62F;
    }
    float deepest = 0.5F;
    for (const glm::vec3& over : canopy.layers) {
        // As `bareness` in ground_cover.glsl weighs them.
        deepest = std::max(deepest, 1.9F * over.x + over.y);
    }
    return std::max(1.5F / deepest, 1.0F);
}

/// As ground.glsl reads it.
std::vector<glm::vec4> terrainTexels(const Scene& scene) {
    const Heightfield& field = *scene.ground.field();
    const std::vector<float> shadows = shadowHeightsOf(scene.ground, worldFromSun(scene.look)[2]);
    const auto perTwoCells = static_cast<float>(std::min(scene.ground.relief() / (2 * scene.ground.cellSide()), 1e9));
    std::vector<glm::vec4> texels;
    texels.reserve(shadows.size());
    for (int z = 0; z < field.side(); ++z) {
        for (int x = 0; x < field.side(); ++x) {
            texels.emplace_back(field.at(x, z), (field.at(x + 1, z) - field.at(x - 1, z)) * perTwoCells,
                                (field.at(x, z + 1) - field.at(x, z - 1)) * perTwoCells, shadows[texels.size()]);
        }
    }
    return texels;
}

} // namespace

// A sweep away from the sun, in which each line takes its shadow from the line before. The field repeats, so the sweep
// goes round twice.
std::vector<float> shadowHeightsOf(const Ground& ground, const glm::dvec3& towardSun) {
    const Heightfield& field = *ground.field();
    const int side = field.side();
    const bool alongX = std::abs(towardSun.x) > std::abs(towardSun.z);
    const double ahead = alongX ? towardSun.x : towardSun.z;
    const double run = std::max(std::abs(ahead), 1e-9);
    const double aside = (alongX ? towardSun.z : towardSun.x) / run;
    const auto drop = static_cast<float>(std::min(towardSun.y / run * ground.cellSide() / ground.relief(), 2.0));
    const int shift = static_cast<int>(std::floor(aside));
    const auto blend = static_cast<float>(aside - shift);

    std::vector<float> shadows(static_cast<std::size_t>(side) * side);
    std::vector<float> tops(side, 0);
    std::vector<float> next(side);
    for (int step = 0; step < 2 * side; ++step) {
        const int line = (ahead > 0 ? -step : step) & (side - 1);
        for (int i = 0; i < side; ++i) {
            const float shadow =
                glm::mix(tops[(i + shift) & (side - 1)], tops[(i + shift + 1) & (side - 1)], blend) - drop;
            const glm::ivec2 point = alongX ? glm::ivec2{line, i} : glm::ivec2{i, line};
            shadows[static_cast<std::size_t>(point.y) * side + point.x] = shadow;
            next[i] = std::max(shadow, field.at(point.x, point.y));
        }
        tops.swap(next);
    }
    return shadows;
}

void GroundMaps::update(std::shared_ptr<const PreparedScene> prepared) {
    const std::shared_ptr<const PreparedScene> old = std::exchange(prepared_, nullptr);
    const Scene& scene = *prepared->scene;
    if (!old || old->canopy != prepared->canopy) {
        const Canopy& canopy = *prepared->canopy;
        shadeWeight_ = shadeWeightOf(scene, canopy);
        glBindTexture(GL_TEXTURE_2D, canopy_.name());
        glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA32F, canopy.resolution, canopy.resolution, 0, GL_RGB, GL_FLOAT,
                     canopy.layers.data());
        setFilter(GL_TEXTURE_2D, GL_LINEAR);
        checkGl();
    }
    const bool sameTerrain = old && old->scene->ground == scene.ground &&
                             old->scene->look.sunAzimuth == scene.look.sunAzimuth &&
                             old->scene->look.sunElevation == scene.look.sunElevation;
    if (scene.ground.field() && !sameTerrain) {
        const int side = scene.ground.field()->side();
        glBindTexture(GL_TEXTURE_2D, terrain_.name());
        glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA32F, side, side, 0, GL_RGBA, GL_FLOAT, terrainTexels(scene).data());
        // It repeats, as a texture does by default.
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
        checkGl();
    }
    prepared_ = std::move(prepared);
}

void GroundMaps::bind(const Shader& program, const View& view) const {
    const Scene& scene = *prepared_->scene;
    const Ground& ground = scene.ground;
    program.set("groundLevel", static_cast<float>((ground.lowest() - view.origin.y) * view.scale));
    if (ground.field()) {
        const int side = ground.field()->side();
        const glm::dvec2 cells = ground.cellsAt(view.origin);
        program.setTexture("terrainMap", terrainUnit, terrain_);
        program.set("terrainSide", side);
        program.set("terrainFromDraw",
                    glm::vec4(1 / (ground.cellSide() * view.scale),
                              cells - glm::round(cells / (1.0 * side)) * (1.0 * side), ground.relief() * view.scale));
    }

    const auto fromDraw = [&view](glm::dvec2 zero, double unit) {
        return glm::vec3(1 / (view.scale * unit), (glm::dvec2{view.origin.x, view.origin.z} - zero) / unit);
    };
    // The grain starts afresh every so many tree sizes.
    const double grainTile = 16 * scene.specimenSize;
    const glm::dvec2 grainZero = glm::round(glm::dvec2{view.origin.x, view.origin.z} / grainTile) * grainTile;
    const auto grown = static_cast<float>(scene.growth * scene.growth);
    program.setTexture("canopyMap", canopyUnit, canopy_);
    program.set("canopyFromDraw", fromDraw(prepared_->canopy->corner, prepared_->canopy->side));
    program.set("canopyWeights", prepared_->canopyWeights());
    program.set("summerWeights", glm::vec2{grown, grown * grown} * shadeWeight_);
    program.set("fieldFromDraw", fromDraw({0, 0}, scene.specimenSize));
    program.set("grainFromDraw", fromDraw(grainZero, scene.specimenSize));

    const GroundColors& colors = prepared_->groundColors;
    program.set("grassColor", colors.grass);
    program.set("strawColor", colors.straw);
    program.set("litterColor", colors.litter);
    program.set("fallenColors", colors.leaves);
    program.set("rockColor", colors.rock);
    program.set("snowColor", colors.snow);
    program.set("groundSeason", glm::vec4{colors.dryness, colors.fallen, colors.bloom, colors.snowCover});
}

} // namespace linden
