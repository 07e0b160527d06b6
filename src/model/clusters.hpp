#pragma once

#include "model/model.hpp"

#include <stop_token>

namespace linden {

/// Fills every part's cluster trees and `whole`. Widths and polygons must be final. Throws Cancelled.
void buildClusters(Model& model, int threads, const std::stop_token& stop);

} // namespace linden
