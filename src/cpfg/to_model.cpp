#include "cpfg/to_model.hpp"

#include "cpfg/sheets.hpp"
#include "model/clusters.hpp"

#include <fmt/core.h>

namespace linden::cpfg {
namespace {

/// The size of the picture that a width in pixels is taken to be meant for.
constexpr double nominalPixels = 400;
/// A drawing no deeper than this share of its size is planar.
constexpr double planarDepth = 1e-4;
/// Linden's tubes have round ends and cpfg's flat ones. That shows in a line which is wider than both of these, as
/// shares of its own length and of the model, so such a line becomes a mesh.
constexpr float stoutForLength = 0.1F;
constexpr float stoutForModel = 0.025F;
constexpr double largestExtent = 1e16;

/// The rotation that takes +Y to the heading, and keeps +Z as near to +Z as it can.
glm::quat rotationAlong(const glm::dvec3& heading) {
    const glm::dvec3 right =
        glm::normalize(glm::cross(heading, std::abs(heading.z) < 0.99 ? glm::dvec3{0, 0, 1} : glm::dvec3{0, 1, 0}));
    return glm::quat_cast(glm::mat3(right, heading, glm::cross(right, heading)));
}

class ModelMaker {
public:
    ModelMaker(CpfgJob& job, const CpfgDrawing& drawing, const ViewFile& view, const ColorTable& table)
        : job_(job), drawing_(drawing), view_(view), table_(table) {}

    ModelOfDrawing run() && {
        measure();
        part_.joints.push_back(Joint{{0, 0, 0}, 0, 0, 0, 0, JointKind::Move, noJoint});
        Count count;
        for (const Mark& mark : drawing_.marks) {
            job_.spend(4);
            made_.before.push_back(count);
            const std::uint32_t anchor = mark.anchor == noMark ? 0 : jointOfMark_[mark.anchor];
            jointOfMark_.push_back(mark.kind == MarkKind::Line ? addLine(mark, anchor) : anchor);
            if (mark.kind != MarkKind::Line) {
                addShape(mark, anchor);
            }
            count.segments += part_.shapes.size() == count.shapes ? 1 : 0;
            count.shapes = part_.shapes.size();
        }
        made_.before.push_back(count);
        model_.stats = drawing_.stats;
        model_.setsColors = true;
        model_.parts.push_back(std::move(part_));
        buildClusters(model_, job_.request().threads, job_.request().stop);
        return std::move(made_);
    }

private:
    struct MeshInModel {
        MeshId mesh = 0;
        /// What its points were divided by.
        float radius = 0;
    };

    /// Finds the extent, and whether the model is a flat figure.
    void measure() {
        Box box{glm::dvec3{HUGE_VAL}, glm::dvec3{-HUGE_VAL}};
        double depth = 0;
        std::vector<float> widths;
        bool solid = false;
        bool textured = false;
        const auto add = [&](const glm::dvec3& point, const glm::dvec3& radius = glm::dvec3{0}) {
            if (!(glm::length(point) + glm::length(radius) < largestExtent)) {
                job_.fail({}, fmt::format("this model is more than {:g} units across, too large to draw; look for a "
                                          "width or a scale that grows without end",
                                          largestExtent));
            }
            box = {glm::min(box.min, point - radius), glm::max(box.max, point + radius)};
            depth = std::max(depth, std::abs(point.z));
        };
        for (const Mark& mark : drawing_.marks) {
            if (mark.kind == MarkKind::Sheet) {
                const std::vector<glm::vec3>& points = drawing_.sheets[mark.sheet].points;
                const glm::mat3 axes = glm::mat3_cast(mark.rotation) * mark.size;
                job_.spend(points.size() / 4);
                std::ranges::for_each(points, [&](const glm::vec3& point) { add(mark.position + axes * point); });
                solid |= mark.piece != nullptr;
                textured |= mark.texture != 0;
            } else if (mark.kind == MarkKind::Sphere) {
                add(mark.position, glm::dvec3{mark.size / 2});
                solid = true;
            } else {
                // How far the rim of its end reaches along each axis, in widths.
                const glm::dvec3 chord = glm::dvec3(mark.end) - glm::dvec3(mark.position);
                const glm::dvec3 across = 1.0 - chord * chord / std::max(glm::dot(chord, chord), 1e-200);
                const glm::dvec3 rim = glm::sqrt(glm::abs(across)) * (view_.lineStyle != LineStyle::Pixels ? 0.5 : 0);
                add(mark.position, rim * double{mark.size});
                add(mark.end, rim * double{mark.endWidth});
                widths.push_back(mark.size);
                solid |= view_.lineStyle == LineStyle::Cylinder;
                model_.branches |= mark.depth > 0;
            }
        }
        if (drawing_.marks.empty()) {
            return;
        }
        model_.flat = depth <= planarDepth * longestSide(box) && !(solid && view_.lit) && !textured;
        box.min.z = model_.flat ? 0 : box.min.z;
        box.max.z = model_.flat ? 0 : box.max.z;
        model_.extent = box;
        if (!widths.empty()) {
            // The ground lies half of this below the model, so one broad base must not decide it.
            const auto lowerQuartile = widths.begin() + std::ssize(widths) / 4;
            std::ranges::nth_element(widths, lowerQuartile);
            model_.width = widthOf(*lowerQuartile);
        }
    }

