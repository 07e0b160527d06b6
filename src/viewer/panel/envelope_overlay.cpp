#include "viewer/panel/envelope_overlay.hpp"

#include "base/degrees.hpp"
#include "viewer/common/round_numbers.hpp"
#include "viewer/ui/widgets.hpp"

#include <glm/common.hpp>
#include <glm/geometric.hpp>

#include <utility>

namespace linden {
namespace {

using Wire = std::array<glm::dvec3, 2>;

constexpr double envelopeLingerSeconds = 1.5;
/// Dear ImGui's indices take 16 bits.
constexpr std::size_t mostWires = 3000;

/// Parallels and meridians of a solid of revolution. A box is one with four sides.
std::vector<Wire> wiresOfSolid(EnvelopeShape shape) {
    const bool box = shape == EnvelopeShape::Box;
    const bool sphere = shape == EnvelopeShape::Sphere;
    const int sides = box ? 4 : 48;
    const int rings = sphere ? 24 : 4;
    const auto pointAt = [&](int side, int ring) {
        const SinCos around = sinCosDegrees(45 + 360.0 * side / sides);
        const SinCos up = sinCosDegrees(180.0 * ring / rings);
        const double y = sphere ? (1 - up.cos) / 2 : static_cast<double>(ring) / rings;
        const double radius = sphere ? up.sin : (shape == EnvelopeShape::Cone ? 1 - y : (box ? std::sqrt(2.0) : 1));
        return glm::dvec3{radius * around.cos, y, radius * around.sin};
    };
    std::vector<Wire> wires;
    for (int side = 0; side < sides; ++side) {
        for (int ring = 0; ring <= rings; ++ring) {
            if (!sphere || ring % 4 == 0) {
                wires.push_back({pointAt(side, ring), pointAt(side + 1, ring)});
            }
            if (ring < rings && (box || side % 4 == 0)) {
                wires.push_back({pointAt(side, ring), pointAt(side, ring + 1)});
            }
        }
    }
    return wires;
}

/// Sections by level and upright planes, which show a mesh's form however many triangles it has.
std::vector<Wire> wiresOfMesh(const TriangleCorners& mesh) {
    std::vector<glm::dvec3> corners;
    glm::dvec3 low{HUGE_VAL};
    glm::dvec3 high{-HUGE_VAL};
    for (const auto& [x, y, z] : mesh) {
        low = glm::min(low, corners.emplace_back(x, y, z));
        high = glm::max(high, corners.back());
    }
    const double radius = std::max(high.x - low.x, high.z - low.z) / 2;
    for (glm::dvec3& corner : corners) {
        corner = (corner - glm::dvec3{(low.x + high.x) / 2, low.y, (low.z + high.z) / 2}) /
                 glm::dvec3{radius, high.y - low.y, radius};
    }
    std::vector<Wire> wires;
    const auto section = [&](const glm::dvec3& normal, double offset) {
        for (std::size_t first = 0; first + 2 < corners.size(); first += 3) {
            Wire wire{};
            std::size_t found = 0;
            for (std::size_t edge = 0; edge < 3; ++edge) {
                const glm::dvec3& from = corners[first + edge];
                const glm::dvec3& to = corners[first + (edge + 1) % 3];
                const glm::dvec2 sides{glm::dot(from, normal) - offset, glm::dot(to, normal) - offset};
                if ((sides.x < 0) != (sides.y < 0)) {
                    wire.at(found++) = glm::mix(from, to, sides.x / (sides.x - sides.y));
                }
            }
            if (found == 2) {
                wires.push_back(wire);
            }
        }
    };
    for (int level = 0; level <= 8; ++level) {
        section({0, 1, 0}, std::clamp(level / 8.0, 0.002, 0.998));
    }
    for (int plane = 0; plane < 4; ++plane) {
        const SinCos around = sinCosDegrees(45.0 * plane);
        section({around.cos, 0, around.sin}, 1e-6);
    }
    const std::size_t stride = wires.size() / mostWires + 1;
    for (std::size_t index = 0; index * stride < wires.size(); ++index) {
        wires[index] = wires[index * stride];
    }
    wires.resize((wires.size() + stride - 1) / stride);
    return wires;
}

/// From the world to the window's pixels.
class ScreenProjection {
public:
    ScreenProjection(const Camera& camera, Area picture)
        : camera_(camera), axes_(camera.worldFromView()), eye_(camera.eye()), centre_(picture.centre()),
          scale_(picture.size().y / 2 / camera.halfHeight()) {}

