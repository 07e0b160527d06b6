// Commands and input bindings, as menus, buttons and the help sheet see them. The table is in viewer/commands.cpp.
#pragma once

#include "viewer/platform/input_event.hpp"

#include <glm/vec3.hpp>

#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace linden {

struct Shortcut {
    int key = 0;
    Modifiers modifiers;

    bool operator==(const Shortcut&) const = default;

    /// `Ctrl+Shift+Z`.
    [[nodiscard]] std::string name() const;
    /// Whether it is a digit or a punctuation mark alone. Layouts reach these in many ways, some with Shift or AltGr,
    /// so they are matched by the character that is typed.
    [[nodiscard]] bool isTyped() const;
    /// Whether a text field has no use for it.
    [[nodiscard]] bool worksWhileTyping() const;
};

struct Command {
    std::string_view name;
    std::string_view menu;
    const char* label = "";
    std::vector<Shortcut> shortcuts;
    std::function<void()> run;
    /// Empty if it is always available.
    std::function<bool()> available;
    /// Empty unless it is a toggle.
    std::function<bool()> checked;
    /// Its menu has a separator above it.
    bool startsGroup = false;
    /// It follows the key's auto-repeat.
    bool repeats = false;

    [[nodiscard]] bool isAvailable() const { return !available || available(); }
    [[nodiscard]] bool isChecked() const { return checked && checked(); }
};

/// In the order of the menus.
using Commands = std::span<const Command>;
/// The name must be in the table.
const Command& commandNamed(Commands commands, std::string_view name);
/// Null if the shortcut is unbound.
const Command* commandFor(Commands commands, const Shortcut& shortcut);

struct FlightKey {
    int place = 0;
    /// To the right, toward the sky and ahead.
    glm::dvec3 direction{0};
};

/// These act for as long as they are held.
std::span<const FlightKey> flightKeys();

struct Gesture {
    const char* action;
    std::string input;
};

/// The help sheet's lines for the mouse and the flight keys.
std::span<const Gesture> gestures();

} // namespace linden
