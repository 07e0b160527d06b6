#include "formats/export/geometry/surface_mesh.hpp"
#include "formats/export/plain_text.hpp"
#include "formats/export/ply.hpp"
#include "formats/export/writers.hpp"
#include "scene/kinds/ifs.hpp"
#include "scene/kinds/ramp_color.hpp"
#include "scene/scene.hpp"

#include <glm/common.hpp>

#include <limits>
#include <utility>

namespace linden {
namespace {

/// The colour that a picture gives each point, without its light.
class PointColors {
public:
    explicit PointColors(const ExportJob& job)
        : ifs_(dynamic_cast<const Ifs&>(*job.scene().fractal)),
          colorBy_(job.scene().specimens.front().material.colorBy), cellsAcross_(ifs_.flat ? 512 : 128) {
        if (colorBy_ == ColorBy::Path) {
            constexpr std::uint64_t samples = 2'000'000;
            counts_.resize(cellsAcross_ * cellsAcross_ * (ifs_.flat ? 1 : cellsAcross_));
            ifs_.game.playLong(ifs_.starts.front(), ifs_.pointsKey, samples, job.request.limits.stop,
                               [&](const GamePoint& point) { ++counts_[cellOf(point.position)]; });
            typicalCount_ = samples / static_cast<double>(std::ssize(counts_) - std::ranges::count(counts_, 0U));
        }
    }

    [[nodiscard]] const Ifs& ifs() const { return ifs_; }
    [[nodiscard]] glm::u8vec3 of(const GamePoint& point) const {
        return colorBytes(
            rampColor(ifs_.colors, RampEnds::Open, static_cast<float>(std::clamp(shadeOf(point), 0.0, 1.0))));
    }

private:
    [[nodiscard]] std::size_t cellOf(const glm::dvec3& point) const {
        const auto across = static_cast<double>(cellsAcross_);
        const glm::u64vec3 cell =
            glm::clamp((point - ifs_.extent.min) / longestSide(ifs_.extent) * across, 0.0, across - 1);
        return ((ifs_.flat ? 0 : cell.z) * cellsAcross_ + cell.y) * cellsAcross_ + cell.x;
    }

    /// As render/kinds/point_splatter and shaders/points.frag have it.
    [[nodiscard]] double shadeOf(const GamePoint& point) const {
        const glm::dvec3 offset = point.position - middleOf(ifs_.extent);
        if (colorBy_ == ColorBy::Path) {
            return 0.5 + std::log2(std::max(counts_[cellOf(point.position)], 1U) / typicalCount_) / 7;
        }
        if (colorBy_ == ColorBy::Height) {
            return 0.5 + offset.y / std::max(ifs_.extent.max.y - ifs_.extent.min.y, 1e-300);
        }
        return colorBy_ == ColorBy::Radius ? 2 * glm::length(offset) / longestSide(ifs_.extent) : point.shade;
    }

    const Ifs& ifs_;
    ColorBy colorBy_;
    std::size_t cellsAcross_;
    /// Of sample points in a grid, where the colour follows their density.
    std::vector<std::uint32_t> counts_;
    double typicalCount_ = 1;
};

template <class WritePoint>
std::string writePoints(ExportJob& job, std::string_view header, double bytesPerPoint, WritePoint writePoint) {
    const PointColors colors(job);
    const Ifs& ifs = colors.ifs();
    const auto count = static_cast<double>(ifs.pointCount);
    job.checkLimits({countOf(count, "point"), count * bytesPerPoint});
    job.beginStage(1, count);
    job.save([&](ByteWriter& out) {
        out.write(header);
        ifs.game.playLong(ifs.starts.front(), ifs.pointsKey, ifs.pointCount, {}, [&](const GamePoint& point) {
            job.step();
            // Adding zero turns -0 into 0.
            writePoint(out, point.position + 0.0, colors.of(point));
        });
    });
    return countOf(count, "point");
}

} // namespace

std::string writePlyPoints(ExportJob& job) {
    const Scene& scene = job.scene();
    const Box& bounds = *scene.stats.bounds;
    if (longestSide({glm::min(bounds.min, 0.0), glm::max(bounds.max, 0.0)}) > std::numeric_limits<float>::max()) {
        throw std::runtime_error("these points lie too far out for the floats of .ply; export them as .csv");
    }
    const bool colored = job.request.options.textures;
    const std::string header = fmt::format(
        "{}element vertex {}\nproperty float x\nproperty float y\nproperty float z\n{}end_header\n", plyPreamble,
        scene.fractal->pointCount, colored ? "property uchar red\nproperty uchar green\nproperty uchar blue\n" : "");
    bool isFirst = true;
    return writePoints(job, header, sizeof(glm::vec3) + 3, [&](ByteWriter& out, glm::vec3 point, glm::u8vec3 color) {
        if (std::exchange(isFirst, false)) {
            point.x = fitToFollowHeader(point.x);
        }
        out.put(point);
        if (colored) {
            out.put(color);
        }
    });
}

std::string writeCsvPoints(ExportJob& job) {
    constexpr double bytesPerRow = 47;
    const bool colored = job.request.options.textures;
    return writePoints(job, colored ? "x,y,z,red,green,blue\n" : "x,y,z\n", bytesPerRow,
                       [&](ByteWriter& out, const glm::dvec3& point, glm::ivec3 color) {
                           out.print("{:.9g},{:.9g},{:.9g}", point.x, point.y, point.z);
                           if (colored) {
                               out.print(",{},{},{}", color.r, color.g, color.b);
                           }
                           out.write("\n");
                       });
}

} // namespace linden
