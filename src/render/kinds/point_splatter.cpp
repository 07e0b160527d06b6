#include "render/kinds/point_splatter.hpp"

#include "render/film.hpp"
#include "scene/scene.hpp"

#include <glm/common.hpp>
#include <glm/matrix.hpp>
#include <glm/vector_relational.hpp>

#include <algorithm>
#include <cmath>
#include <queue>

namespace linden {
namespace {

/// In distances to the pivot.
constexpr double nearestDepth = 0.01;
/// Copies that overlap multiply without end, so the splitting stops here.
constexpr std::size_t mostPiecesTried = 8000;
/// How far behind the nearest point, in pixels, another still belongs to the same surface.
constexpr float layerThickness = 3;

bool overlaps(glm::dvec2 low, glm::dvec2 high, Tile tile) {
    return glm::all(glm::lessThanEqual(low, glm::dvec2(tile.corner + tile.size) + 1.0)) &&
           glm::all(glm::greaterThanEqual(high, glm::dvec2(tile.corner) - 1.0));
}

void addPoint(PointCell& cell, float depth, float shade, float thickness) {
    const float kept = depth < cell.depth - thickness ? 0.0F : 1.0F;
    const float joins = depth < cell.depth + thickness ? 1.0F : 0.0F;
    cell = {cell.count + 1, kept * cell.frontShade + joins * shade, kept * cell.frontCount + joins,
            std::min(cell.depth, depth)};
}

} // namespace

PointSplatter::PointSplatter(const Ifs& ifs, ColorBy colorBy, const Camera& camera, glm::ivec2 pictureSize)
    : ifs_(ifs), colorBy_(colorBy), lens_(cameraLens(camera, pictureSize, {{0, 0}, pictureSize})) {
    choosePieces();
}

bool PointSplatter::locate(Piece& piece) const {
    // The extent is that of a sample, which rare points pass.
    const glm::dvec3 reach = 0.53 * (ifs_.extent.max - ifs_.extent.min);
    const glm::dvec3 middle = piece.viewFromWhole * middleOf(ifs_.extent) + piece.shift;
    const glm::dvec3 spread = glm::abs(piece.viewFromWhole[0]) * reach.x + glm::abs(piece.viewFromWhole[1]) * reach.y +
                              glm::abs(piece.viewFromWhole[2]) * reach.z;
    const double nearest = lens_.orthographic ? 1 : std::max(-middle.z - spread.z, nearestDepth);
    const double farthest = lens_.orthographic ? 1 : -middle.z + spread.z;
    const glm::dvec2 low(middle - spread);
    const glm::dvec2 high(middle + spread);
    piece.low = (glm::min(low / nearest, low / farthest) - lens_.low) * lens_.pixelsPerUnit();
    piece.high = (glm::max(high / nearest, high / farthest) - lens_.low) * lens_.pixelsPerUnit();
    // A near piece covers more pixels, and needs more points to look as solid.
    piece.weight = piece.chance / ((nearest + farthest) * (nearest + farthest));
    return farthest > nearestDepth && piece.weight > 0 && overlaps(piece.low, piece.high, {{0, 0}, lens_.size});
}

bool PointSplatter::showsNearlyAll() const {
    const auto shown = std::ranges::count_if(ifs_.starts, [&](const GamePoint& point) {
        const glm::dvec3 seen = lens_.drawFromWorld(point.position) * lens_.worldFromView;
        const double away = lens_.orthographic ? 1 : -seen.z;
        return std::abs(seen.x) < lens_.high.x * away && std::abs(seen.y) < lens_.high.y * away;
    });
    return static_cast<double>(shown) > 0.8 * static_cast<double>(ifs_.starts.size());
}

void PointSplatter::choosePieces() {
    // A set number of points is left as the one game that an export plays, for as long as they are in view.
    const double longest = std::max(lens_.size.x, lens_.size.y);
    const double smallEnough = ifs_.countIsFixed && showsNearlyAll() ? HUGE_VAL : std::min(longest / 12, 400.0);

    const auto lighter = [](const Piece& a, const Piece& b) { return a.weight < b.weight; };
    std::priority_queue<Piece, std::vector<Piece>, decltype(lighter)> waiting;
    const glm::dmat3 viewFromWorld = glm::transpose(lens_.worldFromView) * lens_.scale;
    if (Piece whole{viewFromWorld, viewFromWorld * -lens_.origin, ifs_.pointsKey}; locate(whole)) {
        waiting.push(whole);
    }
    double total = 0;
    for (std::size_t tried = 0; !waiting.empty();) {
        const Piece piece = waiting.top();
        waiting.pop();
        const glm::dvec2 size = piece.high - piece.low;
        if (std::max(size.x, size.y) <= smallEnough || tried > mostPiecesTried) {
            pieces_.push_back(piece);
            total += piece.weight;
            continue;
        }
        std::uint64_t index = 0;
        for (const AffineMap& map : ifs_.game.maps()) {
            Piece part{.viewFromWhole = piece.viewFromWhole * map.linear,
                       .shift = piece.viewFromWhole * map.shift + piece.shift,
                       .key = childKey(piece.key, index++),
                       .chance = piece.chance * map.chance,
                       .shadeScale = piece.shadeScale * ChaosGame::shadeKept,
                       .shadeShift = piece.shadeShift + piece.shadeScale * (1 - ChaosGame::shadeKept) * map.shade};
            if (locate(part)) {
                waiting.push(part);
            }
        }
        tried += index;
    }
    for (Piece& piece : pieces_) {
        piece.weight /= total;
    }
}

double PointSplatter::shadeOf(const Piece& piece, const GamePoint& point, const glm::dvec3& seen) const {
    if (colorBy_ != ColorBy::Height && colorBy_ != ColorBy::Radius) {
        return piece.shadeScale * point.shade + piece.shadeShift;
    }
    const glm::dvec3 offset = lens_.origin + lens_.worldFromView * seen / lens_.scale - middleOf(ifs_.extent);
    return colorBy_ == ColorBy::Radius ? 2 * glm::length(offset) / longestSide(ifs_.extent)
                                       : 0.5 + offset.y / std::max(ifs_.extent.max.y - ifs_.extent.min.y, 1e-300);
}

void PointSplatter::splatPiece(const Piece& piece, std::uint64_t count, int sample, Tile tile, double scale,
                               std::vector<PointCell>& cells, const std::stop_token& stop) const {
    const double pixelsPerUnit = lens_.pixelsPerUnit() * scale;
    const glm::dvec2 corner = lens_.low * pixelsPerUnit + glm::dvec2(tile.corner) + glm::dvec2(jitterOf(sample));
    const glm::dvec2 size(tile.size);
    const auto visit = [&](const GamePoint& point) {
        const glm::dvec3 seen = piece.viewFromWhole * point.position + piece.shift;
        const double away = lens_.orthographic ? 1 : -seen.z;
        const glm::dvec2 pixel = glm::dvec2(seen) * (pixelsPerUnit / away) - corner;
        if (away > nearestDepth && pixel.x >= 0 && pixel.y >= 0 && pixel.x < size.x && pixel.y < size.y) {
            addPoint(cells[static_cast<int>(pixel.y) * tile.size.x + static_cast<int>(pixel.x)],
                     static_cast<float>(-seen.z), static_cast<float>(shadeOf(piece, point, seen)),
                     static_cast<float>(away) * (layerThickness / static_cast<float>(pixelsPerUnit)));
        }
    };
    if (piece.key == ifs_.pointsKey && sample == 0) {
        ifs_.game.playLong(ifs_.starts.front(), piece.key, count, stop, visit);
    } else {
        const Key key = childKey(piece.key, ~static_cast<std::uint64_t>(sample));
        ifs_.game.playLong(ifs_.starts[static_cast<std::uint64_t>(key) % ifs_.starts.size()], key, count, stop, visit);
    }
}

std::vector<PointCell> PointSplatter::splat(Tile tile, double points, int sample, const std::stop_token& stop) const {
    std::vector<PointCell> cells(static_cast<std::size_t>(tile.size.x) * tile.size.y);
    double due = 0.5;
    for (const Piece& piece : pieces_) {
        due += piece.weight * points;
        const auto count = static_cast<std::uint64_t>(due);
        due -= static_cast<double>(count);
        if (overlaps(piece.low, piece.high, tile)) {
            splatPiece(piece, count, sample, tile, 1, cells, stop);
        }
    }
    return cells;
}

double PointSplatter::typicalShare() const {
    constexpr double points = 80'000;
    const double scale = std::min(160.0 / std::max(lens_.size.x, lens_.size.y), 1.0);
    const glm::ivec2 size = 2 * glm::ivec2(glm::ceil(glm::dvec2(lens_.size) * scale / 2.0));
    std::vector<PointCell> cells(static_cast<std::size_t>(size.x) * size.y);
    for (const Piece& piece : pieces_) {
        splatPiece(piece, std::llround(piece.weight * points), 0, {{0, 0}, size}, scale, cells, {});
    }
    // Boxes counted at two sizes give the figure's dimension, and so the number of pixels that it covers.
    double hits = 0;
    double fine = 0;
    double coarse = 0;
    for (int y = 0; y < size.y; y += 2) {
        for (int x = 0; x < size.x; x += 2) {
            const double before = fine;
            for (const int offset : {0, 1, size.x, size.x + 1}) {
                const float count = cells[y * size.x + x + offset].count;
                hits += count;
                fine += count > 0 ? 1 : 0;
            }
            coarse += fine > before ? 1 : 0;
        }
    }
    return hits > 0 ? hits / points / fine * std::pow(scale, std::log2(fine / coarse)) : 0;
}

} // namespace linden
