// Poisson-disc sampling by dart throwing (Cook, 1986), with a grid to find the neighbours.
#include "scene/scatter.hpp"

#include "base/cancel.hpp"

#include <glm/common.hpp>
#include <glm/geometric.hpp>

#include <algorithm>
#include <cmath>
#include <utility>

namespace linden {
namespace {

/// So many misses in a row mean that the disc is full.
constexpr int maxMisses = 2000;

class NeighbourGrid {
public:
    NeighbourGrid(std::size_t count, double radius, double spacing)
        : radius_(radius), spacing_(spacing),
          side_(static_cast<int>(std::clamp(spacing > 0 ? 2 * radius / spacing : 1.0, 1.0, 1 + std::sqrt(count)))),
          latest_(static_cast<std::size_t>(side_) * side_, noPoint) {}

    /// Adds the point if it has room.
    bool admit(glm::dvec2 point) {
        if (spacing_ == 0) {
            return true;
        }
        const glm::dvec2 fraction = radius_ > 0 ? point / radius_ * 0.5 + 0.5 : glm::dvec2{0};
        const glm::ivec2 cell = glm::min(glm::ivec2(fraction * static_cast<double>(side_)), side_ - 1);
        for (int y = std::max(cell.y - 1, 0); y <= std::min(cell.y + 1, side_ - 1); ++y) {
            for (int x = std::max(cell.x - 1, 0); x <= std::min(cell.x + 1, side_ - 1); ++x) {
                for (std::uint32_t i = latest_[y * side_ + x]; i != noPoint; i = points_[i].earlier) {
                    if (std::abs(point.x - points_[i].place.x) < spacing_ &&
                        glm::distance(point, points_[i].place) < spacing_) {
                        return false;
                    }
                }
            }
        }
        points_.push_back({point, std::exchange(latest_[cell.y * side_ + cell.x], points_.size())});
        return true;
    }

private:
    static constexpr std::uint32_t noPoint = UINT32_MAX;

    /// The points of a cell are a linked list.
    struct Link {
        glm::dvec2 place;
        std::uint32_t earlier;
    };

    double radius_;
    double spacing_;
    int side_;
    std::vector<std::uint32_t> latest_;
    std::vector<Link> points_;
};

} // namespace

std::vector<glm::dvec2> scatterInDisc(std::size_t count, double radius, double spacing, Key key,
                                      const std::stop_token& stop, const Suitability& suitability) {
    NeighbourGrid grid(count, radius, spacing);
    std::vector<glm::dvec2> points;
    int misses = 0;
    for (std::uint64_t dart = 0; points.size() < count && misses < maxMisses; ++dart) {
        throwIfStopped(stop);
        const glm::dvec2 unit{uniform(childKey(key, 2 * dart), -1, 1), uniform(childKey(key, 2 * dart + 1), -1, 1)};
        const auto suits = [&] { return !suitability || uniform(childKey(key, ~dart)) < suitability(unit * radius); };
        if (glm::dot(unit, unit) <= 1 && suits() && grid.admit(unit * radius)) {
            points.push_back(unit * radius);
            misses = 0;
        } else {
            ++misses;
        }
    }
    return points;
}

std::optional<double> closestDistance(std::span<const glm::dvec2> points) {
    if (points.size() < 2) {
        return std::nullopt;
    }
    std::vector<glm::dvec2> sorted(points.begin(), points.end());
    std::ranges::sort(sorted, [](glm::dvec2 a, glm::dvec2 b) { return a.x < b.x; });
    double closest = glm::distance(sorted[0], sorted[1]);
    for (std::size_t i = 0; i < sorted.size(); ++i) {
        for (std::size_t j = i + 1; j < sorted.size() && sorted[j].x - sorted[i].x < closest; ++j) {
            if (std::abs(sorted[j].y - sorted[i].y) < closest) {
                closest = std::min(closest, glm::distance(sorted[i], sorted[j]));
            }
        }
    }
    return closest;
}

} // namespace linden
