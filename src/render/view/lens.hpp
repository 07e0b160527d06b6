// Depth of field by the accumulation of views from many points of a thin lens (Haeberli and Akeley, 1990).
#pragma once

#include "render/renderer.hpp"
#include "render/view/view.hpp"

#include <optional>

namespace linden {

/// In draw space.
struct ThinLens {
    double radius = 0;
    double focusDepth = 1;
    /// How many samples fill the blur of the far distance without showing as copies.
    int samples = 1;

    /// The view through one point of the lens. Any run of samples from 0 covers the lens evenly.
    [[nodiscard]] View sampled(View view, int sample) const;
    /// A view that holds what the samples see, down to a third of the depth of focus.
    [[nodiscard]] View widened(View view) const;
};

/// From the `lens aperture` and `lens focus` settings. Empty if all is sharp, as in any orthographic view.
std::optional<ThinLens> lensOf(const Shot& shot);

} // namespace linden
