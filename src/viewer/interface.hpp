#pragma once

#include "viewer/commands.hpp"
#include "viewer/dialogs/dialogs.hpp"
#include "viewer/editor/editor_pane.hpp"
#include "viewer/navigation.hpp"
#include "viewer/panel/envelope_overlay.hpp"
#include "viewer/sheets/gallery.hpp"
#include "viewer/sheets/variations_grid.hpp"

namespace linden {

/// Divides the window among the panes, and passes each event to the first that wants it.
class Interface {
public:
    Interface(ViewerState& state, Navigation& navigation) : state_(state), navigation_(navigation) {}

    /// Call once in each of the Gui's passes.
    void show();

    /// What the panes leave free.
    [[nodiscard]] Area picture() const { return picture_; }
    [[nodiscard]] bool typing() const { return typing_; }
    [[nodiscard]] double envelopeShownUntil() const { return envelope_.shownUntil(); }

private:
    /// Each returns what is left of the area.
    Area showSidePanes(Area area);
    Area showEditor(Area area, bool alone);
    Area showHint(Area area);
    void showPicture(Area area);
    void showSheet(Area area);
    void showOverlays(Area area);
    void showEnvelope();
    void showDialogs();
    void handleWindowEvents();
    void handleKeys(bool popupOpen);
    /// Of the pass's event, if that presses one.
    std::optional<Shortcut> pressedShortcut();
    void escape(bool popupOpen);

    ViewerState& state_;
    Navigation& navigation_;
    const std::vector<Command> commands_ = makeCommands(state_);
    EditorPane editor_{state_.document, state_.generator, state_.picker, state_.layout, state_.messages};
    Gallery gallery_;
    VariationsGrid variations_{state_.document, state_.generator, state_.rig, state_.previews};
    FileBrowser browser_;
    EnvelopeOverlay envelope_;
    Sheet lastSheet_ = Sheet::None;
    Area picture_;
    bool typing_ = false;
    /// The latest key to go down, unless something has used it up. It is the source of any character that follows.
    std::optional<KeyChanged> freeKey_;
};

} // namespace linden
