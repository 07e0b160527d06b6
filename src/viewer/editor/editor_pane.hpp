#pragma once

#include "viewer/common/layout.hpp"
#include "viewer/editor/code_view.hpp"

namespace linden {

/// The text editor, with the diagnostics and tabs of symbol help, derived words and ancestors beneath it.
class EditorPane {
public:
    EditorPane(Document& document, const Generator& generator, PickWorker& picker, Layout& layout, Messages& messages)
        : generator_(generator), picker_(picker), layout_(layout), code_(document, generator, messages) {}

    void show(Area area);
    [[nodiscard]] CodeView& code() { return code_; }

private:
    void showTabs(float height);

    const Generator& generator_;
    PickWorker& picker_;
    Layout& layout_;
    CodeView code_;
    /// Empty while the tabs are collapsed.
    std::optional<std::size_t> openTab_ = 0;
    bool low_ = false;
};

} // namespace linden
