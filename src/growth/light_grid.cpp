#include "growth/light_grid.hpp"

#include <glm/common.hpp>
#include <glm/geometric.hpp>

#include <algorithm>
#include <cmath>
#include <numbers>

namespace linden {
namespace {

/// A cell is as wide as the typical caster is long, unless that takes more cells than these allow.
constexpr double cellsPerCaster = 2;
constexpr double minCellAllowance = 1 << 16U;
constexpr double maxCellAllowance = 1 << 21U;
constexpr double cellGrowth = 1.02;
/// A layer's height over a cell's width. Thin layers keep most rays from stepping over cells.
constexpr double layerAspect = 0.5;
/// Empty cells around the casters, so that the buds at their tips lie in the grid.
constexpr int marginCells = 2;
/// In cells: the most that the lowest ray moves sideways in a layer.
constexpr int maxRayShift = 4;
/// In cells: casters past these sizes are spread over the cells that they cross.
constexpr double longestPointCaster = 1.5;
constexpr double widestThinRadius = 0.6;
constexpr double samplesPerCell = 2;
/// Less than this counts as nothing, which keeps slow subnormal numbers out.
constexpr float leastTransmittance = 1e-6F;
/// In the units of a WorkBudget.
constexpr std::uint64_t sweepWorkPerCell = 2;

double levelLength(const glm::dvec3& vector) {
    return std::sqrt(vector.x * vector.x + vector.z * vector.z);
}

/// A level plane of one ray's transmittances, with a border of open sky.
class RayPlane {
public:
    RayPlane(int width, int depth)
        : stride_(width + 2 * maxRayShift), values_(offsetOf(-maxRayShift, depth + maxRayShift), 1) {}

    float* at(int x, int z) { return &values_[offsetOf(x, z)]; }

private:
    [[nodiscard]] std::size_t offsetOf(int x, int z) const {
        const int offset = (z + maxRayShift) * stride_ + x + maxRayShift;
        return static_cast<std::size_t>(offset);
    }

    int stride_;
    std::vector<float> values_;
};

/// The sums over the rays for one layer, and that layer's cover, with a plane for each so that they load as Lanes.
struct LayerPlanes {
    explicit LayerPlanes(std::size_t cells)
        : flat(cells / 4), upright(cells / 4), x(cells / 4), y(cells / 4), z(cells / 4), count(cells / 4) {}

