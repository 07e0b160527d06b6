#include "grammar/edit.hpp"
#include "viewer/panel/panel.hpp"
#include "viewer/panel/setting_rows.hpp"
#include "viewer/round_numbers.hpp"

namespace linden {
namespace {

/// The value that the model had when it was opened or last saved.
std::optional<double> cleanValue(const Document& document, const std::string& name) {
    try {
        for (const Param& param : parseGrammar(document.origin()->cleanText).params) {
            if (param.name == name) {
                return param.value;
            }
        }
    } catch (const ModelError&) {
        return std::nullopt;
    }
    return std::nullopt;
}

} // namespace

void showParamsSection(Workbench& bench) {
    for (const Param& param : bench.generator.grammar().params) {
        if (!param.adjustable) {
            continue;
        }
        const Row row(param.name, param.help);
        const Row::Scale scale = takesWholeNumbers(param) ? Row::Scale::Whole : Row::Scale::Linear;
        const std::optional<double> dragged = row.slider(param.value, {param.low, param.high, scale});
        if (const auto value = row.resetAsked() ? cleanValue(bench.document, param.name) : dragged) {
            bench.document.edit(withParam(bench.document.text(), param.name, *value), EditKind::Drag);
        }
    }
}

} // namespace linden
