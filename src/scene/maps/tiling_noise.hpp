// Noise that repeats over the unit square, for textures. Points must lie within one unit of that square.
#pragma once

#include "base/chance.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

namespace linden {

/// Smoothstep, from 0 at `from` to 1 at `to`, which may be the smaller.
inline float ramp(float from, float to, float value) {
    const float share = std::min(std::max((value - from) / (to - from), 0.0F), 1.0F);
    return share * share * (3 - 2 * share);
}

/// Value noise from -0.5 to 0.5, with so many cells each way.
class ValueNoise {
public:
    /// A map with `side` texels gets no noise that is too fine for it.
    ValueNoise(int columns, int rows, int side = 1 << 16)
        : columns_(columns), rows_(rows), values_(static_cast<std::size_t>(columns + 1) * (rows + 1)) {
        const float strength = std::min(0.5F * static_cast<float>(side) / std::max(columns, rows), 1.0F);
        const Key key = seedKey(columns * 4096 + rows);
        for (int y = 0; y <= rows; ++y) {
            for (int x = 0; x <= columns; ++x) {
                const auto random = static_cast<float>(uniform(childKey(key, y % rows * columns + x % columns)));
                values_[y * (columns + 1) + x] = (random - 0.5F) * strength;
            }
        }
    }

    float operator()(float u, float v) const {
        const auto [column, across] = placeOf(u, columns_);
        const auto [row, down] = placeOf(v, rows_);
        const float* upper = &values_[row * (columns_ + 1) + column];
        const float* lower = upper + columns_ + 1;
        const float top = upper[0] + (upper[1] - upper[0]) * across;
        return top + (lower[0] + (lower[1] - lower[0]) * across - top) * down;
    }

private:
    static std::pair<int, float> placeOf(float coordinate, int cells) {
        coordinate += 1;
        const float scaled = (coordinate - static_cast<float>(static_cast<int>(coordinate))) * cells;
        const int cell = std::min(static_cast<int>(scaled), cells - 1);
        const float past = scaled - static_cast<float>(cell);
        return {cell, past * past * (3 - 2 * past)};
    }

    int columns_;
    int rows_;
    std::vector<float> values_;
};

/// Cellular noise (Worley, 1996), with one site in each of so many cells.
class CellNoise {
public:
    struct Found {
        /// Twice the distance to the cell's border, in widths of a cell whichever way that lies.
        float border;
        /// From the nearest site.
        float across, down;
        /// That site's own number, from -0.5 to 0.5.
        float random;
    };

    CellNoise(int columns, int rows) : columns_(columns), rows_(rows) {
        const Key key = seedKey(columns * 4096 + rows + 1);
        for (int y = -1; y <= rows; ++y) {
            for (int x = -1; x <= columns; ++x) {
                const Key own = childKey(key, (y + rows) % rows * columns + (x + columns) % columns);
                const auto draw = [&](int index) { return static_cast<float>(uniform(childKey(own, index))); };
                sites_.push_back({x + 0.08F + 0.84F * draw(0), y + 0.08F + 0.84F * draw(1), draw(2) - 0.5F});
            }
        }
    }

    Found operator()(float u, float v) const {
        const float x = (u + 1 - static_cast<float>(static_cast<int>(u + 1))) * columns_;
        const float y = (v + 1 - static_cast<float>(static_cast<int>(v + 1))) * rows_;
        const int stride = columns_ + 2;
        const Site* corner =
            &sites_[std::min(static_cast<int>(y), rows_ - 1) * stride + std::min(static_cast<int>(x), columns_ - 1)];
        std::array<float, 9> xs;
        std::array<float, 9> ys;
        std::array<float, 9> squares;
        int nearest = 0;
        for (int i = 0; i < 9; ++i) {
            const Site& site = corner[i / 3 * stride + i % 3];
            xs[i] = x - site.x;
            ys[i] = y - site.y;
            squares[i] = xs[i] * xs[i] + ys[i] * ys[i];
            nearest = squares[i] < squares[nearest] ? i : nearest;
        }
        const float aspect = static_cast<float>(rows_) / static_cast<float>(columns_);
        float least = 9;
        for (int i = 0; i < 9; ++i) {
            const float across = xs[i] - xs[nearest];
            const float down = (ys[i] - ys[nearest]) * aspect;
            const float gap = squares[i] - squares[nearest];
            least = std::min(least, (gap * gap + 1e-10F) / (across * across + down * down + 1e-12F));
        }
        return {std::sqrt(least), xs[nearest], ys[nearest], corner[nearest / 3 * stride + nearest % 3].random};
    }

private:
    struct Site {
        float x, y, random;
    };

    int columns_;
    int rows_;
    /// With a rim of one cell that repeats the far side.
    std::vector<Site> sites_;
};

} // namespace linden
