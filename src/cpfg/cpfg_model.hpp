// Opens the models of cpfg, the plant modeller of the Virtual Laboratory. The manual is in docs/cpfg.md.
#pragma once

#include "base/color.hpp"
#include "cpfg/job.hpp"
#include "model/drawing_order.hpp"

namespace linden::cpfg {

struct CpfgModel {
    Model model;
    /// By the model's colour indices. Empty if it has no file of colours.
    std::vector<Color> colors;
    std::optional<Color> background;
    /// From the view's reference point toward its viewpoint.
    glm::dvec3 towardEye{0, 0, 1};
    /// cpfg shades it, and does not just fill it.
    bool lit = false;
    std::vector<Diagnostic> warnings;
};

/// A module that a drawn thing descends from.
struct CpfgAncestor {
    char symbol = 0;
    std::vector<double> arguments;
    /// 0 for the axiom, and -1 for a homomorphism.
    int step = 0;
    /// In the model's own text, where an included file is its `#include`.
    Location makerStart;
    Location written;
    int makerLastLine = 1;
    DrawRange offspring;
};

struct CpfgLineage {
    /// From the axiom on. Empty if there is no such thing.
    std::vector<CpfgAncestor> ancestors;
    DrawRange carried;
};

/// These throw ModelError and Cancelled.
CpfgModel growCpfg(const CpfgRequest& request);
CpfgLineage traceCpfg(const CpfgRequest& request, Ordinal thing);
/// Passes on the derived string, before its homomorphism, and returns the warnings.
std::vector<Diagnostic> deriveCpfg(const CpfgRequest& request, const std::function<void(std::string_view)>& sink);
/// The steps that the model asks for, whatever the request does.
int derivationLengthOf(CpfgRequest request);

} // namespace linden::cpfg
