#include "scene/forest.hpp"

#include "growth/program.hpp"
#include "scene/scatter.hpp"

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
enum class Draw : std::uint8_t { Places, Trees, Species, Seed, Turn, Size, Brightness, Warmth };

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

} // namespace

void plantForest(Scene& scene, int iterations, std::vector<Species> mix, const GrowSpecimen& grow,
                 const std::stop_token& stop) {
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
            try {
                scene.specimens.push_back(grow(mix[species].grammar, mix[species].files));
                scene.specimens.back().species = {kept, &(*kept)[species]};
            } catch (const ModelError& error) {
                if (mix[species].name.empty()) {
                    throw;
                }
                throw speciesError(mix[species], error, settings.find("forest mix")->location);
            }
        }
        return entry->second;
    };

    double weights = 0;
    double crowns = 0;
    std::vector<bool> stochastic;
    for (std::size_t i = 0; i < mix.size(); ++i) {
        const std::uint32_t specimen = specimenFor(i, 0);
        stochastic.push_back(compileForGrowth(mix[i].grammar, 0).features.has(Feature::Chance));
        weights += mix[i].weight;
        crowns += mix[i].weight * mix[i].scale * usualSpacing(*scene.specimens[specimen].model);
    }
    ForestStats forest;
    forest.spacing =
        settings.number("forest spacing", iterations).value_or(crowns / weights * (sizes[0] + sizes[1]) / 2);
    const double room = forest.spacing > 0 ? forest.spacing : crowns / weights;
    forest.radius = settings.number("forest radius", iterations).value_or(radiusFactor * room * std::sqrt(wanted));
    if (!std::isfinite(forest.radius)) {
        throw ModelError(settings.find("forest")->location,
                         "this forest is wider than numbers reach; lower `forest spacing`");
    }

    const std::vector<glm::dvec2> places =
        scatterInDisc(wanted, forest.radius, forest.spacing, keyFor(forestKey, Draw::Places), stop);
    for (std::size_t i = 0; i < places.size(); ++i) {
        const Key tree = childKey(keyFor(forestKey, Draw::Trees), i);
        const std::size_t species = pickSpecies(mix, keyFor(tree, Draw::Species));
        const auto variant = static_cast<std::uint64_t>(uniform(keyFor(tree, Draw::Seed)) * seeds);
        const std::uint32_t specimen = specimenFor(species, stochastic[species] ? variant : 0);
        const double scale = mix[species].scale * uniform(keyFor(tree, Draw::Size), sizes[0], sizes[1]);
        glm::dvec3 position{places[i].x, 0, places[i].y};
        position.y = scene.ground.heightAt(position) - footOf(*scene.specimens[specimen].model) * scale;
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
