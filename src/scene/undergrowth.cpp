#include "scene/undergrowth.hpp"

#include "base/cancel.hpp"
#include "base/parallel.hpp"
#include "growth/program.hpp"
#include "scene/crown_shade.hpp"
#include "scene/hilbert_order.hpp"
#include "scene/land_noise.hpp"

#include <glm/geometric.hpp>

#include <algorithm>
#include <bit>
#include <cmath>

namespace linden {
namespace {

/// How many different plants of a species are grown, if its rules have chance.
constexpr std::uint32_t undergrowthVariants = 2;
/// The disc around a single tree, in sizes of the tree.
constexpr double radiusPerTreeSize = 1.5;
/// The size of tree, in metres, that the usual mix suits at its own scale.
constexpr double usualTreeSize = 20;
/// The distance between colonies, in sizes of the plant.
constexpr double colonySpacing = 16;
/// Plants thin out between these heights of the ground's normal: slopes of 25 and 45 degrees.
constexpr double steepestCovered = 0.91;
constexpr double leastSteepUncovered = 0.71;

/// One species, ready to plant.
struct Herb {
    const Species* species;
    std::uint32_t firstSpecimen;
    std::uint32_t variants;
    double size;
};

/// The square around the disc, in cells that each have their own light, slope and number of plants.
struct SeedBed {
    double radius;
    std::uint32_t side;
    /// In Hilbert order, and only those within the disc.
    std::vector<glm::u16vec2> cells;

    SeedBed(double discRadius, std::size_t plants)
        : radius(discRadius),
          side(std::clamp(std::bit_ceil(static_cast<std::uint32_t>(std::sqrt(plants) / 2)), 64U, 512U)),
          cells(std::size_t{side} * side) {
        for (std::uint32_t z = 0; z < side; ++z) {
            for (std::uint32_t x = 0; x < side; ++x) {
                cells[hilbertIndex({x, z}, side)] = {x, z};
            }
        }
        // A plant may stray a cell from the middle of its own.
        std::erase_if(cells,
                      [&](glm::u16vec2 cell) { return glm::length(middleOf(cell)) > radius - 1.5 * cellSide(); });
    }

