// Everything that a key, a menu or a button can do. Keys, menus, tooltips and the help sheet all come from here.
#pragma once

#include "viewer/platform/input_event.hpp"

#include <glm/vec3.hpp>

#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace linden {

struct Workbench;

struct Chord {
    int key = 0;
    Modifiers modifiers;

    bool operator==(const Chord&) const = default;

    /// `Ctrl+Shift+Z`.
    [[nodiscard]] std::string name() const;
    /// Whether it means nothing to a text field, and so works while typing.
    [[nodiscard]] bool passesThroughText() const;
};

struct Command {
    std::string_view name;
    std::string_view menu;
    const char* label = "";
    std::vector<Chord> chords;
    void (*run)(Workbench&) = nullptr;
    /// Null where it always is.
    bool (*available)(const Workbench&) = nullptr;
    /// Null where it is not a switch.
    bool (*checked)(const Workbench&) = nullptr;
    /// Its menu has a line above it.
    bool startsGroup = false;
    /// Holding its key does it again and again.
    bool repeats = false;

    [[nodiscard]] bool availableIn(const Workbench& bench) const { return available == nullptr || available(bench); }
    [[nodiscard]] bool checkedIn(const Workbench& bench) const { return checked != nullptr && checked(bench); }
};

/// In the order of the menus.
std::span<const Command> commands();
/// The name must be in the table.
const Command& commandNamed(std::string_view name);
const Command* commandFor(const Chord& chord);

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

/// What the mouse and the flight keys do, in words.
std::span<const Gesture> gestures();

} // namespace linden
