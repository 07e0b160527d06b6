#pragma once

#include "cpfg/companions.hpp"
#include "cpfg/drawing.hpp"
#include "cpfg/view_file.hpp"
#include "model/drawing_order.hpp"

namespace linden::cpfg {

struct ModelOfDrawing {
    Model model;
    /// By the Model's colour indices.
    std::vector<Color> colors;
    /// What the Model holds before each mark, and at the end.
    std::vector<Count> before;
};

/// Throws ModelError and Cancelled.
ModelOfDrawing toModel(CpfgJob& job, const CpfgDrawing& drawing, const ViewFile& view, const ColorTable& table);

} // namespace linden::cpfg
