#include "render/renderer.hpp"

#include "render/toolkit.hpp"

namespace linden {

Renderer::Renderer() : toolkit_(std::make_unique<Toolkit>()) {}

Renderer::~Renderer() = default;

} // namespace linden
