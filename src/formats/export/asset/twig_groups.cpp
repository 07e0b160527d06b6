#include "formats/export/asset/twig_groups.hpp"

namespace linden {
namespace {

constexpr std::uint32_t noGroup = UINT32_MAX;

/// Agglomerative clustering from the tips inward, so that a group is a connected twig wherever it can be.
class TwigGrouper {
public:
    TwigGrouper(const Plant& plant, const std::vector<bool>& meshed, std::size_t most)
        : plant_(plant), meshed_(meshed), groups_(plant.pieces.size()), open_(plant.pieces.size()) {
        for (std::size_t index = 0; index < groups_.size(); ++index) {
            area_ += meshed[index] ? 0 : plant.pieces[index].area;
        }
        // A stray bare twig is not worth a card.
        leastArea_ = 0.04F * area_ / static_cast<float>(most);
    }

    /// Returns how many cards the groups need. If they are so small that much would be left out, that is too many.
    std::size_t group(float diameter) {
        diameter_ = diameter;
        for (std::uint32_t index = 0; index < groups_.size(); ++index) {
            const PlantPiece& piece = plant_.pieces[index];
            const glm::vec3 reach = glm::max(glm::abs(piece.along), glm::abs(piece.across));
            groups_[index] = {piece.centre - reach, piece.centre + reach, piece.area, index};
            open_[index] = meshed_[index] ? noGroup : index;
        }
        // A piece comes after the stem that it grows from.
        for (auto index = static_cast<std::uint32_t>(groups_.size()); index-- > 0;) {
            if (const std::uint32_t parent = plant_.pieces[index].parent; parent != noStem && open_[index] != noGroup) {
                offer(open_[index], open_[parent]);
            }
        }
        joinNeighbours();
        std::size_t count = 0;
        float leftOut = 0;
        for (std::uint32_t index = 0; index < groups_.size(); ++index) {
            count += getsCard(index) ? 1 : 0;
            leftOut += stands(index) && !getsCard(index) ? groups_[index].area : 0;
        }
        return leftOut > 0.03F * area_ ? SIZE_MAX : count;
    }

    [[nodiscard]] std::vector<std::vector<std::uint32_t>> members() {
        std::vector<std::vector<std::uint32_t>> lists;
        std::vector<std::uint32_t> listOf(groups_.size(), noGroup);
        for (std::uint32_t index = 0; index < groups_.size(); ++index) {
            if (const std::uint32_t leader = leaderOf(index); getsCard(leader)) {
                if (listOf[leader] == noGroup) {
                    listOf[leader] = static_cast<std::uint32_t>(lists.size());
                    lists.emplace_back();
                }
                lists[listOf[leader]].push_back(index);
            }
        }
        return lists;
    }

private:
    struct Group {
        glm::vec3 low;
        glm::vec3 high;
        float area;
        /// The group that it has joined, or itself.
        std::uint32_t joined;

        [[nodiscard]] float diagonal() const { return glm::distance(low, high); }
    };

    [[nodiscard]] bool stands(std::uint32_t index) const { return !meshed_[index] && groups_[index].joined == index; }
    [[nodiscard]] bool getsCard(std::uint32_t index) const { return stands(index) && groups_[index].area > leastArea_; }

    std::uint32_t leaderOf(std::uint32_t index) {
        while (groups_[index].joined != index) {
            index = groups_[index].joined = groups_[groups_[index].joined].joined;
        }
        return index;
    }

    /// Joins a group to the `open` one if they fit together. If not, the smaller stays open.
    void offer(std::uint32_t group, std::uint32_t& open) {
        if (open == noGroup) {
            open = group;
            return;
        }
        Group& own = groups_[group];
        Group& other = groups_[open];
        const Group both{glm::min(own.low, other.low), glm::max(own.high, other.high), own.area + other.area, open};
        if (both.diagonal() <= diameter_) {
            other = both;
            own.joined = open;
        } else if (own.diagonal() < other.diagonal()) {
            open = group;
        }
    }

    /// Small groups that are near but not related, such as leaves placed by moves, meet in a spatial hash.
    void joinNeighbours() {
        std::ranges::fill(open_, noGroup);
        for (std::uint32_t index = 0; index < groups_.size(); ++index) {
            if (const Group& own = groups_[index]; stands(index) && own.diagonal() < 0.7F * diameter_) {
                const glm::i64vec3 cell = glm::floor((own.low + own.high + 2.0F) / diameter_);
                const Key key = childKey(childKey(seedKey(cell.x), cell.y), cell.z);
                offer(index, open_[static_cast<std::uint64_t>(key) % open_.size()]);
            }
        }
    }

    const Plant& plant_;
    const std::vector<bool>& meshed_;
    /// One starts at each piece.
    std::vector<Group> groups_;
    /// For each piece, the group that may still take in more there.
    std::vector<std::uint32_t> open_;
    float diameter_ = 0;
    float area_ = 0;
    float leastArea_ = 0;
};

} // namespace

TwigGroups groupTwigs(const Plant& plant, const std::vector<bool>& meshed, std::size_t most, ExportJob& job) {
    if (most == 0) {
        return {};
    }
    constexpr int bisectionSteps = 10;
    TwigGrouper grouper(plant, meshed, most);
    float tooSmall = 0.002F;
    float diameter = 8;
    for (int step = 0; step < bisectionSteps; ++step) {
        job.checkStop();
        const float middle = std::sqrt(tooSmall * diameter);
        (grouper.group(middle) <= most ? diameter : tooSmall) = middle;
    }
    grouper.group(diameter);
    TwigGroups twigs{grouper.members(), diameter};
    twigs.groups.resize(std::min(twigs.groups.size(), most));
    return twigs;
}

} // namespace linden
