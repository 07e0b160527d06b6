#include "scene/forest.hpp"

#include "growth/program.hpp"
#include "scene/scatter.hpp"
#include "scene/stands.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cassert>
#include <cmath>
#include <map>

namespace linden {
namespace {

/// Unless `forest seeds` is given: how many different trees are grown in all, and at least of each species.
constexpr double usualVariants = 12;
constexpr double minVariantsPerSpecies = 4;
/// The disc's radius over the spacing times the root of the tree count. It asks for 0.5 trunks per square of the
/// spacing, where dart throwing reaches 0.7.
constexpr double radiusFactor = 0.8;

/// What each of a forest's, and then a tree's, random numbers is drawn from. Stored forests depend on the order.
enum class Draw : std::uint8_t { Places, Trees, Species, Seed, Turn, Size, Brightness, Warmth, Stands, Gathers };

Key keyFor(Key parent, Draw draw) {
    return childKey(parent, static_cast<std::uint64_t>(draw));
}

std::size_t pickSpecies(const std::vector<Species>& mix, Key key) {
    double total = 0;
    for (const Species& species : mix) {
        total += species.weight;
    }
    double rest = uniform(key) * total;
    std::size_t index = 0;
    for (; index + 1 < mix.size() && rest >= mix[index].weight; ++index) {
        rest -= mix[index].weight;
    }
    return index;
}

glm::vec3 pickTint(Key tree) {
    const double warmth = uniform(keyFor(tree, Draw::Warmth), -1, 1);
    return uniform(keyFor(tree, Draw::Brightness), 0.88, 1.1) * glm::dvec3{1 + 0.09 * warmth, 1, 1 - 0.08 * warmth};
}

/// Crowns overlap a little at this distance, as they do in a wood.
double usualSpacing(const Model& model) {
    if (!model.extent) {
        return 0;
    }
    const glm::dvec3 size = model.extent->max - model.extent->min;
    return 0.55 * std::max({size.x, size.z, 0.2 * size.y});
}

/// The spacing and the radius: the file's, or those that suit so many trees with crowns of this width.
ForestStats layoutOf(const Settings& settings, int iterations, double crowns, double meanSize, double trees) {
    ForestStats forest;
    forest.spacing = settings.number("forest spacing", iterations).value_or(crowns * meanSize);
    const double room = forest.spacing > 0 ? forest.spacing : crowns;
    forest.radius = settings.number("forest radius", iterations).value_or(radiusFactor * room * std::sqrt(trees));
    if (!std::isfinite(forest.radius)) {
        throw ModelError(settings.find("forest")->location,
                         "this forest is wider than numbers reach; lower `forest spacing`");
    }
    return forest;
}

} // namespace

Specimen growSpecies(const Species& species, const GrowSpecimen& grow) {
    try {
        return grow(species.grammar, species.files);
    } catch (const ModelError& error) {
        if (species.name.empty()) {
            throw;
        }
        throw speciesError(species, error, species.listedAt);
    }
}

double sinkOnSlope(const Ground& ground, const glm::dvec3& position, const Model& model, double scale) {
    const glm::dvec3 normal = ground.normalAt(position);
    // Roots spread to about twice the trunk's width.
    return std::min(model.width, 0.1 * model.size()) * scale * std::min(std::hypot(normal.x, normal.z) / normal.y, 1.5);
}

void plantForest(Scene& scene, int iterations, std::vector<Species> mix, const GrowSpecimen& grow,
                 const ShapeGround& shapeGround, const std::stop_token& stop) {
    assert(!mix.empty());
    const Settings& settings = scene.grammar.settings;
    const auto wanted = static_cast<std::size_t>(std::ceil(*settings.number("forest", iterations)));
    const double usualSeeds =
        std::max(std::ceil(usualVariants / static_cast<double>(mix.size())), minVariantsPerSpecies);
    const double seeds = std::floor(settings.number("forest seeds", iterations).value_or(usualSeeds));
    std::vector<double> sizes = settings.numbers("forest sizes", iterations);
    if (sizes.empty()) {
        sizes = {0.75, 1.2};
    }
    const Key forestKey = childKey(seedKey(scene.grammar.seed), ~std::uint64_t{1});

    const auto kept = std::make_shared<const std::vector<Species>>(mix);
    std::map<std::pair<std::size_t, std::uint64_t>, std::uint32_t> specimenOf;
    const auto specimenFor = [&](std::size_t species, std::uint64_t variant) {
        const auto [entry, isNew] =
            specimenOf.try_emplace({species, variant}, static_cast<std::uint32_t>(scene.specimens.size()));
        if (isNew) {
            mix[species].grammar.seed = scene.grammar.seed + variant;
            scene.specimens.push_back(growSpecies(mix[species], grow));
            scene.specimens.back().species = {kept, &(*kept)[species]};
        }
        return entry->second;
    };

    double weights = 0;
    double crowns = 0;
    double treeSize = 0;
    std::vector<bool> stochastic;
    for (std::size_t i = 0; i < mix.size(); ++i) {
        const std::uint32_t specimen = specimenFor(i, 0);
        const Grammar& grammar = mix[i].grammar;
        stochastic.push_back(grammar.cpfg ? grammar.cpfg->mayUseChance
                                          : compileForGrowth(grammar, 0).features.has(Feature::Chance));
        weights += mix[i].weight;
        crowns += mix[i].weight * mix[i].scale * usualSpacing(*scene.specimens[specimen].model);
        treeSize = std::max(treeSize, mix[i].scale * scene.specimens[specimen].model->size());
    }
    const double gathering = settings.number("forest stands", iterations).value_or(0);
    const double clearings = settings.number("forest clearings", iterations).value_or(0);
    ForestStats forest = layoutOf(settings, iterations, crowns / weights, (sizes[0] + sizes[1]) / 2,
                                  static_cast<double>(wanted) / (1 - clearings));
    shapeGround(treeSize, forest.radius);

    const StandMap stands(keyFor(forestKey, Draw::Stands), scene.ground, forest.radius,
                          std::max(forest.spacing, 0.2 * treeSize), clearings);
    const auto suitability = [&stands](glm::dvec2 place) { return stands.suitability(place); };
    const std::vector<glm::dvec2> places =
        scatterInDisc(wanted, forest.radius, forest.spacing, keyFor(forestKey, Draw::Places), stop,
                      clearings > 0 ? Suitability(suitability) : Suitability());
    scene.plantings.reserve(places.size());
    for (std::size_t i = 0; i < places.size(); ++i) {
        const Key tree = childKey(keyFor(forestKey, Draw::Trees), i);
        const bool gathers = uniform(keyFor(tree, Draw::Gathers)) < gathering;
        const Key stand = gathers ? stands.standAt(places[i], keyFor(tree, Draw::Stands)) : tree;
        const std::size_t species = pickSpecies(mix, keyFor(stand, Draw::Species));
        const auto variant = static_cast<std::uint64_t>(uniform(keyFor(tree, Draw::Seed)) * seeds);
        const std::uint32_t specimen = specimenFor(species, stochastic[species] ? variant : 0);
        const Model& model = *scene.specimens[specimen].model;
        const double own = uniform(keyFor(tree, Draw::Size), sizes[0], sizes[1]);
        const double ofStand = uniform(keyFor(stand, Draw::Size), sizes[0], sizes[1]);
        const double scale = mix[species].scale * (own + 0.4 * (ofStand - own));
        glm::dvec3 position{places[i].x, 0, places[i].y};
        position.y =
            scene.ground.heightAt(position) - footOf(model) * scale - sinkOnSlope(scene.ground, position, model, scale);
        const double turn = uniform(keyFor(tree, Draw::Turn), 0, 360);
        scene.plantings.push_back({specimen, position, turn, scale, pickTint(tree)});
    }
    forest.trees = places.size();
    forest.closestTrunks = closestDistance(places);
    scene.forest = forest;
    if (forest.trees < wanted) {
        scene.warnings.push_back(
            {Severity::Warning, settings.find("forest")->location,
             fmt::format("only {} of {} trees fit; raise `forest radius` ({:.4g}) or lower `forest spacing` ({:.4g})",
                         forest.trees, wanted, forest.radius, forest.spacing)});
    }
}

} // namespace linden