    /// Empty behind the eye.
    [[nodiscard]] std::optional<glm::dvec2> of(const glm::dvec3& point) const {
        const glm::dvec3 seen = (point - eye_) * axes_;
        const double depth = camera_.orthographic ? 1 : -seen.z / camera_.distance;
        return depth > 1e-3 ? std::optional(centre_ + glm::dvec2{seen.x, -seen.y} * (scale_ / depth)) : std::nullopt;
    }

private:
    Camera camera_;
    glm::dmat3 axes_;
    glm::dvec3 eye_;
    glm::dvec2 centre_;
    double scale_;
};

void drawWires(std::span<const Wire> wires, const PlacedEnvelope& envelope, const Camera& camera, Area picture) {
    const ScreenProjection screen(camera, picture);
    const double radius = envelope.size(EnvelopeSize::Width) / 2;
    const glm::dvec3 scale{radius, envelope.size(EnvelopeSize::Height), radius};
    const glm::dvec3 back = camera.worldFromView()[2];
    ImDrawList& list = *ImGui::GetWindowDrawList();
    // The dark pass keeps the lines readable against the sky. The far side is fainter.
    for (const bool dark : {true, false}) {
        for (const auto& [start, end] : wires) {
            const auto from = screen.of(envelope.foot + start * scale);
            const auto to = screen.of(envelope.foot + end * scale);
            const bool near = glm::dot(start + end, glm::dvec3{back.x, 0, back.z}) >= 0;
            if (from && to && (near || !dark)) {
                list.AddLine(glm::vec2(*from), glm::vec2(*to),
                             dark ? packColor(0x000000, 70) : packColor(0xffffff, near ? 220 : 80), px(dark ? 3 : 1));
            }
        }
    }
}

struct EnvelopeHandle {
    EnvelopeSize which;
    const char* name;
    glm::dvec3 place;
    /// How it moves for one unit more of its size.
    glm::dvec3 way;
};

std::array<EnvelopeHandle, 3> handlesOf(const PlacedEnvelope& envelope, const Camera& camera) {
    const glm::dvec3 up{0, 1, 0};
    const glm::dvec3 right = camera.worldFromView()[0];
    // On a box it stands in the middle of a face.
    const glm::dvec3 face = std::abs(right.x) > std::abs(right.z) ? glm::dvec3{glm::sign(right.x), 0, 0}
                                                                  : glm::dvec3{0, 0, glm::sign(right.z)};
    const glm::dvec3 side = (envelope.shape == EnvelopeShape::Box ? face : right) / 2.0;
    const glm::dvec3 rise = up * envelope.size(EnvelopeSize::Height);
    const glm::dvec3 widest = envelope.foot + rise * (envelope.shape == EnvelopeShape::Cone ? 0 : 0.5);
    return {{{EnvelopeSize::Width, "envelope width", widest + side * envelope.size(EnvelopeSize::Width), side},
             {EnvelopeSize::Height, "envelope height", envelope.foot + rise, up},
             {EnvelopeSize::Base, "envelope base", envelope.foot, up}}};
}

} // namespace

void EnvelopeOverlay::follow(const std::optional<PlacedEnvelope>& envelope, const DocumentOrigin* origin,
                             bool growing) {
    const bool sameModel = std::exchange(origin_, origin) == origin;
    if (!sameModel) {
        shownUntil_ = 0;
    } else if (envelope != envelope_ || (growing && Window::now() < shownUntil_)) {
        shownUntil_ = Window::now() + envelopeLingerSeconds;
    }
    if (!envelope || !envelope_ || envelope->shape != envelope_->shape || envelope->mesh != envelope_->mesh) {
        wires_.clear();
    }
    envelope_ = envelope;
}

void EnvelopeOverlay::show(Document& document, const Grammar& grammar, const Camera& camera, Area picture,
                           bool handles) {
    drag_ = ImGui::IsMouseDown(ImGuiMouseButton_Left) ? drag_ : std::nullopt;
    if (!envelope_ || (!handles && Window::now() >= shownUntil_)) {
        return;
    }
    if (wires_.empty()) {
        wires_ = envelope_->mesh ? wiresOfMesh(*envelope_->mesh) : wiresOfSolid(envelope_->shape);
    }
    drawWires(wires_, *envelope_, camera, picture);
    Gui::current().controlAreas["envelope wires"] = picture;
    if (!handles) {
        return;
    }
    const ScreenProjection screen(camera, picture);
    const double span = std::max(envelope_->size(EnvelopeSize::Width), envelope_->size(EnvelopeSize::Height));
    const float radius = px(7);
    for (const EnvelopeHandle& handle : handlesOf(*envelope_, camera)) {
        const auto place = screen.of(handle.place);
        const auto beside = screen.of(handle.place + handle.way * (span / 100));
        if (!place || !beside) {
            continue;
        }
        // One that would be out of the picture waits at its edge.
        const glm::vec2 centre =
            glm::max(glm::min(glm::vec2(*place), picture.max - 2 * radius), picture.min + 2 * radius);
        ImGui::SetCursorScreenPos(centre - 1.5F * radius);
        invisibleButton(handle.name, glm::vec2(3 * radius));
        const glm::vec2 pointer = ImGui::GetMousePos();
        if (ImGui::IsItemActivated()) {
            drag_ = {handle.which, pointer, (*beside - *place) / (span / 100), *envelope_};
        }
        const bool lit = ImGui::IsItemHovered() || ImGui::IsItemActive();
        if (lit) {
            ImGui::SetMouseCursor(handle.way.y > 0 ? ImGuiMouseCursor_ResizeNS : ImGuiMouseCursor_ResizeEW);
        }
        ImGui::GetWindowDrawList()->AddCircleFilled(centre, radius + px(2), packColor(0x000000, 150));
        ImGui::GetWindowDrawList()->AddCircleFilled(centre, radius, lit ? packColor(0xffffff) : theme::accent);
    }
    if (drag_ && glm::vec2(ImGui::GetIO().MouseDelta) != glm::vec2{0} &&
        glm::vec2(ImGui::GetMousePos()) != drag_->pointer) {
        const double scale = std::max(drag_->start.size(EnvelopeSize::Width), drag_->start.size(EnvelopeSize::Height));
        // Seen end-on, a handle hardly moves on the screen, and the least move would fling it.
        const double leastPixels = px(20) / scale;
        const double square = std::max(glm::dot(drag_->pixelsPerUnit, drag_->pixelsPerUnit), leastPixels * leastPixels);
        const glm::dvec2 moved = glm::vec2(ImGui::GetMousePos()) - drag_->pointer;
        const double value = drag_->start.size(drag_->which) + glm::dot(moved, drag_->pixelsPerUnit) / square;
        const double least = drag_->which == EnvelopeSize::Base ? -HUGE_VAL : scale / 20;
        setEnvelopeSize(document, grammar, *envelope_, drag_->which, roundWithin(std::max(value, least), scale));
    }
}

} // namespace linden
