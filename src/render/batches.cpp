#include "render/batches.hpp"

#include "render/primitive_meshes.hpp"

#include <algorithm>
#include <bit>
#include <unordered_map>

namespace linden {
namespace {

/// The smallest that holds so many records.
constexpr std::size_t sizeClassOf(std::uint32_t count) {
    const std::size_t powerOfTwo = count < 2 ? 0 : 2 * std::bit_width(count - 1) - 1;
    return powerOfTwo > 1 && batchSize(powerOfTwo - 1) >= count ? powerOfTwo - 1 : powerOfTwo;
}
static_assert(batchSize(batchSizeCount - 1) == 2048 && batchSize(sizeClassOf(5)) == 6 &&
              batchSize(sizeClassOf(7)) == 8);

DrawState drawStateOf(const PrimitiveRun& run, const ChunkSource& source) {
    DrawState state{run.primitive};
    if (isCylinder(run.primitive) && source.tubes == TubeStyle::Wood) {
        state.bark = source.bark;
        state.barkDetail = static_cast<BarkDetail>(run.variant);
    } else if (isFoliage(run.primitive)) {
        state.leaf = leafLookOf(run.variant, source.leaf);
    }
    return state;
}

/// Finds each run's group, without working out its state again.
class BatchGroups {
public:
    BatchGroup& of(const PrimitiveRun& run, const LodTree& tree) {
        const bool mapped = isCylinder(run.primitive) || isFoliage(run.primitive);
        std::vector<Known>& known = mapped ? byTree_[&tree] : plain_;
        for (const Known& each : known) {
            if (each.primitive == run.primitive && each.variant == run.variant) {
                return groups_[each.group];
            }
        }
        const DrawState state = drawStateOf(run, tree.source());
        const std::size_t group = std::ranges::find(groups_, state, &BatchGroup::state) - groups_.begin();
        known.push_back({run.primitive, run.variant, group});
        return group < groups_.size() ? groups_[group] : groups_.emplace_back(state);
    }

    std::vector<BatchGroup> inOrder() && {
        std::ranges::stable_sort(groups_, {}, [](const BatchGroup& group) {
            return std::ranges::find(primitives(), group.state.primitive);
        });
        return std::move(groups_);
    }

private:
    struct Known {
        Primitive primitive;
        std::uint8_t variant;
        std::size_t group;
    };

    std::vector<BatchGroup> groups_;
    std::vector<Known> plain_;
    std::unordered_map<const LodTree*, std::vector<Known>> byTree_;
};

} // namespace

std::vector<BatchGroup> batchesOf(const LodSelection& selection) {
    /// A run's last batch is split if it would draw nothing for more records than this.
    constexpr std::uint32_t mostWasted = 80;
    std::vector<std::uint32_t> capacities(primitives().size());
    for (const Primitive primitive : primitives()) {
        capacities.at(static_cast<std::size_t>(primitive)) = PrimitiveMeshes::capacityOf(primitive);
    }
    BatchGroups groups;
    for (const SelectedChunk& selected : selection.chunks) {
        for (const PrimitiveRun& run : selected.chunk->runs) {
            BatchGroup& group = groups.of(run, *selected.tree);
            const std::uint32_t capacity = capacities[static_cast<std::size_t>(run.primitive)];
            auto texel = static_cast<std::uint32_t>(selected.chunk->poolOffset + run.firstTexel);
            for (std::uint32_t left = run.count; left > 0;) {
                std::uint32_t count = std::min(left, capacity);
                count = batchSize(sizeClassOf(count)) - count > mostWasted ? batchSize(sizeClassOf(count) - 1) : count;
                const std::size_t sizeClass = sizeClassOf(run.primitive == Primitive::Stroke ? capacity : count);
                group.batches[sizeClass].emplace_back(texel | run.stride << 26U | (run.paired ? 1U << 31U : 0),
                                                      selected.placement | count << 20U);
                texel +=
                    count * run.stride * (run.paired ? 2 : 1) * static_cast<std::uint32_t>(texelsOf(run.primitive));
                left -= count;
            }
        }
    }
    return std::move(groups).inOrder();
}

} // namespace linden