    [[nodiscard]] float widthOf(float given) const {
        constexpr float widestInPixels = 50;
        return view_.lineStyle == LineStyle::Pixels
                   ? static_cast<float>((given > 1 ? std::min(given, widestInPixels) : 1) * model_.size() /
                                        nominalPixels)
                   : given;
    }

    [[nodiscard]] glm::vec3 placed(const glm::vec3& point) const {
        return {point.x, point.y, model_.flat ? 0 : point.z};
    }

    [[nodiscard]] Color colorOf(const Mark& mark) const {
        if (table_.materials || !view_.lit) {
            return view_.lit ? table_.litAt(mark.laterColor, view_.ambientLight) : table_.at(mark.laterColor);
        }
        if (mark.piece == nullptr) {
            return table_.at(mark.color);
        }
        // A colour map holds ramps of 64, in which cpfg finds the shade of a surface. This is that of one well lit.
        constexpr int ramp = 64;
        constexpr double wellLit = 0.85;
        const int index = std::max(mark.piece->color != 0 ? mark.piece->color : mark.color, 0);
        const double diffuse = mark.piece->diffuse != 0 ? mark.piece->diffuse : view_.surfaceDiffuse;
        const int shade = toInt(index % ramp * (view_.surfaceAmbient + diffuse * wellLit));
        return table_.at(index - index % ramp + std::clamp(shade, 0, ramp - 1));
    }

    /// With no file of colours, each of the turtle's indices takes the next of Linden's own.
    float paletteIndexOf(const Mark& mark) {
        const Color color = colorOf(mark);
        const int key = table_.colors.empty() ? mark.color : color.red << 16 | color.green << 8 | color.blue;
        const auto [entry, isNew] = paletteIndices_.try_emplace(key, static_cast<float>(made_.colors.size()));
        if (isNew) {
            made_.colors.push_back(color);
        }
        return entry->second;
    }

    std::uint32_t addJoint(const Joint& joint) {
        model_.reach = std::max<double>(model_.reach, joint.reach);
        part_.joints.push_back(joint);
        endWidths_.resize(part_.joints.size());
        return static_cast<std::uint32_t>(part_.joints.size() - 1);
    }

