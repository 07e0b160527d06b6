#pragma once

#include "viewer/editor/code_view.hpp"

namespace linden {

/// The rules as text, with their mistakes, a crib of symbols and the first derived words beneath.
class EditorPane {
public:
    explicit EditorPane(Workbench& bench) : bench_(bench), code_(bench) {}

    void show(Area area);
    [[nodiscard]] CodeView& code() { return code_; }

private:
    void showDrawer(float height);

    Workbench& bench_;
    CodeView code_;
    /// Which of the drawers under the text is open.
    std::optional<std::size_t> drawer_ = 0;
};

} // namespace linden
