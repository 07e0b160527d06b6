// Keeps the program linkable while its layers are being written. Each block drops out once its source file exists.
#include "formats/png.hpp"
#include "render/headless_context.hpp"
#include "render/still.hpp"
#include "scene/framing.hpp"
#include "scene/presets.hpp"
#include "scene/scene_builder.hpp"
#include "viewer/viewer.hpp"

namespace linden {

[[noreturn]] void notBuilt(const std::string& layer) {
    throw std::runtime_error(layer + " is not part of this build yet");
}

// clang-format off
#ifndef HAS_viewer
void runViewer(const ViewerOptions&) { notBuilt("the viewer"); }
#endif
// clang-format on

} // namespace linden
