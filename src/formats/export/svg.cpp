#include "formats/export/geometry/line_drawing.hpp"
#include "formats/export/geometry/skeleton.hpp"
#include "formats/export/geometry/surface_mesh.hpp"
#include "formats/export/plain_text.hpp"
#include "formats/export/writers.hpp"
#include "scene/scene.hpp"

#include <algorithm>
#include <numeric>

namespace linden {
namespace {

/// In millimetres. Printers lose anything finer.
constexpr double thinnestLine = 0.05;
/// In segments and shapes. A larger forest would make a file that few programs can open.
constexpr double mostDrawnWhole = 1e6;

/// Maps a drawing to millimetres, with its longest side at a given size and a margin around it.
class SvgLayout {
public:
    SvgLayout(const LineDrawing& drawing, double size, std::optional<double> pen)
        : pen_(pen), decimals_(std::max(5 - static_cast<int>(std::floor(std::log10(size))), 1)) {
        double widest = 0;
        for (const PenLine& line : drawing.lines) {
            include(line.from, 0);
            include(line.to, 0);
            widest = std::max<double>(widest, line.width);
        }
        for (const Patch& patch : drawing.patches) {
            for (const std::vector<glm::dvec2>& outline : patch.outlines) {
                std::ranges::for_each(outline, [&](glm::dvec2 point) { include(point, patch.radius); });
            }
        }
        scale_ = size / std::max(high_.x - low_.x, high_.y - low_.y);
        margin_ = std::ceil(size / 50 + widthOf(widest) / 2);
    }

    [[nodiscard]] bool blank() const { return !(high_.x > low_.x || high_.y > low_.y); }
    /// Points that lie closer, in the drawing's units, differ only by how the model was stored.
    [[nodiscard]] double tolerance() const { return 2e-6 * glm::distance(low_, high_); }
    [[nodiscard]] glm::dvec2 sides() const { return (high_ - low_) * scale_ + 2 * margin_; }
    [[nodiscard]] glm::dvec2 place(glm::dvec2 point) const { return (point - low_) * scale_ + margin_; }
    [[nodiscard]] double scaled(double length) const { return length * scale_; }
    [[nodiscard]] double widthOf(double width) const { return pen_.value_or(std::max(scaled(width), thinnestLine)); }

    [[nodiscard]] std::string number(double millimetres) const {
        std::string text = fmt::format("{:.{}f}", millimetres, decimals_);
        text.erase(text.find_last_not_of('0') + 1);
        if (text.ends_with('.')) {
            text.pop_back();
        }
        return text;
    }

private:
    void include(glm::dvec2 point, double radius) {
        low_ = glm::min(low_, point - radius);
        high_ = glm::max(high_, point + radius);
    }

