#pragma once

#include "render/painter.hpp"

namespace linden {

/// Finds, from the times that moving frames take, how much detail this machine can afford. A fast one gets all of it at
/// 60 frames a second. A slow one gives up detail and rate together, since neither is worth much without the other.
class Budget {
public:
    [[nodiscard]] Quality quality() const;
    /// The share of the picture's width and height to paint.
    [[nodiscard]] double resolution() const { return resolution_; }

    /// `grain` is what the painter used, in pixels of the whole picture.
    void record(double seconds, double grain);

private:
    /// The grain in multiples of the finest. Below 1, the time to spare buys more samples.
    double coarseness_ = 4;
    double resolution_ = 0.75;
    double previousExcess_ = 0;
};

} // namespace linden
