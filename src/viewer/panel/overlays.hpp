// Cards that float over the picture.
#pragma once

#include "viewer/camera/camera_rig.hpp"
#include "viewer/common/command.hpp"
#include "viewer/common/layout.hpp"
#include "viewer/ui/gui.hpp"
#include "viewer/work/pick_worker.hpp"
#include "viewer/work/render_worker.hpp"

namespace linden {

/// From the top down: an error in the text, slow work, what was picked, and the camera's mode.
void showStatusCards(Area area, Layout& layout, const Generator& generator, const PickWorker& picker,
                     const CameraRig& rig, Commands commands);
/// From the bottom up: progress, and notices.
void showNoticeCards(Area area, RenderWorker& pictures, RenderWorker& exports, Messages& messages);
/// Takes a bar from the foot of the area, so that it hides nothing. Returns which of its buttons was clicked.
std::optional<std::size_t> showHintBar(Area& area, std::string_view text, const std::vector<std::string_view>& buttons);

} // namespace linden