    /// Returns the joint at its end.
    std::uint32_t addLine(const Mark& mark, std::uint32_t parent) {
        const glm::vec3 start = placed(mark.position);
        const glm::dvec3 chord = glm::dvec3(placed(mark.end)) - glm::dvec3(start);
        const auto length = static_cast<float>(glm::length(chord));
        const glm::vec2 widths{widthOf(mark.size), widthOf(mark.endWidth)};
        const float widest = std::max(widths.x, widths.y);
        const float color = paletteIndexOf(mark);
        Joint tip{placed(mark.end), mark.reach + length, widths.x, color, parent, JointKind::Segment, noJoint};

        const bool textured = mark.texture != 0 && view_.lineStyle == LineStyle::Cylinder && !model_.flat;
        const bool stout = view_.lineStyle != LineStyle::Pixels && widest > stoutForLength * length &&
                           widest > stoutForModel * model_.size();
        if ((textured || stout) && length > 1e-6F * widest) {
            const auto advance = static_cast<float>(textureAdvance(view_, mark.texture, mark.size, length));
            const SheetMesh mesh =
                frustumMesh(widths / length, model_.flat, glm::vec2{0, advance} + mark.textureRepeats);
            const MeshInModel made = addMesh(mesh, mark, textured ? mark.texture : 0);
            part_.shapes.push_back({start, length * made.radius, rotationAlong(glm::normalize(chord)), mark.reach,
                                    color, parent, made.mesh});
            tip.kind = JointKind::Move;
            return addJoint(tip);
        }
        if (start != part_.joints[parent].position) {
            tip.parent = addJoint(Joint{start, mark.reach, widths.x, color, parent, JointKind::Move, noJoint});
        }
        const std::uint32_t joint = addJoint(tip);
        endWidths_[joint] = widths.y;
        if (Joint& base = part_.joints[tip.parent]; base.next == noJoint && endWidths_[tip.parent] == widths.x) {
            base.next = joint;
        }
        // A tube ends as wide as what carries it on.
        if (widths.y != widths.x) {
            const std::uint32_t stub =
                addJoint(Joint{tip.position, tip.reach, widths.y, color, joint, JointKind::Stub, noJoint});
            part_.joints[joint].next = stub;
        }
        return joint;
    }

    void addShape(const Mark& mark, std::uint32_t joint) {
        MeshInModel made{findShape("sphere").value(), 1};
        if (mark.kind == MarkKind::Sheet || model_.flat) {
            const bool sheet = mark.kind == MarkKind::Sheet;
            const int texture = sheet ? mark.texture : 0;
            const auto [entry, isNew] =
                meshes_.try_emplace({sheet ? mark.sheet : noMark, texture, texture != 0 ? paletteIndexOf(mark) : 0});
            if (isNew) {
                entry->second =
                    sheet ? addMesh(drawing_.sheets[mark.sheet], mark, texture) : addMesh(discMesh(0), mark, 0);
            }
            made = entry->second;
        }
        model_.reach = std::max<double>(model_.reach, mark.reach);
        part_.shapes.push_back({placed(mark.position), mark.size * made.radius, mark.rotation, mark.reach,
                                paletteIndexOf(mark), joint, made.mesh});
    }

    /// What is curved or textured needs an OwnShape, and the rest is a polygon.
    MeshInModel addMesh(const SheetMesh& sheet, const Mark& mark, int texture) {
        job_.keep(sheet.bytes() + sizeof(OwnShape));
        job_.spend(20 * sheet.points.size());
        const double radius = radiusOf(sheet);
        PolygonMesh polygon = polygonOf(sheet, radius, job_.request().stop);
        if (model_.flat || (sheet.normals.empty() && texture == 0) || polygon.triangles.empty()) {
            model_.polygons.push_back(std::move(polygon));
            return {firstPolygonMesh + static_cast<MeshId>(model_.polygons.size() - 1), static_cast<float>(radius)};
        }
        const TextureLine* line = texture != 0 ? &view_.textures[texture - 1] : nullptr;
        const bool white = line == nullptr || line->decal || table_.colors.empty();
        model_.ownShapes.push_back(ownShapeFrom(std::move(polygon), sheet, line != nullptr ? line->image : nullptr,
                                                white ? hexColor(0xffffff) : colorOf(mark)));
        return {ownMesh(static_cast<std::uint32_t>(model_.ownShapes.size() - 1), FoliageClass::None),
                static_cast<float>(radius)};
    }

    CpfgJob& job_;
    const CpfgDrawing& drawing_;
    const ViewFile& view_;
    const ColorTable& table_;
    ModelOfDrawing made_;
    Model& model_ = made_.model;
    Part part_;
    std::vector<std::uint32_t> jointOfMark_;
    /// By joint.
    std::vector<float> endWidths_;
    std::map<int, float> paletteIndices_;
    /// By sheet, texture and, under a texture, colour.
    std::map<std::tuple<std::uint32_t, int, float>, MeshInModel> meshes_;
};

} // namespace

ModelOfDrawing toModel(CpfgJob& job, const CpfgDrawing& drawing, const ViewFile& view, const ColorTable& table) {
    return ModelMaker(job, drawing, view, table).run();
}

} // namespace linden::cpfg
