#pragma once

#include "viewer/platform/window.hpp"
#include "viewer/ui/theme.hpp"

#include <map>
#include <string>
#include <string_view>

namespace linden {

/// In pixels from the window's top left.
struct Area {
    glm::vec2 min{0};
    glm::vec2 max{0};

    [[nodiscard]] glm::vec2 size() const { return max - min; }
    [[nodiscard]] glm::vec2 centre() const { return (min + max) / 2.0F; }
};

/// The Dear ImGui platform backend. The interface is laid out in passes, which are cheap, and each pass sees one event
/// at most, so no click or key is lost or reordered however slowly frames are drawn.
class Gui {
public:
    explicit Gui(Window& window);
    ~Gui();
    Gui(const Gui&) = delete;
    Gui& operator=(const Gui&) = delete;

    /// The one that the current pass belongs to.
    static Gui& current();

    /// A window too small for any layout at that scale gets a smaller one.
    void setScale(float scale);
    /// Call between passes. Returns whether the last one drew placeholders that another would now draw properly.
    bool loadMissingGlyphs();
    void beginPass(InputEvent event);
    void endPass();
    /// Draws the last pass over the framebuffer's contents.
    void draw();

    template <class Event>
    [[nodiscard]] const Event* event() const {
        return std::get_if<Event>(&event_);
    }
    [[nodiscard]] bool pressed(int key) const;
    /// Keeps the event from whatever comes later in the pass.
    void consumeEvent() { event_ = {}; }

    /// Where the last pass put each named control.
    std::map<std::string, Area, std::less<>> controlAreas;
    /// What has been typed so far into the field that has the keyboard.
    std::string pendingText;
    FallbackFonts fallbackFonts;

private:
    void feed();
    void rebuildFonts();

    Window& window_;
    float scale_ = 0;
    double lastPass_ = 0;
    InputEvent event_;
    std::string clipboard_;
};

} // namespace linden
