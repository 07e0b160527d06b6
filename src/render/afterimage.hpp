#pragma once

#include "render/painter.hpp"

#include <array>

namespace linden {

/// Steadies moving frames: each is blended with those before it, moved to where their points now lie. Small things stop
/// sparkling, and a change of detail fades in where it would have popped.
class Afterimage {
public:
    explicit Afterimage(Shaders& shaders) : shaders_(shaders) {}

    /// Blends in a frame of `shot`.
    void add(const Shot& shot, const Film& film, const SurfaceMaps& maps);
    /// Takes a better picture of the latest shot as the past of the next.
    void replaceWith(const Film& film);
    void forget() { lens_.reset(); }

    /// Draws into the current viewport, which has this corner and size.
    void show(glm::ivec2 corner, glm::ivec2 size) const;

    [[nodiscard]] bool blank() const { return !lens_; }

private:
    Shaders& shaders_;
    /// The latest comes first.
    std::array<Target, 2> pictures_{Target{{GL_RGBA8}}, Target{{GL_RGBA8}}};
    std::optional<Lens> lens_;
    std::weak_ptr<const Scene> scene_;
    double time_ = 0;
};

} // namespace linden
