#pragma once

#include "viewer/editor/editor_pane.hpp"
#include "viewer/navigation.hpp"
#include "viewer/sheets/gallery.hpp"
#include "viewer/sheets/variations_grid.hpp"
#include "viewer/ui/dialogs.hpp"
#include "viewer/workbench.hpp"

namespace linden {

/// Divides the window among the panes, and passes each event to the first that wants it.
class Interface {
public:
    Interface(Workbench& bench, Navigation& navigation) : bench_(bench), navigation_(navigation), editor_(bench) {}

    /// Call once in each of the Gui's passes.
    void show();

    /// What the panes leave free.
    [[nodiscard]] Area picture() const { return picture_; }
    [[nodiscard]] bool typing() const { return typing_; }

private:
    /// Returns what is left of the area.
    Area showEditor(Area area);
    void showSheet(Area area);
    void showDialogs();
    void handleWindowEvents();
    void handleKeys(bool popupOpen);
    void escape(bool popupOpen);

    Workbench& bench_;
    Navigation& navigation_;
    EditorPane editor_;
    Gallery gallery_;
    VariationsGrid variations_;
    FileBrowser browser_;
    Sheet lastSheet_ = Sheet::None;
    Area picture_;
    bool typing_ = false;
};

} // namespace linden
