#include "viewer/camera/viewpoints.hpp"
#include "viewer/panel/panel.hpp"
#include "viewer/panel/setting_rows.hpp"

namespace linden {
namespace {

void commandLine(Workbench& bench, std::initializer_list<std::string_view> names) {
    const float width = shareOfLine(static_cast<int>(names.size()));
    for (const std::string_view name : names) {
        commandButton(bench, name, width);
        ImGui::SameLine();
    }
    ImGui::NewLine();
}

void goToViewpoint(Workbench& bench, int number) {
    try {
        if (const std::optional<Camera> camera = readViewpoint(*bench.scene(), number)) {
            bench.director.steer().glideTo(*camera);
        }
    } catch (const ModelError& error) {
        bench.messages.complain(error.what());
    }
}

void viewpointsRow(Workbench& bench) {
    const Row row("Viewpoints", "Views that are saved with the model");
    const Settings& settings = bench.generator.grammar().settings;
    std::optional<int> vacant;
    for (int number = 1; number <= viewpointCount; ++number) {
        if (settings.find(viewpointKey(number)) == nullptr) {
            vacant = vacant.value_or(number);
            continue;
        }
        if (button(std::to_string(number), Emphasis::Plain, px(28))) {
            goToViewpoint(bench, number);
        }
        tooltip("Go there. A right click removes it.");
        if (ImGui::IsItemClicked(ImGuiMouseButton_Right)) {
            bench.unset(viewpointKey(number));
        }
        ImGui::SameLine(0, px(3));
    }
    if (!vacant) {
        ImGui::NewLine();
        return;
    }
    if (iconButton(Icon::Plus, "Save this view")) {
        bench.document.edit(withViewpoint(bench.document.text(), *vacant, bench.director.goal()));
    }
    tooltip("Save this view");
}

} // namespace

void showCameraSection(Workbench& bench) {
    commandLine(bench, {"front", "side", "top"});
    commandLine(bench, {"frame", "orthographic"});
    commandLine(bench, {"fly", "turntable"});
    if (bench.director.canRide()) {
        commandLine(bench, {"ride"});
    }
    Camera camera = bench.director.goal();
    if (const auto angle =
            Row("Lens", "The field of view, in degrees").slider(camera.fieldOfView, {10, 110, Row::Scale::Whole})) {
        camera.fieldOfView = allowedFieldOfView(*angle);
        bench.director.steer().jumpTo(camera);
    }
    viewpointsRow(bench);
}

} // namespace linden