    std::optional<double> pen_;
    int decimals_;
    glm::dvec2 low_{HUGE_VAL};
    glm::dvec2 high_{-HUGE_VAL};
    double scale_ = 1;
    double margin_ = 0;
};

std::string hexOf(glm::vec3 color) {
    const glm::u8vec3 bytes = colorBytes(color);
    return hexCode({bytes.r, bytes.g, bytes.b});
}

void writePoints(ByteWriter& out, const SvgLayout& layout, const std::vector<glm::dvec2>& points, bool closed) {
    for (std::size_t i = 0; i < points.size(); ++i) {
        const glm::dvec2 point = layout.place(points[i]);
        out.print("{}{},{}", i == 0 ? 'M' : (i == 1 ? 'L' : (i % 8 == 0 ? '\n' : ' ')), layout.number(point.x),
                  layout.number(point.y));
    }
    out.write(closed ? "Z" : "");
}

void writePath(ByteWriter& out, const SvgLayout& layout, const PenPath& path) {
    out.print(R"(<path stroke="{}" stroke-width="{}" d=")", hexOf(path.color),
              layout.number(layout.widthOf(path.width)));
    writePoints(out, layout, path.points, path.closed);
    out.write("\"/>\n");
}

void writePatch(ByteWriter& out, const SvgLayout& layout, const Patch& patch, bool outlined) {
    const std::string color = hexOf(patch.color);
    const std::string paint =
        outlined ? fmt::format(R"(stroke="{}" stroke-width="{}")", color, layout.number(layout.widthOf(0)))
                 : fmt::format(R"(fill="{}")", color);
    if (patch.radius > 0) {
        const glm::dvec2 centre = layout.place(patch.outlines.front().front());
        out.print("<circle {} cx=\"{}\" cy=\"{}\" r=\"{}\"/>\n", paint, layout.number(centre.x),
                  layout.number(centre.y), layout.number(layout.scaled(patch.radius)));
        return;
    }
    out.print("<path {} d=\"", paint);
    for (const std::vector<glm::dvec2>& outline : patch.outlines) {
        writePoints(out, layout, outline, true);
    }
    out.write("\"/>\n");
}

void writeSvgHeader(ByteWriter& out, const SvgLayout& layout, const ExportJob& job) {
    // A rectangle would be plotted or cut, and a style is not.
    const Look& look = job.scene().look;
    const std::string backdrop = hexCode(look.background);
    out.print("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
              R"(<svg xmlns="http://www.w3.org/2000/svg" width="{0}mm" height="{1}mm" viewBox="0 0 {0} {1}"{2}>)"
              "\n<title>{3}</title>\n"
              R"(<g fill="none" stroke-linecap="round" stroke-linejoin="round">)"
              "\n",
              layout.number(layout.sides().x), layout.number(layout.sides().y),
              look.name == LookName::Dark ? fmt::format(R"( style="background-color:{}")", backdrop) : "",
              xmlText(job.name()));
}

} // namespace

std::string writeSvg(ExportJob& job) {
    const Scene& scene = job.scene();
    const auto segments = static_cast<double>(scene.stats.segments);
    const auto shapes = static_cast<double>(scene.stats.shapes + scene.stats.polygons);
    const std::optional<double> pen = job.request.options.chosenPen();
    // Nothing in a flat figure hides anything.
    const bool culls = (!job.request.options.hiddenLines && !scene.drawnInLines()) ||
                       (scene.forest && segments + shapes > mostDrawnWhole);
    // A forest's drawing is bounded by its paper.
    const double share = culls && scene.forest ? Skeletons::elementsIn(scene) / std::max(segments + shapes, 1.0) : 1;
    job.checkLimits({.contents = countOf(segments + shapes, "segment") + (shapes > 0 ? " and shapes" : ""),
                     .fileBytes = share * (16 * segments + 130 * shapes),
                     .memoryBytes = share * 250 * (segments + shapes)});
    const LineDrawing drawing = culls ? drawWhatIsSeen(job, 0.6) : drawInLines(job, 0.3);
    const SvgLayout layout(drawing, job.size(), pen);
    if (layout.blank()) {
        job.refuseAsEmpty();
    }
    job.beginStage(0.8, 2 * static_cast<double>(drawing.lines.size()));
    const std::vector<PenPath> paths = joinLines(drawing.lines, layout.tolerance(), job);

    // Patches come first, and then in space the far things before the near.
    const std::size_t patches = drawing.patches.size();
    std::vector<std::size_t> order(patches + paths.size());
    std::iota(order.begin(), order.end(), 0);
    if (!scene.drawnInLines()) {
        std::ranges::stable_sort(order, std::greater{}, [&](std::size_t i) {
            return i < patches ? drawing.patches[i].depth : paths[i - patches].depth;
        });
    }
    job.beginStage(1, static_cast<double>(order.size()));
    job.save([&](ByteWriter& out) {
        writeSvgHeader(out, layout, job);
        for (const std::size_t i : order) {
            job.step();
            if (i < patches) {
                writePatch(out, layout, drawing.patches[i], pen.has_value());
            } else {
                writePath(out, layout, paths[i - patches]);
            }
        }
        out.write("</g>\n</svg>\n");
    });
    return fmt::format("{}, {:.4g} × {:.4g} mm", countOf(static_cast<double>(order.size()), "path"), layout.sides().x,
                       layout.sides().y);
}

} // namespace linden