    std::vector<Lanes> flat;
    std::vector<Lanes> upright;
    std::vector<Lanes> x;
    std::vector<Lanes> y;
    std::vector<Lanes> z;
    std::vector<Lanes> count;
};

/// Whole cells that add up to the ray's true course, so that shadows do not blur with depth.
int shiftInLayer(double slope, int layer) {
    const auto total = [&](int layers) { return static_cast<int>(std::lround(slope * layerAspect * layers)); };
    return total(layer + 1) - total(layer);
}

/// Takes a ray and its opposite down through one layer. `spare` is scratch.
LINDEN_ALSO_FOR_AVX2 void sweepPair(const glm::dvec3& ray, int layer, int width, int depth,
                                    std::span<RayPlane, 2> planes, std::span<RayPlane, 2> spare, LayerPlanes& sums) {
    const int dx = shiftInLayer(ray.x / ray.y, layer);
    const int dz = shiftInLayer(ray.z / ray.y, layer);
    const auto tangent = static_cast<float>(levelLength(ray) / ray.y);
    const glm::vec3 weight(ray);
    const Lanes* const flat = sums.flat.data();
    const Lanes* const upright = sums.upright.data();
    Lanes* const sumX = sums.x.data();
    Lanes* const sumY = sums.y.data();
    Lanes* const sumZ = sums.z.data();
    Lanes* const count = sums.count.data();
    std::size_t at = 0;
    for (int z = 0; z < depth; ++z) {
        const float* const fromA = planes[0].at(dx, z + dz);
        const float* const fromB = planes[1].at(-dx, z - dz);
        float* const toA = spare[0].at(0, z);
        float* const toB = spare[1].at(0, z);
        for (int x = 0; x < width; x += 4, ++at) {
            const Lanes passed = 1 - (flat[at] + upright[at] * tangent);
            const auto attenuate = [&](const float* from, float* to) {
                const Lanes arriving = loadLanes(from + x);
                const Lanes product = arriving * passed;
                const Lanes kept = product > leastTransmittance ? product : Lanes{};
                std::memcpy(to + x, &kept, sizeof kept);
                return arriving;
            };
            const Lanes a = attenuate(fromA, toA);
            const Lanes b = attenuate(fromB, toB);
            count[at] += a + b;
            sumY[at] += (a + b) * weight.y;
            sumX[at] += (a - b) * weight.x;
            sumZ[at] += (a - b) * weight.z;
        }
    }
    std::swap(planes[0], spare[0]);
    std::swap(planes[1], spare[1]);
}

} // namespace

void LightGrid::reset(const glm::dvec3& low, const glm::dvec3& high, double typicalSize, std::size_t casterCount) {
    const double allowance =
        std::clamp(cellsPerCaster * static_cast<double>(casterCount), minCellAllowance, maxCellAllowance);
    const glm::dvec3 sides = high - low;
    const glm::dvec3 shape{1, layerAspect, 1};
    double width = std::max(typicalSize, std::max({sides.x, sides.y, sides.z}) / allowance);
    glm::dvec3 counts;
    for (;; width *= cellGrowth) {
        counts = glm::ceil(sides / (shape * width)) + (2.0 * marginCells + 1);
        counts.x = 4 * std::ceil(counts.x / 4);
        if (counts.x * counts.y * counts.z <= allowance) {
            break;
        }
    }
    cells_ = glm::ivec3(counts);
    cellsPerUnit_ = 1.0 / (shape * width);
    corner_ = low + sides / 2.0 - (counts - 1.0) * shape * (width / 2);
    resizeForOverwrite(cover_, indexOf(0, cells_.y, 0));
    std::memset(cover_.data(), 0, cover_.size() * sizeof(Cover));
}

void LightGrid::splat(const glm::dvec3& point, Cover cover) {
    const glm::dvec3 place = inCells(point);
    if (!(place.x >= 0 && place.y >= 0 && place.z >= 0 && place.x < cells_.x - 1 && place.y < cells_.y &&
          place.z < cells_.z - 1)) {
        return;
    }
    const glm::ivec3 cell(place);
    const auto right = static_cast<float>(place.x - cell.x);
    const auto front = static_cast<float>(place.z - cell.z);
    const Lanes row = Lanes{cover.flat, cover.upright, cover.flat, cover.upright} * //
                      Lanes{1 - right, 1 - right, right, right};
    const auto addTo = [](Cover* pair, Lanes more) {
        more += loadLanes(pair);
        std::memcpy(pair, &more, sizeof more);
    };
    Cover* const first = &cover_[indexOf(cell.x, cell.y, cell.z)];
    addTo(first, row * (1 - front));
    addTo(first + cells_.x, row * front);
}

void LightGrid::add(const ShadowCaster& caster, double size, WorkMeter& meter) {
    if (caster.form != ShadowCaster::Form::Capsule) {
        addFlat(caster, size, meter);
    } else if (caster.radius * cellsPerUnit_.x <= widestThinRadius) {
        addCapsule(caster, meter);
    } else {
        fillCapsule(caster, meter);
    }
}

void LightGrid::addCapsule(const ShadowCaster& caster, WorkMeter& meter) {
    const glm::dvec3 axis = caster.first * cellsPerUnit_.x;
    const double diameter = 2 * caster.radius * cellsPerUnit_.x;
    const double length = glm::length(axis);
    const double across = levelLength(axis);
    // The ends of wood lie within its neighbours. A ball's shadow grows as the secant, here taken as 1 + 0.64 tan.
    const double disc = length > 0 ? 0 : std::numbers::pi / 4 * diameter * diameter;
    const double flat = diameter * across + disc;
    const double upright = diameter * (std::abs(axis.y) + across / std::numbers::pi) + disc * 2 / std::numbers::pi;
    if (length <= longestPointCaster) [[likely]] {
        splat(caster.origin + caster.first * 0.5, {static_cast<float>(flat), static_cast<float>(upright)});
        return;
    }
    const auto pieces = static_cast<std::uint64_t>(length * samplesPerCell);
    const double share = 1 / static_cast<double>(pieces);
    meter.add(pieces);
    for (std::uint64_t piece = 0; piece < pieces; ++piece) {
        splat(caster.origin + caster.first * ((static_cast<double>(piece) + 0.5) * share),
              {static_cast<float>(flat * share), static_cast<float>(upright * share)});
    }
}

void LightGrid::fillCapsule(const ShadowCaster& caster, WorkMeter& meter) {
    const glm::dvec3 end = caster.origin + caster.first;
    if (std::isnan(end.x + end.y + end.z)) {
        return;
    }
    const auto cellOf = [&](const glm::dvec3& point) {
        return glm::ivec3(glm::clamp(inCells(point), glm::dvec3(0), glm::dvec3(cells_ - 1)));
    };
    const glm::ivec3 low = cellOf(glm::min(caster.origin, end) - caster.radius);
    const glm::ivec3 high = cellOf(glm::max(caster.origin, end) + caster.radius);
    const double square = glm::dot(caster.first, caster.first);
    for (int layer = low.y; layer <= high.y; ++layer) {
        for (int z = low.z; z <= high.z; ++z) {
            meter.add(static_cast<std::uint64_t>(high.x - low.x) + 1);
            for (int x = low.x; x <= high.x; ++x) {
                const glm::dvec3 offset = corner_ + glm::dvec3(x, layer + 0.5, z) / cellsPerUnit_ - caster.origin;
                const double along = square > 0 ? glm::dot(offset, caster.first) / square : 0;
                // Wood has flat ends here, so that the bud at its tip stays outside.
                const glm::dvec3 aside = offset - caster.first * along;
                if (along >= 0 && along <= 1 && glm::dot(aside, aside) <= caster.radius * caster.radius) {
                    cover_[indexOf(x, layer, z)].flat = 1;
                }
            }
        }
    }
}

void LightGrid::addFlat(const ShadowCaster& caster, double size, WorkMeter& meter) {
    const bool ellipse = caster.form == ShadowCaster::Form::Ellipse;
    const double scale = cellsPerUnit_.x;
    const glm::dvec3 normal = glm::cross(caster.first * scale, caster.second * scale);
    // An upright area meets the rays of all bearings with a mean cosine of 2 / pi.
    const auto coverOf = [&](double share) {
        return Cover{static_cast<float>(std::abs(normal.y) * share),
                     static_cast<float>(levelLength(normal) * (2 / std::numbers::pi) * share)};
    };
    if (size * scale <= longestPointCaster) [[likely]] {
        ellipse ? splat(caster.origin, coverOf(std::numbers::pi))
                : splat(caster.origin + (caster.first + caster.second) / 3.0, coverOf(0.5));
        return;
    }
    // Samples on a lattice over the parallelogram around it.
    const double span = ellipse ? 2 : 1;
    const auto countAlong = [&](const glm::dvec3& side) {
        return std::max(2, static_cast<int>(std::ceil(glm::length(side * scale) * span * samplesPerCell)));
    };
    const int rows = countAlong(caster.first);
    const int columns = countAlong(caster.second);
    const double share = span * span / rows / columns;
    for (int row = 0; row < rows; ++row) {
        meter.add(static_cast<std::uint64_t>(columns));
        for (int column = 0; column < columns; ++column) {
            const double u = (row + 0.5) / rows * span + 1 - span;
            const double v = (column + 0.5) / columns * span + 1 - span;
            // A sample on a triangle's long side counts half.
            const double inside = ellipse ? (u * u + v * v <= 1 ? 1 : 0)
                                          : std::clamp(0.5 + (1 - u - v) * std::max(rows, columns), 0., 1.);
            if (inside > 0) {
                splat(caster.origin + caster.first * u + caster.second * v, coverOf(share * inside));
            }
        }
    }
}

void LightGrid::sweep(WorkMeter& meter) {
    const std::size_t layerCells = indexOf(0, 1, 0);
    resizeForOverwrite(light_, cover_.size());
    std::vector<RayPlane> planes(skyRayCount + 2, RayPlane(cells_.x, cells_.z));
    LayerPlanes sums(layerCells);
    for (int layer = cells_.y; layer-- > 0;) {
        meter.add(sweepWorkPerCell * layerCells);
        const Cover* const cover = &cover_[indexOf(0, layer, 0)];
        for (std::size_t at = 0; 4 * at < layerCells; ++at) {
            const Lanes left = loadLanes(cover + 4 * at);
            const Lanes right = loadLanes(cover + 4 * at + 2);
            sums.flat[at] = __builtin_shufflevector(left, right, 0, 2, 4, 6);
            sums.upright[at] = __builtin_shufflevector(left, right, 1, 3, 5, 7);
            sums.x[at] = sums.y[at] = sums.z[at] = sums.count[at] = Lanes{};
        }
        for (std::size_t ray = 0; ray < skyRayCount; ray += 2) {
            sweepPair(skyRays()[ray], layer, cells_.x, cells_.z, std::span(planes).subspan(ray).first<2>(),
                      std::span(planes).last<2>(), sums);
        }
        Lanes* const light = &light_[indexOf(0, layer, 0)];
        for (std::size_t at = 0; 4 * at < layerCells; ++at) {
            for (std::size_t lane = 0; lane < 4; ++lane) {
                light[4 * at + lane] =
                    Lanes{sums.x[at][lane], sums.y[at][lane], sums.z[at][lane], sums.count[at][lane]};
            }
        }
    }
}

OpenRays LightGrid::at(const glm::dvec3& point, WorkMeter& meter) const {
    glm::dvec3 place = inCells(point);
    // Nothing shades the top layer.
    place.y = std::min(place.y, cells_.y - 1.0);
    if (!(place.x >= 0 && place.y >= 0 && place.z >= 0 && place.x < cells_.x - 1 && place.z < cells_.z - 1)) {
        return march(place, meter);
    }
    glm::ivec3 cell(place);
    cell.y = std::min(cell.y, cells_.y - 2);
    const glm::vec3 share(place - glm::dvec3(cell));
    // This form is exact where both are equal, as in the open.
    const auto mix = [](Lanes from, Lanes to, float part) { return from + (to - from) * part; };
    const auto inLayer = [&](int layer) {
        const Lanes* const back = &light_[indexOf(cell.x, layer, cell.z)];
        const Lanes* const front = back + cells_.x;
        return mix(mix(back[0], back[1], share.x), mix(front[0], front[1], share.x), share.z);
    };
    const Lanes light = mix(inLayer(cell.y), inLayer(cell.y + 1), share.y);
    return {light[3], {light[0], light[1], light[2]}};
}

/// For a point beside or below the grid: follows each ray through the layers.
OpenRays LightGrid::march(const glm::dvec3& place, WorkMeter& meter) const {
    OpenRays open;
    const int firstLayer = place.y >= 0 ? static_cast<int>(place.y) + 1 : 0;
    meter.add(skyRayCount * static_cast<std::uint64_t>(cells_.y - firstLayer) / 2);
    for (const glm::dvec3& ray : skyRays()) {
        const glm::dvec3 course = ray * (layerAspect / ray.y);
        const double tangent = levelLength(ray) / ray.y;
        double passed = 1;
        for (int layer = firstLayer; layer < cells_.y && passed > 0; ++layer) {
            const glm::dvec3 at = place + course * (layer + 0.5 - place.y) + 0.5;
            if (at.x >= 0 && at.z >= 0 && at.x < cells_.x && at.z < cells_.z) {
                const Cover& cover = cover_[indexOf(static_cast<int>(at.x), layer, static_cast<int>(at.z))];
                passed *= std::max(0.0, 1 - (cover.flat + cover.upright * tangent));
            }
        }
        open.count += passed;
        open.sum += ray * passed;
    }
    return open;
}

} // namespace linden
