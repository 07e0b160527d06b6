// A scene's tubes and shapes on paper, as solids that can hide one another.
#pragma once

#include "formats/export/geometry/depth_image.hpp"
#include "formats/export/geometry/projection.hpp"
#include "formats/export/geometry/skeleton.hpp"
#include "scene/shape_mesh.hpp"

#include <map>

namespace linden {

/// A ball is a tube whose ends are the same.
struct PaperTube {
    DepthImage::Ball from;
    DepthImage::Ball to;
    glm::vec3 color{0};
    /// Its length in space, or 0 for a ball.
    double length = 0;
};

/// A leaf, a polygon or a shape from a file. Points have their nearness as z.
struct PaperSheet {
    std::vector<glm::dvec3> corners;
    std::vector<std::vector<glm::dvec3>> outlines;
    glm::vec3 color{0};
    /// The nearness that one unit on paper amounts to there.
    double zoom = 1;
};

class PaperScene {
public:
    /// It takes the job's progress to `until`.
    PaperScene(ExportJob& job, double until);

    /// Around what is drawn, and how long a millimetre is, at about the size that the drawing will have.
    glm::dvec2 low{HUGE_VAL};
    glm::dvec2 high{-HUGE_VAL};
    double millimetre = 0;

    /// Always in the same order. It takes a step of the job for each.
    void forEach(const std::function<void(const PaperTube&)>& onTube,
                 const std::function<void(const PaperSheet&)>& onSheet);
    /// About how many that is.
    [[nodiscard]] double count() const;

private:
    /// A specimen's stems and shapes, in the order in which distance drops them last.
    struct Ranked {
        /// With the longest way from each to a tip.
        std::vector<std::pair<float, std::uint32_t>> stems;
        std::vector<SkeletonShape> shapes;
        double meanShapeSize = 0;
    };
    /// How much of a planting is drawn.
    struct Tree {
        const Planting* planting;
        std::size_t stems = 0;
        std::size_t shapes = 0;
        double enlargement = 1;
        /// In the model's units.
        double tolerance = 0;
    };

    void measure();
    void chooseDetail(const Planting& planting);
    [[nodiscard]] glm::dvec3 inView(const glm::dvec3& point) const;
    [[nodiscard]] glm::dvec3 onPaper(const glm::dvec3& seen) const;
    [[nodiscard]] DepthImage::Ball ballAt(const glm::dvec3& seen, double radius) const;
    void visitStem(const Tree& tree, std::uint32_t stem, const std::function<void(const PaperTube&)>& onTube);
    /// False if it is not wholly in front of the eye.
    bool fillSheet(const Tree& tree, const SkeletonShape& placed);

    ExportJob& job_;
    Projection projection_;
    Skeletons skeletons_;
    std::map<std::uint32_t, Ranked> ranked_;
    std::vector<Tree> trees_;
    std::map<const Mesh*, std::vector<std::vector<glm::vec3>>> leafOutlines_;
    /// Of the tree that is being visited.
    const Planting* planting_ = nullptr;
    glm::dmat3 worldFromModel_{1};
    std::vector<CrossSection> sections_;
    PaperSheet sheet_;
};

} // namespace linden
