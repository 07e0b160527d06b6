#pragma once

#include "viewer/document/variations.hpp"
#include "viewer/ui/gui.hpp"

#include <memory>

namespace linden {

class Preview;
struct Workbench;

/// Nine neighbours of the model, to choose the next from.
class VariationsGrid {
public:
    /// `appearing` is true in its first pass after it was opened.
    void show(Workbench& bench, Area area, bool appearing);

private:
    /// Returns whether another nine are wanted.
    bool showChoices(Workbench& bench);
    void deal(Workbench& bench, glm::ivec2 size);

    VariationKind kind_ = VariationKind::Seeds;
    int round_ = 0;
    std::uint64_t revision_ = 0;
    std::vector<Variation> variations_;
    std::vector<std::shared_ptr<const Preview>> previews_;
};

} // namespace linden
