#include "viewer/navigation.hpp"

#include "render/view/view.hpp"
#include "viewer/camera_actions.hpp"
#include "viewer/file_actions.hpp"
#include "viewer/ui/widgets.hpp"

#include <glm/common.hpp>

#include <algorithm>

namespace linden {

void Navigation::look(Area picture) {
    const Gui& gui = Gui::current();
    if (const auto* move = gui.event<PointerMoved>()) {
        state_.rig.takeControl().look((move->position - lastLook_.value_or(move->position)) / picture.size().y);
        lastLook_ = move->position;
    } else if (const auto* wheel = gui.event<WheelTurned>()) {
        state_.rig.takeControl().changeSpeed(wheel->notches.y);
    }
}

void Navigation::focusLensAt(glm::vec2 place) {
    const Shot shot = state_.shot();
    std::optional<glm::dvec3> point = viewport_.pointAt(glm::ivec2(place));
    const glm::dvec3 eye = shot.camera.eye();
    const glm::dvec2 pixel{place.x, static_cast<float>(shot.size.y) - place.y};
    const glm::dvec3 ray = cameraView(shot.camera, shot.size, {{0, 0}, shot.size}).worldPointAt(pixel, 1) - eye;
    if (const std::optional<double> hit = shot.scene->ground.hit(eye, ray); !point && hit > 0) {
        point = eye + ray * *hit;
    }
    if (point) {
        state_.layout.choosingFocus = false;
        focusLensOn(state_, *point);
    } else {
        state_.messages.notify("There is nothing there to focus on");
    }
}

void Navigation::pickOnClick(glm::vec2 place) {
    const ImGuiIO& io = ImGui::GetIO();
    constexpr int left = ImGuiMouseButton_Left;
    // Twigs are thinner than a click is precise, so picking has a radius.
    const float radius = px(5);
    if (ImGui::IsMouseDoubleClicked(left)) {
        state_.picker.cancel();
    } else if (ImGui::IsItemDeactivated() && ImGui::IsMouseReleased(left) && io.MouseClickedLastCount[left] == 1 &&
               io.MouseDragMaxDistanceSqr[left] < radius * radius) {
        if (state_.layout.choosingFocus) {
            focusLensAt(place);
        } else if (!state_.showsGrownModels()) {
            return;
        } else if (!state_.scene()->fractal) {
            state_.picker.pick(state_.generator.grown(), state_.shot(), glm::floor(place) + 0.5F, radius,
                               io.MouseDoubleClickTime - io.MouseDownDurationPrev[left]);
        } else if (const auto point = viewport_.pointAt(glm::ivec2(place))) {
            openModelAt(state_, *point);
        }
    }
}

void Navigation::handlePointer(Area picture) {
    if (state_.layout.flying) {
        look(picture);
        return;
    }
    lastLook_.reset();
    ImGui::SetCursorScreenPos(picture.min);
    ImGui::InvisibleButton("picture", picture.size(),
                           ImGuiButtonFlags_MouseButtonLeft | ImGuiButtonFlags_MouseButtonRight |
                               ImGuiButtonFlags_MouseButtonMiddle);
    nameControl("picture");
    if (state_.scene() == nullptr) {
        return;
    }
    const ImGuiIO& io = ImGui::GetIO();
    const glm::dvec2 drag = glm::vec2(io.MouseDelta) / picture.size().y;
    if (ImGui::IsItemActive() && drag != glm::dvec2{0}) {
        if (io.KeyShift || !state_.rig.canOrbit() || ImGui::IsMouseDown(ImGuiMouseButton_Right)) {
            state_.rig.takeControl().pan(drag);
        } else {
            state_.rig.takeControl().orbit(drag);
        }
    }
    if (!ImGui::IsItemHovered()) {
        return;
    }
    const glm::vec2 pointer = io.MousePos;
    pickOnClick(pointer - picture.min);
    const auto surface = [&] { return viewport_.pointAt(glm::ivec2(pointer - picture.min)); };
    if (io.MouseWheel != 0) {
        state_.rig.takeControl().zoom(io.MouseWheel, (pointer - picture.centre()) / picture.size().y, surface());
    }
    if (const auto point = ImGui::IsMouseDoubleClicked(ImGuiMouseButton_Left) ? surface() : std::nullopt) {
        state_.rig.takeControl().focusOn(*point);
    }
}

void Navigation::handleKeys(bool free) {
    Gui& gui = Gui::current();
    if (gui.event<FocusLost>() != nullptr) {
        flightKeys_.clear();
        state_.layout.flying = false;
    }
    const auto* key = gui.event<KeyChanged>();
    if (key == nullptr) {
        return;
    }
    fast_ = key->modifiers.shift;
    if (!key->down && flightKeys_.contains(key->place)) {
        flightKeys_[key->place] = false;
    } else if (key->down && !key->repeat && free && !key->modifiers.control && !key->modifiers.alt &&
               std::ranges::count(flightKeys(), key->place, &FlightKey::place) > 0) {
        flightKeys_[key->place] = true;
        gui.consumeEvent(); // On some layouts its letter is a command's.
    }
}

void Navigation::advance(double seconds) {
    constexpr double fastFactor = 4;
    glm::dvec3 direction{0};
    for (const FlightKey& key : flightKeys()) {
        direction += flightKeys_.contains(key.place) ? key.direction : glm::dvec3{0};
    }
    if (direction != glm::dvec3{0}) {
        state_.rig.travel(direction, seconds * (fast_ ? fastFactor : 1));
    }
    std::erase_if(flightKeys_, [](const auto& key) { return !key.second; });
}

} // namespace linden
