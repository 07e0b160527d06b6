// Hidden-line removal against a depth image: everything is drawn into it first, and then each line is followed across
// it.
#include "formats/export/geometry/line_drawing.hpp"
#include "formats/export/geometry/paper_scene.hpp"
#include "formats/export/geometry/surface_mesh.hpp"

#include <numbers>

namespace linden {
namespace {

/// Along the longest side of the depth image.
constexpr double depthPixels = 3600;

class SeenLines {
public:
    SeenLines(ExportJob& job, const PaperScene& paper)
        : cuts_(!job.request.options.hiddenLines), millimetre_(paper.millimetre),
          pen_(job.request.options.chosenPen().value_or(0) * millimetre_),
          depths_(paper.low, paper.high,
                  std::max(paper.high.x - paper.low.x, paper.high.y - paper.low.y) /
                      (cuts_ ? depthPixels : depthPixels / 2)) {}

    LineDrawing drawing;

    void cover(const PaperTube& tube) {
        ++covered_;
        // A line hides no more than its own ink does.
        if (!cuts_ || isOutlined(tube)) {
            depths_.addTube(tube.from, tube.to, covered_);
        }
    }

    void cover(const PaperSheet& sheet) {
        ++covered_;
        for (std::size_t i = 0; i < sheet.corners.size(); i += 3) {
            depths_.addTriangle(sheet.corners[i], sheet.corners[i + 1], sheet.corners[i + 2], covered_);
        }
    }

    void draw(const PaperTube& tube) {
        ++thing_;
        color_ = tube.color;
        if (!cuts_) {
            drawWhole(tube);
        } else if (isOutlined(tube)) {
            outline(tube);
        } else {
            const glm::dvec3 lift{0, 0, tube.from.bulge};
            cut(tube.from.centre + lift, tube.to.centre + lift + glm::dvec3{tube.length > 0 ? 0 : pen_ / 4, 0, 0});
        }
    }

    void draw(const PaperSheet& sheet) {
        ++thing_;
        color_ = sheet.color;
        // Tiles that lie in one plane must not hide each other's edges.
        const glm::dvec3 lift{0, 0, 3 * depths_.pixel() * sheet.zoom};
        Patch patch{.color = sheet.color};
        bool seen = false;
        for (const std::vector<glm::dvec3>& loop : sheet.outlines) {
            for (std::size_t i = 0; i < loop.size(); ++i) {
                const glm::dvec3& next = loop[(i + 1) % loop.size()];
                if (cuts_) {
                    cut(loop[i] + lift, next + lift);
                } else {
                    seen = seen || showsAny(loop[i] + lift, next + lift) || showsAny(loop[i] + lift, loop[0] + lift);
                    patch.depth = -loop[0].z;
                }
            }
        }
        if (seen) {
            for (const std::vector<glm::dvec3>& loop : sheet.outlines) {
                patch.outlines.emplace_back(loop.begin(), loop.end());
            }
            drawing.patches.push_back(std::move(patch));
        }
    }

private:
    [[nodiscard]] bool isOutlined(const PaperTube& tube) const {
        return std::max(tube.from.radius, tube.to.radius) > 0.75 * pen_;
    }

    [[nodiscard]] bool showsAny(const glm::dvec3& from, const glm::dvec3& to) const {
        bool seen = false;
        depths_.forEachStretch(from, to, thing_, [&](double, double) { seen = true; });
        return seen;
    }

    /// Adds the stretches of a line that show, moved by `shift` from where they were tested.
    void cut(const glm::dvec3& from, const glm::dvec3& to, glm::dvec2 shiftFrom = {}, glm::dvec2 shiftTo = {}) {
        const glm::dvec2 start = glm::dvec2(from) + shiftFrom;
        const glm::dvec2 end = glm::dvec2(to) + shiftTo;
        depths_.forEachStretch(from, to, thing_, [&](double first, double last) {
            // A speck between two things would cost a lift of the pen.
            if ((first == 0 || last == 1) || (last - first) * glm::distance(start, end) > pen_) {
                drawing.lines.push_back({glm::mix(start, end, first), glm::mix(start, end, last), 0, 0, 0, color_});
            }
        });
    }

