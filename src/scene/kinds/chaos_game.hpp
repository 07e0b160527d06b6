// Barnsley's chaos game: a point that hops by maps drawn at random soon visits only their attractor.
#pragma once

#include "base/cancel.hpp"
#include "base/chance.hpp"
#include "scene/kinds/affine_maps.hpp"

#include <algorithm>
#include <array>
#include <cstdint>
#include <utility>
#include <vector>

namespace linden {

struct GamePoint {
    glm::dvec3 position{0};
    /// A blend of the shades of the latest maps that it went through.
    double shade = 0;
};

class ChaosGame {
public:
    /// How much of a point's shade outlasts one hop.
    static constexpr double shadeKept = 0.4;

    explicit ChaosGame(std::vector<AffineMap> maps) : maps_(std::move(maps)) {
        double sum = 0;
        for (const AffineMap& map : maps_) {
            shareEnds_.push_back(sum += map.chance);
        }
        shareEnds_.back() = 1;
        for (std::size_t i = 0; i < guide_.size(); ++i) {
            guide_[i] = shareAt(static_cast<double>(i) / guideSize, i == 0 ? 0 : guide_[i - 1]);
        }
    }

    [[nodiscard]] const std::vector<AffineMap>& maps() const { return maps_; }

    [[nodiscard]] const AffineMap& draw(Key key) const {
        const double lot = uniform(key);
        return maps_[shareAt(lot, guide_[static_cast<std::uint32_t>(lot * guideSize)])];
    }

    /// Hops `count` times from `point`, shows each landing to `visit`, and returns the last.
    template <class Visit>
    GamePoint play(GamePoint point, Key key, std::uint64_t count, Visit visit) const {
        for (std::uint64_t hop = 0; hop < count; ++hop) {
            const AffineMap& map = draw(childKey(key, hop));
            point = {map(point.position), shadeKept * point.shade + (1 - shadeKept) * map.shade};
            visit(point);
        }
        return point;
    }

    /// A game that can be stopped. Throws Cancelled.
    template <class Visit>
    void playLong(GamePoint point, Key key, std::uint64_t count, const std::stop_token& stop, Visit visit) const {
        constexpr std::uint64_t round = 1U << 20U;
        for (std::uint64_t done = 0; done < count; done += round) {
            throwIfStopped(stop);
            point = play(point, childKey(key, done / round), std::min(round, count - done), visit);
        }
    }

private:
    static constexpr std::size_t guideSize = 1024;

    [[nodiscard]] std::uint32_t shareAt(double lot, std::uint32_t first) const {
        while (lot >= shareEnds_[first]) {
            ++first;
        }
        return first;
    }

    std::vector<AffineMap> maps_;
    std::vector<double> shareEnds_;
    /// Where to start looking for a lot's share, so that the search seldom takes a step that cannot be predicted.
    std::array<std::uint32_t, guideSize> guide_{};
};

} // namespace linden
