// An estimate of what is hidden. Things are gathered roughly front to back, and each cell of the picture adds up the
// area that fell into it. Were that area strewn at random, a share e^-layers of what lies behind would still show.
#pragma once

#include <glm/common.hpp>
#include <glm/vec2.hpp>

#include <algorithm>
#include <vector>

namespace linden {

class OcclusionGrid {
public:
    /// Behind this many layers nothing needs drawing.
    static constexpr float opaque = 9;

    OcclusionGrid(glm::ivec2 pixels, float cellSide)
        : cellsPerPixel_(1 / cellSide), size_(glm::ceil(glm::vec2(pixels) * cellsPerPixel_)),
          cells_(static_cast<std::size_t>(size_.x) * size_.y) {}

    /// Spreads `area` over a square around `centre`. All but the depth are in pixels.
    void cover(glm::vec2 centre, float halfSide, float area, float depth) {
        const glm::vec2 low = glm::floor((centre - halfSide) * cellsPerPixel_);
        const glm::vec2 high = glm::floor((centre + halfSide) * cellsPerPixel_);
        const glm::vec2 count = high - low + 1.0F;
        const float layers = std::min(area * cellsPerPixel_ * cellsPerPixel_ / (count.x * count.y), 2.0F);
        allCells(low, high, [&](Cell& cell) {
            if (cell.layers < opaque) {
                cell.layers += layers;
                cell.depth += (depth - cell.depth) * (layers / (cell.layers + 1e-9F));
            }
            return true;
        });
    }

    /// The fewest layers in front of a sphere, or 0 if that is under `enough`.
    [[nodiscard]] float layersBefore(glm::vec2 centre, float radius, float nearestDepth, float enough) {
        // What covers one half of a cell says nothing about the other half, so the cells next door get a say.
        const glm::vec2 middle = centre * cellsPerPixel_;
        const float reach = radius * cellsPerPixel_ + 0.5F;
        float fewest = opaque;
        const bool hidden = allCells(glm::floor(middle - reach), glm::floor(middle + reach), [&](const Cell& cell) {
            fewest = std::min(fewest, cell.layers);
            return cell.layers >= enough && cell.depth < nearestDepth;
        });
        return hidden ? fewest : 0;
    }

private:
    struct Cell {
        float layers = 0;
        /// The mean, by area.
        float depth = 0;
    };

    template <class Test>
    bool allCells(glm::vec2 low, glm::vec2 high, Test test) {
        if (!(low.x <= high.x && low.y <= high.y)) {
            return false;
        }
        const glm::ivec2 first = glm::clamp(low, glm::vec2(0), glm::vec2(size_));
        const glm::ivec2 last = glm::clamp(high, glm::vec2(-1), glm::vec2(size_ - 1));
        for (int y = first.y; y <= last.y; ++y) {
            for (int x = first.x; x <= last.x; ++x) {
                if (!test(cells_[static_cast<std::size_t>(y) * size_.x + x])) {
                    return false;
                }
            }
        }
        return true;
    }

    float cellsPerPixel_;
    glm::ivec2 size_;
    std::vector<Cell> cells_;
};

} // namespace linden
