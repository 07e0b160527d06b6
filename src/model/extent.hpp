#pragma once

#include "model/model.hpp"

#include <optional>
#include <stop_token>

namespace linden {

enum class Measured : std::uint8_t { Segments, Everything };

/// The box around the segments' end points, or around those and the shapes and polygons. It visits only the parts that
/// could touch a side of it, and needs no clusters. Throws Cancelled.
std::optional<Box> measureExtent(const Model& model, Measured what, const std::stop_token& stop);

} // namespace linden
