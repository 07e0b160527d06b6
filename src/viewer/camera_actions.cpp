#include "viewer/camera_actions.hpp"

#include "grammar/edit.hpp"
#include "scene/viewpoints.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace linden {
namespace {

/// Empty, with a notice, if the scene has none.
std::optional<FlyThrough> flyThroughOf(ViewerState& state) {
    try {
        if (savedViewpoints(state.scene()->grammar.settings).size() >= 2) {
            return FlyThrough(*state.scene());
        }
        state.messages.notify("A fly-through needs two saved views or more. Move the camera, and press K at each.");
    } catch (const ModelError& error) {
        state.messages.notifyError(error.what());
    }
    return std::nullopt;
}

} // namespace

void toggleFlying(ViewerState& state) {
    state.layout.flying = !state.layout.flying || state.rig.walking();
    state.rig.setWalking(false);
}

void toggleWalking(ViewerState& state) {
    state.rig.setWalking(!state.rig.walking());
    state.layout.flying = state.rig.walking();
}

void saveViewpoint(ViewerState& state) {
    const std::vector<int> saved = savedViewpoints(state.generator.grammar().settings);
    const int number = saved.empty() ? 1 : saved.back() + 1;
    if (number > viewpointCount) {
        state.messages.notify(fmt::format(
            "View {} is the last that a model can keep. A right click in the Camera section removes one.", number - 1));
        return;
    }
    state.document.edit(withViewpoint(state.document.text(), number, state.rig.goal()));
    state.messages.notify(
        fmt::format("View {} is saved{}", number,
                    saved.empty() ? ". Add another, and P flies through them." : " · P flies through"));
}

void toggleFlyThrough(ViewerState& state) {
    state.layout.flying = false;
    state.rig.setFlyThrough(state.rig.flyingThrough() ? std::nullopt : flyThroughOf(state));
}

void filmFlyThrough(ViewerState& state) {
    if (const std::optional<FlyThrough> flight = flyThroughOf(state)) {
        ExportChoices& choices = state.exportChoices;
        if (!exportTargets()[choices.target].isMovie) {
            choices.target = std::ranges::find_if(exportTargets(), &ExportTarget::isMovie) - exportTargets().begin();
        }
        choices.movie.frames = static_cast<int>(flight->seconds() * choices.movie.framesPerSecond);
        choices.movie.motion.turntable = false;
        choices.movie.motion.path = true;
        choices.movie.motion.wind |= state.playback.windy;
        choices.dialogOpen = true;
    }
}

void focusLensOn(ViewerState& state, const glm::dvec3& point) {
    std::string text = withFocus(state.document.text(), state.rig.goal(), point);
    const Scene& scene = *state.scene();
    if (scene.grammar.settings.number("lens aperture", scene.stats.iterations).value_or(0) == 0) {
        text = withSetting(text, "lens aperture", "0.4");
    }
    state.document.edit(std::move(text));
}

} // namespace linden
