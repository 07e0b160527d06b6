#pragma once

#include "render/renderer.hpp"
#include "scene/growth_player.hpp"

#include <array>
#include <string_view>

namespace linden {

enum class PathMotion { Orbit, Fly, Wind, Growth };
inline constexpr std::array<std::string_view, 4> pathMotionNames{"orbit", "fly", "wind", "growth"};

/// The shots of a benchmark, at 60 frames to a second of the scene's time however long they take to draw.
class CameraPath {
public:
    CameraPath(std::shared_ptr<const Scene> scene, glm::ivec2 size, PathMotion motion, int frames);

    /// Frame 0 is the picture at rest that the path starts from, and `frames` is the last.
    [[nodiscard]] Shot shotAt(int frame) const;

private:
    Shot start_;
    PathMotion motion_;
    int frames_;
    Camera flightEnd_;
    /// For the growth of a scene that ages.
    std::shared_ptr<GrowthPlayer> player_;
};

} // namespace linden