    /// Both sides and both round ends. Wherever a tube goes on, its neighbour hides the end.
    void outline(const PaperTube& tube) {
        using std::numbers::pi;
        const glm::dvec2 chord = tube.to.centre - tube.from.centre;
        const double length = glm::length(chord);
        const double heading = std::atan2(chord.y, chord.x);
        // The sides touch both ends, so those of a tapering tube leave them before their widest.
        const double turn =
            std::acos(std::clamp((tube.from.radius - tube.to.radius) / std::max(length, 1e-300), -1.0, 1.0));
        rim_.clear();
        const auto addArc = [&](const DepthImage::Ball& ball, double from, double angle) {
            // A chord of this angle strays by a fiftieth of a millimetre.
            const double step = std::sqrt(0.16 * millimetre_ / std::max(ball.radius, 1e-300));
            const auto steps = static_cast<int>(std::clamp(std::ceil(angle / step), 2.0, 64.0));
            for (int i = 0; i <= steps; ++i) {
                const glm::dvec2 outward{std::cos(from + angle * i / steps), std::sin(from + angle * i / steps)};
                // It is tested just outside, where the tubes that it runs into do not hide it by rounding.
                const glm::dvec2 clearance = outward * (depths_.pixel() + 0.03 * millimetre_);
                rim_.emplace_back(ball.centre + glm::dvec3(outward * ball.radius + clearance, 0), -clearance);
            }
        };
        addArc(tube.to, heading - turn, 2 * turn);
        addArc(tube.from, heading + turn, 2 * (pi - turn));
        for (std::size_t i = 0; i < rim_.size(); ++i) {
            const auto& [from, shiftFrom] = rim_[i];
            const auto& [to, shiftTo] = rim_[(i + 1) % rim_.size()];
            cut(from, to, shiftFrom, shiftTo);
        }
    }

    void drawWhole(const PaperTube& tube) {
        const glm::dvec3 lift{0, 0, 2 * tube.from.bulge};
        const glm::dvec3 wide{tube.from.radius, 0, 0};
        const glm::dvec3 from = tube.from.centre + lift;
        const glm::dvec3 to = tube.to.centre + lift;
        if (tube.length == 0) {
            if (showsAny(from - wide, from + wide)) {
                drawing.patches.push_back({{{from}}, tube.from.radius, -tube.from.centre.z, tube.color});
            }
        } else if (showsAny(from, to) || showsAny(from - wide, to - wide) || showsAny(from + wide, to + wide)) {
            const double width = tube.from.radius + tube.to.radius;
            const glm::ivec3 color = colorBytes(tube.color) / std::uint8_t{4};
            // Widths go in steps of a fifth.
            const int step = pen_ > 0 ? 0 : static_cast<int>(std::floor(4 * std::log2(width / millimetre_ + 1e-3)));
            const std::uint32_t pen = pens_.try_emplace({step, color.r, color.g, color.b}, pens_.size()).first->second;
            drawing.lines.push_back({from, to, pen, static_cast<float>(width),
                                     static_cast<float>(-(from.z + to.z) / 2 + lift.z), tube.color});
        }
    }

    /// If not, what shows at all is drawn whole, to be painted from far to near.
    bool cuts_;
    double millimetre_;
    double pen_;
    DepthImage depths_;
    /// The numbers of the last thing covered and the last drawn.
    std::uint32_t covered_ = 0;
    std::uint32_t thing_ = 0;
    glm::vec3 color_{0};
    std::map<std::array<int, 4>, std::uint32_t> pens_;
    std::vector<std::pair<glm::dvec3, glm::dvec2>> rim_;
};

} // namespace

LineDrawing drawWhatIsSeen(ExportJob& job, double until) {
    PaperScene paper(job, until / 8);
    SeenLines lines(job, paper);
    job.beginStage(until, 2 * paper.count());
    const auto cover = [&](const auto& thing) { lines.cover(thing); };
    const auto draw = [&](const auto& thing) { lines.draw(thing); };
    paper.forEach(cover, cover);
    paper.forEach(draw, draw);
    return std::move(lines.drawing);
}

} // namespace linden
