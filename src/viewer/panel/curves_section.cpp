// A graph for each `curve` line, with points to drag.
#include "grammar/edit.hpp"
#include "viewer/common/round_numbers.hpp"
#include "viewer/document/envelope_edit.hpp"
#include "viewer/panel/sections.hpp"

#include <fmt/core.h>
#include <glm/common.hpp>
#include <glm/geometric.hpp>

namespace linden {
namespace {

/// Between a curve's numbers and the window's pixels.
struct GraphAxes {
    glm::dvec2 low{0};
    glm::dvec2 high{1};
    Area area;

    [[nodiscard]] glm::dvec2 span() const { return high - low; }
    [[nodiscard]] glm::vec2 pixelOf(glm::dvec2 point) const {
        const glm::vec2 share = glm::clamp((point - low) / span(), 0.0, 1.0);
        return area.min + area.size() * glm::vec2{share.x, 1 - share.y};
    }
    /// For a move of so many pixels.
    [[nodiscard]] glm::dvec2 change(glm::vec2 pixels) const {
        return glm::dvec2(pixels / area.size()) * span() * glm::dvec2{1, -1};
    }
};

/// The point that is being dragged. Only one is at a time, and its graph's axes hold still meanwhile.
struct CurveDrag {
    std::string curve;
    std::size_t index = 0;
    glm::dvec2 start{0};
    glm::vec2 pointer{0};
    GraphAxes axes;
    /// The point as it was written, which a coordinate that does not move keeps.
    WrittenPoint written;
};
std::optional<CurveDrag> curveDrag;

glm::dvec2 pointOf(const Curve& curve, std::size_t index) {
    return {curve.points[index][0], curve.points[index][1]};
}

GraphAxes axesAround(const Curve& curve, Area area) {
    GraphAxes axes{pointOf(curve, 0), pointOf(curve, 0), area};
    for (std::size_t index = 1; index < curve.points.size(); ++index) {
        axes.low = glm::min(axes.low, pointOf(curve, index));
        axes.high = glm::max(axes.high, pointOf(curve, index));
    }
    for (int axis = 0; axis < 2; ++axis) {
        const double room = axes.span()[axis] > 0 ? axes.span()[axis] * (axis == 0 ? 0.02 : 0.15)
                                                  : (axes.low[axis] != 0 ? std::abs(axes.low[axis]) : 1);
        axes.low[axis] -= room;
        axes.high[axis] += room;
    }
    return axes;
}

void drawGraph(const Curve& curve, const GraphAxes& axes) {
    constexpr int samples = 96;
    ImDrawList& list = *ImGui::GetWindowDrawList();
    if (axes.low.y < 0 && axes.high.y > 0) {
        list.AddLine(axes.pixelOf({axes.low.x, 0}), axes.pixelOf({axes.high.x, 0}), ImGui::GetColorU32(theme::pressed));
    }
    for (int sample = 0; sample <= samples; ++sample) {
        const double x = std::lerp(axes.low.x, axes.high.x, static_cast<double>(sample) / samples);
        list.PathLineTo(axes.pixelOf({x, evaluate(curve.call, &x, Key{})}));
    }
    list.PathStroke(ImGui::GetColorU32(theme::accent), ImDrawFlags_None, px(2));
}

void dragPoint(const SettingEditor& editor, const Curve& curve, const CurveDrag& drag) {
    // A drag along one axis leaves the other number, or expression, as it is.
    const glm::vec2 pixels = glm::vec2(ImGui::GetMousePos()) - drag.pointer;
    const glm::bvec2 moves = glm::greaterThan(glm::abs(pixels), px(3, 2));
    const glm::dvec2 moved = drag.start + drag.axes.change(pixels);
    glm::dvec2 point{roundWithin(moved.x, drag.axes.span().x), roundWithin(moved.y, drag.axes.span().y)};
    // Points stay in order.
    const double before = drag.index > 0 ? curve.points[drag.index - 1][0] : -HUGE_VAL;
    const double after = drag.index + 1 < curve.points.size() ? curve.points[drag.index + 1][0] : HUGE_VAL;
    point.x = point.x > before && point.x < after ? point.x : curve.points[drag.index][0];

    std::string text = editor.document.text();
    WrittenPoint written = drag.written;
    for (int axis = 0; axis < 2; ++axis) {
        const double value = moves[axis] ? point[axis] + 0.0 : drag.start[axis];
        const std::optional<std::string> byParam = withParamBehind(text, editor.grammar, written.at(axis), value);
        if (byParam && value != pointOf(curve, drag.index)[axis]) {
            text = *byParam;
        } else if (!byParam && moves[axis]) {
            written.at(axis) = fmt::format("{}", value);
        }
    }
    editor.document.edit(withCurvePoint(text, curve.name, drag.index, written), EditKind::Drag);
}

void addPoint(const SettingEditor& editor, const Curve& curve, const GraphAxes& axes) {
    const glm::dvec2 place =
        axes.low + axes.change(glm::vec2(ImGui::GetMousePos()) - glm::vec2{axes.area.min.x, axes.area.max.y});
    const double x = roundWithin(place.x, axes.span().x) + 0.0;
    const auto next = std::ranges::find_if(curve.points, [x](const auto& point) { return point[0] >= x; });
    if (curve.points.size() < maxCurvePoints && (next == curve.points.end() || (*next)[0] > x)) {
        const WrittenPoint written{fmt::format("{}", x), fmt::format("{}", roundWithin(place.y, axes.span().y) + 0.0)};
        editor.document.edit(withNewCurvePoint(editor.document.text(), curve.name,
                                               static_cast<std::size_t>(next - curve.points.begin()), written));
    }
}

/// The point within reach of the pointer.
std::optional<std::size_t> pointedAt(const Curve& curve, const GraphAxes& axes) {
    std::optional<std::size_t> nearest;
    float least = px(11);
    for (std::size_t index = 0; index < curve.points.size(); ++index) {
        const float distance = glm::distance(axes.pixelOf(pointOf(curve, index)), glm::vec2(ImGui::GetMousePos()));
        nearest = distance < least ? index : nearest;
        least = std::min(least, distance);
    }
    return nearest;
}

void showCurve(const SettingEditor& editor, const Curve& curve) {
    const float width = ImGui::GetContentRegionAvail().x;
    invisibleButton(curve.name + " curve label", {width, px(18)});
    const Area heading = lastArea();
    tooltip(curve.help + (curve.help.empty() ? "" : "\n") +
            "Drag a point. A double click adds one, and a right click removes one.");
    gap(-4);
    invisibleButton(curve.name + " curve", {width, px(76)});
    const Area frame = lastArea();
    const bool dragged = ImGui::IsItemActive() && !ImGui::IsItemActivated() && curveDrag &&
                         curveDrag->curve == curve.name && curveDrag->index < curve.points.size();
    const GraphAxes axes = dragged ? curveDrag->axes : axesAround(curve, {frame.min + px(8, 6), frame.max - px(8, 6)});
    const std::optional<std::size_t> lit =
        dragged ? curveDrag->index : (ImGui::IsItemHovered() ? pointedAt(curve, axes) : std::nullopt);

    ImDrawList& list = *ImGui::GetWindowDrawList();
    list.AddRectFilled(frame.min, frame.max, ImGui::GetColorU32(theme::control), px(5));
    drawGraph(curve, axes);
    for (std::size_t index = 0; index < curve.points.size(); ++index) {
        const glm::vec2 pixel = axes.pixelOf(pointOf(curve, index));
        list.AddCircleFilled(pixel, px(index == lit ? 6 : 4), ImGui::GetColorU32(theme::text));
        Gui::current().controlAreas[fmt::format("{} point {}", curve.name, index + 1)] = {pixel - 2.0F, pixel + 2.0F};
    }
    drawText(curve.name, heading, theme::label);
    drawText(lit ? fmt::format("{:.4g} gives {:.4g}", curve.points[*lit][0], curve.points[*lit][1])
                 : fmt::format("{:.4g} to {:.4g}", curve.points.front()[0], curve.points.back()[0]),
             heading, theme::faint, Font::Small, 1);

    if (ImGui::IsItemActivated()) {
        curveDrag.reset();
        const std::vector<WrittenPoint> written = curvePoints(editor.document.text(), curve.name);
        if (lit && *lit < written.size()) {
            curveDrag = {curve.name, *lit, pointOf(curve, *lit), ImGui::GetMousePos(), axes, written[*lit]};
        } else if (ImGui::IsMouseDoubleClicked(ImGuiMouseButton_Left)) {
            addPoint(editor, curve, axes);
        }
    } else if (dragged && glm::vec2(ImGui::GetIO().MouseDelta) != glm::vec2{0}) {
        dragPoint(editor, curve, *curveDrag);
    } else if (lit && !dragged && curve.points.size() > 1 && ImGui::IsMouseClicked(ImGuiMouseButton_Right)) {
        editor.document.edit(withoutCurvePoint(editor.document.text(), curve.name, *lit));
    }
}

} // namespace

void showCurvesSection(const SettingEditor& editor) {
    for (const Curve& curve : editor.grammar.curves) {
        showCurve(editor, curve);
    }
}

} // namespace linden