    [[nodiscard]] double cellSide() const { return 2 * radius / side; }
    [[nodiscard]] glm::dvec2 middleOf(glm::u16vec2 cell) const {
        return (glm::dvec2(cell) + 0.5) * cellSide() - radius;
    }
};

double likingFor(Habitat habitat, double shade) {
    const double shaded = glm::smoothstep(0.15, 0.6, shade);
    // A little is left, so that a species that finds no place to its liking is still planted.
    return 1e-4 + (habitat == Habitat::Any ? 1 : (habitat == Habitat::Shade ? shaded : 1 - shaded));
}

/// How many of a species each cell has, `count` in all.
std::vector<std::uint32_t> countsOf(const Herb& herb, std::size_t count, const SeedBed& bed,
                                    const std::vector<glm::vec2>& shadesAndRoom, Key key) {
    const double spacing = std::max(colonySpacing * herb.size, 3 * bed.cellSide());
    std::vector<double> sums(bed.cells.size());
    double sum = 0;
    for (std::size_t i = 0; i < sums.size(); ++i) {
        const double colony =
            glm::smoothstep(-0.15, 0.35, gradientNoise(key, bed.middleOf(bed.cells[i]) / spacing + 0.5));
        sum += likingFor(herb.species->habitat, shadesAndRoom[i].x) * shadesAndRoom[i].y * (0.06 + colony * colony);
        sums[i] = sum;
    }
    // Stratified sampling: plant k grows where the running sum passes its own random point of the kth stratum.
    std::vector<std::uint32_t> counts(sums.size());
    std::size_t placed = 0;
    for (std::size_t i = 0; i < sums.size(); ++i) {
        const double passed = sums[i] / sum * static_cast<double>(count);
        const auto whole = static_cast<std::size_t>(passed);
        const std::size_t reached = whole + (uniform(childKey(key, whole)) < passed - std::floor(passed) ? 1 : 0);
        counts[i] = static_cast<std::uint32_t>(reached - placed);
        placed = reached;
    }
    return counts;
}

std::vector<Undergrowth::Plant> placePlants(const Scene& scene, const std::vector<Herb>& herbs, std::size_t count,
                                            double radius, Key key, const std::stop_token& stop) {
    const SeedBed bed(radius, count);
    const CrownShade shade(scene, glm::dvec2{-radius}, 2 * radius, static_cast<int>(bed.side));
    std::vector<glm::vec2> shadesAndRoom;
    shadesAndRoom.reserve(bed.cells.size());
    for (const glm::u16vec2 cell : bed.cells) {
        const glm::dvec2 middle = bed.middleOf(cell);
        const double level = scene.ground.normalAt({middle.x, 0, middle.y}).y;
        shadesAndRoom.emplace_back(shade.at(cell.x, cell.y),
                                   (1e-6 + glm::smoothstep(leastSteepUncovered, steepestCovered, level)) *
                                       glm::smoothstep(1.0, 0.8, glm::length(middle) / radius));
    }
    std::vector<double> weightsBefore{0};
    for (const Herb& herb : herbs) {
        weightsBefore.push_back(weightsBefore.back() + herb.species->weight);
    }
    const auto plantsBefore = [&](std::size_t herb) {
        return static_cast<std::size_t>(
            std::round(weightsBefore[herb] / weightsBefore.back() * static_cast<double>(count)));
    };
    std::vector<std::vector<std::uint32_t>> counts(herbs.size());
    parallelFor(herbs.size(), 0, [&](std::size_t i) {
        throwIfStopped(stop);
        counts[i] = countsOf(herbs[i], plantsBefore(i + 1) - plantsBefore(i), bed, shadesAndRoom, childKey(key, i));
    });

    std::vector<double> feet;
    feet.reserve(scene.specimens.size());
    for (const Specimen& specimen : scene.specimens) {
        feet.push_back(footOf(*specimen.model));
    }
    std::vector<Undergrowth::Plant> plants;
    plants.reserve(count);
    for (std::size_t cell = 0; cell < bed.cells.size(); ++cell) {
        for (std::size_t i = 0; i < herbs.size(); ++i) {
            for (std::uint32_t left = counts[i][cell]; left > 0; --left) {
                const Key own = childKey(key, ~plants.size());
                const auto first = std::bit_cast<glm::u16vec4>(own);
                const auto second = std::bit_cast<glm::u32vec2>(childKey(own, 0));
                // The difference of two numbers spreads a cell's plants as a tent, so that no cell's edge shows.
                const glm::dvec2 place = bed.middleOf(bed.cells[cell]) +
                                         glm::dvec2(first.x - first.y, first.z - first.w) * (bed.cellSide() / 65536);
                const std::uint32_t specimen = herbs[i].firstSpecimen + (second.x >> 16U) % herbs[i].variants;
                const double scale = herbs[i].species->scale * (0.65 + 0.6 * (second.x & 0xffffU) / 65536);
                glm::dvec3 position{place.x, 0, place.y};
                position.y = scene.ground.heightAt(position) - feet[specimen] * scale;
                plants.push_back({position / radius, static_cast<float>(scale), specimen, second.y});
            }
        }
    }
    return plants;
}

Key placesFingerprint(const Scene& scene, const std::vector<Herb>& herbs, std::size_t count, double radius, Key key) {
    const auto add = [&key](auto... numbers) {
        ((key = childKey(key, std::bit_cast<std::uint64_t>(static_cast<double>(numbers)))), ...);
    };
    add(count, radius, scene.ground.lowest(), scene.ground.relief(), scene.ground.period());
    if (const auto& field = scene.ground.field()) {
        key = childKey(key, static_cast<std::uint64_t>(field->fingerprint()));
    }
    for (const Herb& herb : herbs) {
        add(herb.species->weight, herb.species->scale, static_cast<int>(herb.species->habitat), herb.firstSpecimen,
            herb.variants, herb.size);
    }
    for (const Specimen& specimen : scene.specimens) {
        const Box box = specimen.model->box();
        add(box.max.x - box.min.x, box.max.z - box.min.z, footOf(*specimen.model));
    }
    for (const Planting& tree : scene.plantings) {
        add(tree.specimen, tree.position.x, tree.position.z, tree.scale);
    }
    return key;
}

} // namespace

void plantUndergrowth(Scene& scene, int iterations, std::vector<Species> mix, const GrowSpecimen& grow,
                      const std::shared_ptr<const Undergrowth>& previous, const std::stop_token& stop) {
    const Settings& settings = scene.grammar.settings;
    const auto count = static_cast<std::size_t>(std::ceil(*settings.number("undergrowth", iterations)));
    const double radius =
        settings.number("undergrowth radius", iterations)
            .value_or(std::max(scene.forest ? scene.forest->radius : 0, radiusPerTreeSize * scene.specimenSize));
    for (Species& species : mix) {
        species.scale *= settings.text("undergrowth mix").empty() ? scene.specimenSize / usualTreeSize : 1;
    }

    const auto kept = std::make_shared<const std::vector<Species>>(mix);
    const std::size_t treeSpecimens = scene.specimens.size();
    std::vector<Herb> herbs;
    for (std::size_t i = 0; i < mix.size(); ++i) {
        const auto first = static_cast<std::uint32_t>(scene.specimens.size());
        std::uint32_t variants = 1;
        for (std::uint32_t variant = 0; variant < variants; ++variant) {
            mix[i].grammar.seed = scene.grammar.seed + variant;
            scene.specimens.push_back(growSpecies(mix[i], grow));
            scene.specimens.back().species = {kept, &(*kept)[i]};
            variants = compileForGrowth(mix[i].grammar, 0).features.has(Feature::Chance) ? undergrowthVariants : 1;
        }
        herbs.push_back({&(*kept)[i], first, variants, scene.specimens[first].model->size() * mix[i].scale});
    }
    scene.undergrowthSpecimens = scene.specimens.size() - treeSpecimens;

    const Key key = childKey(seedKey(scene.grammar.seed), ~std::uint64_t{3});
    const Key fingerprint = placesFingerprint(scene, herbs, count, radius, key);
    scene.undergrowth = previous && previous->fingerprint == fingerprint
                            ? previous
                            : std::make_shared<const Undergrowth>(Undergrowth{
                                  radius, placePlants(scene, herbs, count, radius, key, stop), fingerprint});
}

} // namespace linden
