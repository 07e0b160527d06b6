// What is nearest at each point of a drawing, for hidden-line removal.
#pragma once

#include <glm/vec2.hpp>
#include <glm/vec3.hpp>

#include <cstdint>
#include <functional>
#include <vector>

namespace linden {

/// Points are on paper, with z for their nearness. Things are told apart by a number.
class DepthImage {
public:
    /// A ball, or one end of a tube.
    struct Ball {
        glm::dvec3 centre{0};
        double radius = 0;
        /// By how much its front is nearer than its centre.
        double bulge = 0;
    };

    DepthImage(glm::dvec2 low, glm::dvec2 high, double pixel);

    [[nodiscard]] double pixel() const { return pixel_; }

    void addTriangle(const glm::dvec3& a, const glm::dvec3& b, const glm::dvec3& c, std::uint32_t thing);
    /// With round ends.
    void addTube(const Ball& from, const Ball& to, std::uint32_t thing);

    /// Whether the point is in the image, and nothing but `thing` is nearer there.
    [[nodiscard]] bool shows(const glm::dvec3& point, std::uint32_t thing) const;
    /// Calls `visit` with the fractions at which each stretch of the line that shows begins and ends.
    void forEachStretch(const glm::dvec3& from, const glm::dvec3& to, std::uint32_t thing,
                        const std::function<void(double, double)>& visit) const;

private:
    struct Pixel {
        float nearness;
        std::uint32_t thing;
    };

    [[nodiscard]] glm::dvec2 inPixels(const glm::dvec3& point) const { return (glm::dvec2(point) - low_) / pixel_; }
    void cover(int x, int y, double nearness, std::uint32_t thing);

    glm::dvec2 low_;
    double pixel_;
    glm::ivec2 size_;
    std::vector<Pixel> pixels_;
};

} // namespace linden
