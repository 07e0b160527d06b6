// Runs a model's expressions and statements, and holds its variables.
#pragma once

#include "cpfg/fields.hpp"
#include "cpfg/rand48.hpp"
#include "cpfg/splines.hpp"
#include "cpfg/systems.hpp"

namespace linden::cpfg {

class CodeMachine {
public:
    CodeMachine(CpfgJob& job, const CpfgSystems& systems, std::span<const SplineFunction> functions,
                std::span<const SpaceCurve> curves);

    /// Returns the value of the last expression, or `otherwise` for code that leaves none. A successor's arguments go
    /// to `output`.
    double run(CodeRange range, double otherwise = 0, float* output = nullptr) {
        return range.empty() ? otherwise : execute(range, otherwise, output);
    }

    /// The caller gives it the model's count of them.
    std::vector<double> slots;
    Rand48 random;
    /// The model has called `stop`.
    bool stopped = false;
    int derivationLength = 0;

private:
    double execute(CodeRange range, double otherwise, float* output);
    [[nodiscard]] double slotOf(const ArrayLayout& array, const double* subscripts) const;
    double call(Builtin builtin, std::span<const double> arguments, TextPlace place);
    double sampleSpline(Builtin builtin, std::span<const double> arguments, TextPlace place);
    double normal();
    double beta(double a, double b, TextPlace place);
    const std::string& stringOf(double value, TextPlace place) const;
    double useFile(Builtin builtin, std::span<const double> arguments, TextPlace place);
    double scan(FieldReader& file, std::string_view format, std::span<const double> targets, TextPlace place);

    CpfgJob& job_;
    const CpfgSystems& systems_;
    std::span<const SplineFunction> functions_;
    std::span<const SpaceCurve> curves_;
    std::vector<double> stack_;
    /// Normal deviates come in pairs. cpfg starts as if it had a 0 left over.
    std::optional<double> spareNormal_ = 0;
    /// By the number that `fopen` returned.
    std::vector<std::optional<FieldReader>> files_;
};

/// Empty if the code reads a variable.
std::optional<double> constantValue(CpfgJob& job, const CpfgSystems& systems, CodeRange range);

} // namespace linden::cpfg
