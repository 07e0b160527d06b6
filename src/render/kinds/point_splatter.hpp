// Counts an attractor's points into pixels. The attractor is a union of small copies of itself, so the game is played
// only in the copies that are in view, and a close view is as dense as a far one.
#pragma once

#include "render/select/lens.hpp"
#include "scene/kinds/ifs.hpp"
#include "scene/material.hpp"

#include <stop_token>
#include <vector>

namespace linden {

/// What fell in one pixel. It is uploaded as it is.
struct PointCell {
    static constexpr float noDepth = 1e30F;

    float count = 0;
    /// The sum of the shades of the nearest layer of points, and their number.
    float frontShade = 0;
    float frontCount = 0;
    /// Of the nearest point, in the lens's draw space.
    float depth = noDepth;
};

class PointSplatter {
public:
    /// The fractal must outlive it.
    PointSplatter(const Ifs& ifs, ColorBy colorBy, const Camera& camera, glm::ivec2 pictureSize);

    /// One tile's share, row by row from the bottom, of `points` that are spread over the picture. Each `sample` has
    /// points of its own. Throws Cancelled.
    [[nodiscard]] std::vector<PointCell> splat(Tile tile, double points, int sample, const std::stop_token& stop) const;

    /// The share of all the points that falls in a pixel of the figure, on average. It is the same for every tile.
    [[nodiscard]] double typicalShare() const;

private:
    /// The whole attractor under a run of maps.
    struct Piece {
        glm::dmat3 viewFromWhole{1};
        glm::dvec3 shift{0};
        Key key{};
        double chance = 1;
        /// Its share of the points, once all are chosen.
        double weight = 0;
        double shadeScale = 1;
        double shadeShift = 0;
        /// Around it in the picture, in pixels.
        glm::dvec2 low{0};
        glm::dvec2 high{0};
    };

    /// Fills in the piece's weight and place, and says whether any of it may be in view.
    bool locate(Piece& piece) const;
    [[nodiscard]] bool showsNearlyAll() const;
    void choosePieces();
    [[nodiscard]] double shadeOf(const Piece& piece, const GamePoint& point, const glm::dvec3& seen) const;
    /// `scale` takes the picture's pixels to the tile's.
    void splatPiece(const Piece& piece, std::uint64_t count, int sample, Tile tile, double scale,
                    std::vector<PointCell>& cells, const std::stop_token& stop) const;

    const Ifs& ifs_;
    ColorBy colorBy_;
    Lens lens_;
    std::vector<Piece> pieces_;
};

} // namespace linden
