#include "scene/viewpoints.hpp"
#include "viewer/panel/sections.hpp"

namespace linden {
namespace {

void buttonRow(Commands commands, std::initializer_list<std::string_view> names) {
    const float width = columnWidth(static_cast<int>(names.size()));
    for (const std::string_view name : names) {
        commandButton(commands, name, width);
        ImGui::SameLine();
    }
    ImGui::NewLine();
}

/// Throws ModelError for a viewpoint whose numbers cannot be evaluated.
void viewpointsRow(const SettingEditor& editor, const Scene& scene, CameraRig& rig, Commands commands) {
    const Row row("Viewpoints", "Views that are saved with the model. A fly-through takes them in order.");
    const float left = ImGui::GetCursorPosX();
    std::optional<int> chosen;
    for (const int number : savedViewpoints(editor.grammar.settings)) {
        if (button(std::to_string(number), Emphasis::Plain, px(28))) {
            chosen = number;
        }
        tooltip("Go there. A right click removes it.");
        if (ImGui::IsItemClicked(ImGuiMouseButton_Right)) {
            editor.document.unset(viewpointKey(number));
        }
        ImGui::SameLine(0, px(3));
        if (ImGui::GetContentRegionAvail().x < px(28)) {
            ImGui::NewLine();
            ImGui::SetCursorPosX(left);
        }
    }
    commandIcon(commands, "save-view", Icon::Plus);
    if (const std::optional<Camera> camera = chosen ? readViewpoint(scene, *chosen) : std::nullopt) {
        rig.takeControl().easeTo(*camera);
    }
}

} // namespace

void showCameraSection(const SettingEditor& editor, const Scene& scene, CameraRig& rig, Commands commands,
                       Messages& messages) {
    buttonRow(commands, {"front", "side", "top"});
    buttonRow(commands, {"frame", "orthographic"});
    buttonRow(commands, {"fly", "walk", "turntable"});
    if (rig.canRide()) {
        buttonRow(commands, {"ride"});
    }
    Camera camera = rig.goal();
    if (const auto angle =
            Row("Lens", "The field of view, in degrees").slider(camera.fieldOfView, {10, 110, Row::Scale::Whole})) {
        camera.fieldOfView = allowedFieldOfView(*angle);
        rig.takeControl().jumpTo(camera);
    }
    if (!scene.fractal && !scene.drawnInLines() && !camera.orthographic) {
        numberRow(editor,
                  {"lens aperture", "Aperture", "Depth of field: blurs what is nearer or farther than the focus"}, 0);
        buttonRow(commands, {"focus"});
    }
    try {
        viewpointsRow(editor, scene, rig, commands);
    } catch (const ModelError& error) {
        messages.notifyError(error.what());
    }
    buttonRow(commands, {"fly-through", "film"});
}

} // namespace linden
