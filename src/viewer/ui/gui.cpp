#include "viewer/ui/gui.hpp"

#include "grammar/utf8.hpp"

#include <GLFW/glfw3.h>
#include <backends/imgui_impl_opengl3.h>
#include <glm/common.hpp>

#include <algorithm>
#include <utility>

namespace linden {
namespace {

void mapKeys(ImGuiIO& io) {
    const std::initializer_list<std::pair<ImGuiKey, int>> keys{{ImGuiKey_Tab, GLFW_KEY_TAB},
                                                               {ImGuiKey_LeftArrow, GLFW_KEY_LEFT},
                                                               {ImGuiKey_RightArrow, GLFW_KEY_RIGHT},
                                                               {ImGuiKey_Home, GLFW_KEY_HOME},
                                                               {ImGuiKey_End, GLFW_KEY_END},
                                                               {ImGuiKey_Delete, GLFW_KEY_DELETE},
                                                               {ImGuiKey_Enter, GLFW_KEY_ENTER},
                                                               {ImGuiKey_Escape, GLFW_KEY_ESCAPE},
                                                               {ImGuiKey_Backspace, GLFW_KEY_BACKSPACE},
                                                               {ImGuiKey_A, 'A'},
                                                               {ImGuiKey_C, 'C'},
                                                               {ImGuiKey_V, 'V'},
                                                               {ImGuiKey_X, 'X'},
                                                               {ImGuiKey_Y, 'Y'},
                                                               {ImGuiKey_Z, 'Z'}};
    for (const auto& [name, key] : keys) {
        io.KeyMap[name] = key;
    }
}

void setModifiers(ImGuiIO& io, Modifiers modifiers) {
    io.KeyCtrl = modifiers.control;
    io.KeyShift = modifiers.shift;
    io.KeyAlt = modifiers.alt;
}

Cursor cursorFor(ImGuiMouseCursor cursor) {
    switch (cursor) {
    case ImGuiMouseCursor_TextInput:
        return Cursor::Text;
    case ImGuiMouseCursor_Hand:
        return Cursor::Hand;
    case ImGuiMouseCursor_ResizeEW:
        return Cursor::Resize;
    default:
        return Cursor::Arrow;
    }
}

} // namespace

Gui::Gui(Window& window) : window_(window) {
    ImGui::CreateContext();
    ImGuiIO& io = ImGui::GetIO();
    io.UserData = this;
    io.IniFilename = nullptr;
    io.LogFilename = nullptr;
    io.ConfigInputTextCursorBlink = false; // Blinking would keep an idle window drawing.
    io.ConfigWindowsResizeFromEdges = false;
    io.MouseDoubleClickTime = 0.4F;
    io.GetClipboardTextFn = [](void*) { return (current().clipboard_ = current().window_.clipboard()).c_str(); };
    io.SetClipboardTextFn = [](void*, const char* text) { current().window_.setClipboard(text); };
    mapKeys(io);
    ImGui_ImplOpenGL3_Init("#version 330 core");
    ImGui_ImplOpenGL3_CreateDeviceObjects();
}

Gui::~Gui() {
    ImGui_ImplOpenGL3_Shutdown();
    ImGui::DestroyContext();
}

Gui& Gui::current() {
    return *static_cast<Gui*>(ImGui::GetIO().UserData);
}

void Gui::rebuildFonts() {
    ImGui_ImplOpenGL3_DestroyFontsTexture();
    applyTheme(scale_, fallbackFonts);
    ImGui_ImplOpenGL3_CreateFontsTexture();
    // It holds a copy of a font's file for each size.
    ImGui::GetIO().Fonts->ClearInputData();
}

void Gui::setScale(float scale) {
    constexpr glm::vec2 smallestLayout{400, 300};
    if (const glm::vec2 room = glm::vec2(window_.size()) / smallestLayout; room.x > 0) {
        // In steps, so that a drag of the window's edge does not build the fonts for every pixel.
        scale = std::min(scale, std::max(std::floor(8 * std::min(room.x, room.y)) / 8, 1.0F));
    }
    scale = std::clamp(scale, 0.5F, 6.0F);
    if (std::exchange(scale_, scale) != scale) {
        rebuildFonts();
    }
}

bool Gui::loadMissingGlyphs() {
    const bool found = fallbackFonts.resolve();
    if (found) {
        rebuildFonts();
    }
    return found;
}

void Gui::feed() {
    ImGuiIO& io = ImGui::GetIO();
    if (const auto* move = event<PointerMoved>()) {
        io.MousePos = move->position;
    } else if (const auto* button = event<ButtonChanged>(); button != nullptr && button->button < 3) {
        setModifiers(io, button->modifiers);
        io.MouseDown[button->button] = button->down;
    } else if (const auto* wheel = event<WheelTurned>()) {
        io.MouseWheelH = wheel->notches.x;
        io.MouseWheel = wheel->notches.y;
    } else if (const auto* key = event<KeyChanged>()) {
        setModifiers(io, key->modifiers);
        // Each of the system's repeats is a fresh press that lasts one pass. Tab is ours outside a field.
        io.KeysDown[key->key] = key->down && io.WantTextInput;
    } else if (const auto* typed = event<CharacterTyped>()) {
        io.AddInputCharacter(typed->character);
        fallbackFonts.request(toUtf8({&typed->character, 1}));
    } else if (event<FocusLost>() != nullptr) {
        setModifiers(io, {});
    }
}

void Gui::beginPass(InputEvent event) {
    ImGuiIO& io = ImGui::GetIO();
    const double now = Window::now();
    io.DeltaTime = std::max(static_cast<float>(now - std::exchange(lastPass_, now)), 1e-5F);
    io.DisplaySize = glm::vec2(glm::max(window_.size(), 1));
    std::ranges::fill(io.KeysDown, false);
    event_ = std::move(event);
    feed();
    controlAreas.clear();
    ImGui::NewFrame();
}

void Gui::endPass() {
    window_.setCursor(cursorFor(ImGui::GetMouseCursor()));
    ImGui::Render();
}

void Gui::draw() {
    ImGui_ImplOpenGL3_RenderDrawData(ImGui::GetDrawData());
}

bool Gui::pressed(int key) const {
    const auto* change = event<KeyChanged>();
    return change != nullptr && change->down && !change->repeat && change->key == key;
}

} // namespace linden
