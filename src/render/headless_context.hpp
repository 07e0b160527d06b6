#pragma once

namespace linden {

/// An OpenGL 3.3 core context through EGL, current while it lives, that needs no display.
class HeadlessContext {
public:
    /// Throws std::runtime_error with the cause and the remedy.
    HeadlessContext();
    ~HeadlessContext();
    HeadlessContext(const HeadlessContext&) = delete;
    HeadlessContext& operator=(const HeadlessContext&) = delete;

private:
    void* display_ = nullptr;
    void* context_ = nullptr;
};

} // namespace linden
