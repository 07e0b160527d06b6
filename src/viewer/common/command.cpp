#include "viewer/common/command.hpp"

#include <GLFW/glfw3.h>
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cctype>

namespace linden {
namespace {

bool isFunctionKey(int key) {
    return key >= GLFW_KEY_F1 && key <= GLFW_KEY_F25;
}

std::string keyName(int key) {
    switch (key) {
    case GLFW_KEY_SPACE:
        return "Space";
    case GLFW_KEY_TAB:
        return "Tab";
    case GLFW_KEY_HOME:
        return "Home";
    default:
        return isFunctionKey(key) ? fmt::format("F{}", key - GLFW_KEY_F1 + 1) : std::string{static_cast<char>(key)};
    }
}

std::string flightKeyNames(bool vertical) {
    std::string names;
    for (const FlightKey& key : flightKeys()) {
        if ((key.direction.y != 0) == vertical) {
            names.append(names.empty() ? "" : " ").append(keyName(key.place));
        }
    }
    return names;
}

} // namespace

std::string Shortcut::name() const {
    return fmt::format("{}{}{}", modifiers.control ? "Ctrl+" : "", modifiers.shift ? "Shift+" : "", keyName(key));
}

bool Shortcut::isTyped() const {
    return key > ' ' && key <= '~' && std::isalpha(key) == 0 && !modifiers.control && !modifiers.alt;
}

bool Shortcut::worksWhileTyping() const {
    // Ctrl+C and Ctrl+V belong to the text that has the keyboard.
    return (modifiers.control && key != 'C' && key != 'V') || isFunctionKey(key);
}

const Command& commandNamed(Commands commands, std::string_view name) {
    const auto found = std::ranges::find(commands, name, &Command::name);
    if (found == commands.end()) {
        throw std::logic_error(fmt::format("there is no command '{}'", name));
    }
    return *found;
}

const Command* commandFor(Commands commands, const Shortcut& shortcut) {
    const auto found = std::ranges::find_if(
        commands, [&](const Command& command) { return std::ranges::count(command.shortcuts, shortcut) > 0; });
    return found == commands.end() ? nullptr : &*found;
}

std::span<const FlightKey> flightKeys() {
    static constexpr std::array<FlightKey, 6> keys{{{'W', {0, 0, 1}},
                                                    {'A', {-1, 0, 0}},
                                                    {'S', {0, 0, -1}},
                                                    {'D', {1, 0, 0}},
                                                    {'Q', {0, -1, 0}},
                                                    {'E', {0, 1, 0}}}};
    return keys;
}

std::span<const Gesture> gestures() {
    static const std::vector<Gesture> table{
        {"Orbit", "Left or middle drag"},  {"Pan", "Right or Shift drag"},
        {"Zoom to the pointer", "Wheel"},  {"Set the pivot", "Double click"},
        {"Move", flightKeyNames(false)},   {"Sink and rise", flightKeyNames(true)},
        {"Move faster", "Shift"},          {"Speed, flying or walking", "Wheel"},
        {"Stop flying or walking", "Esc"}, {"Ask what made a branch", "Click"},
    };
    return table;
}

} // namespace linden
