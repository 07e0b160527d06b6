#include "viewer/platform/keyboard_layout.hpp"

#include "viewer/platform/x11_connection.hpp"

#include <GLFW/glfw3.h>

#include <cctype>
#include <span>

namespace linden {
namespace {

/// What the key with the character `plain` gives with Shift, which GLFW does not tell; `plain` if that is no
/// punctuation mark, or is unknown. X11's codes for ASCII characters are their own.
int shiftedMark(int scancode, int plain) {
    const X11Connection x11 = connectToX11();
    const X11Reply<xcb_get_keyboard_mapping_reply_t> reply(xcb_get_keyboard_mapping_reply(
        x11.get(), xcb_get_keyboard_mapping(x11.get(), static_cast<xcb_keycode_t>(scancode), 1), nullptr));
    if (!reply) {
        return plain;
    }
    // A pair for each of the user's layouts.
    const std::span symbols(xcb_get_keyboard_mapping_keysyms(reply.get()), reply->keysyms_per_keycode);
    for (std::size_t i = 0; i + 1 < symbols.size(); i += 2) {
        if (static_cast<int>(symbols[i]) == plain) {
            const auto shifted = static_cast<int>(symbols[i + 1]);
            return shifted < 0x80 && std::ispunct(shifted) != 0 ? shifted : plain;
        }
    }
    return plain;
}

} // namespace

int keyByLayout(int place, int scancode, Modifiers modifiers) {
    if (place >= GLFW_KEY_KP_0 && place <= GLFW_KEY_KP_9) {
        return GLFW_KEY_0 + place - GLFW_KEY_KP_0;
    }
    if (place == GLFW_KEY_KP_ENTER) {
        return GLFW_KEY_ENTER;
    }
    const char* name = glfwGetKeyName(place, scancode);
    if (name == nullptr) {
        return place;
    }
    const int first = static_cast<unsigned char>(name[0]);
    if (first >= 0x80) {
        // In UTF-8, the scripts after Latin start here.
        constexpr int firstGreekByte = 0xcd;
        return first >= firstGreekByte ? place : 0;
    }
    // With Ctrl no character is typed, so this is the only way to know it.
    return modifiers.control && modifiers.shift && std::isalpha(first) == 0 ? shiftedMark(scancode, first)
                                                                            : std::toupper(first);
}

} // namespace linden
