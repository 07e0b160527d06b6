#pragma once

#include "scene/presets.hpp"
#include "viewer/ui/gui.hpp"

#include <vector>

namespace linden {

struct Workbench;

/// The presets as thumbnails, by category.
class Gallery {
public:
    /// `appearing` is true in its first pass after it was opened.
    void show(Workbench& bench, Area area, bool appearing);

private:
    [[nodiscard]] std::vector<const Preset*> matches() const;

    std::string search_;
    /// 0 is all of them.
    std::size_t category_ = 0;
};

} // namespace linden
