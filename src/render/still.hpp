#pragma once

#include "base/image.hpp"
#include "render/renderer.hpp"

#include <memory>

namespace linden {

inline constexpr int maxPictureSide = 16384;

/// A full-quality picture of any size, made a slice at a time so that a window can stay alive meanwhile.
class Still {
public:
    Still(Renderer& renderer, Shot shot);
    ~Still();
    Still(const Still&) = delete;
    Still& operator=(const Still&) = delete;

    /// Does a slice of the work. Throws std::runtime_error if OpenGL fails.
    void advance();
    [[nodiscard]] bool finished() const;
    /// From 0 to 1.
    [[nodiscard]] double progress() const;
    /// Call once, when finished.
    Image takeImage();

private:
    struct State;
    std::unique_ptr<State> state_;
};

Image renderStill(Renderer& renderer, const Shot& shot);

} // namespace linden
