#include "cpfg/cpfg_model.hpp"

#include "cpfg/derivation.hpp"
#include "cpfg/parse_systems.hpp"
#include "cpfg/to_model.hpp"

#include <fmt/format.h>

namespace linden::cpfg {
namespace {

ViewFile viewOf(CpfgJob& job, const Companions& companions) {
    ViewFile view = companions.view ? readView(job, *companions.view) : ViewFile{};
    view.angle = job.request().angle.value_or(view.angle);
    return view;
}

CpfgSystems systemsOf(CpfgJob& job, const ViewFile& view) {
    std::vector<std::string> names;
    if (view.namesFunctions) {
        std::ranges::transform(view.functions, std::back_inserter(names), &SplineFunction::name);
    }
    return parseSystems(job, preprocess(job, 0, names));
}

/// A model with all of its files read, at step 0.
struct OpenedModel {
    explicit OpenedModel(const CpfgRequest& request, Pedigree* pedigree = nullptr)
        : job(request), derivation(job, systems, view, pedigree) {}

    CpfgDrawing draw() {
        derivation.run();
        CpfgDrawing drawing;
        drawing.stats.iterations = derivation.steps();
        drawing.stats.seed = job.request().seed;
        drawing.stats.modules = derivation.string().size();
        derivation.walk(&drawing);
        return drawing;
    }

    CpfgJob job;
    Companions companions = findCompanions(job);
    ViewFile view = viewOf(job, companions);
    CpfgSystems systems = systemsOf(job, view);
    CpfgDerivation derivation;
};

CpfgAncestor ancestorOf(const OpenedModel& opened, const Pedigree& pedigree, std::uint32_t index) {
    const Pedigree::Entry& entry = pedigree.entries[index];
    const std::vector<WrittenModule>& written = opened.systems.written;
    const auto arguments = pedigree.arguments.begin() + entry.firstArgument;
    return {written[entry.written].symbol,
            {arguments, arguments + written[entry.written].count},
            entry.step,
            opened.job.inMainText(entry.successor->start),
            opened.job.inMainText(written[entry.written].place),
            opened.job.inMainText(written[entry.successor->last - 1].place).line};
}

/// Gives each ancestor the range of the marks that descend from it.
void findOffspring(std::span<CpfgAncestor> ancestors, std::span<const std::uint32_t> chain, const Pedigree& pedigree,
                   const CpfgDrawing& drawing, std::span<const Count> before) {
    // For each module, how many of the chain it is or descends from.
    std::vector<std::uint32_t> shared(pedigree.entries.size());
    for (std::uint32_t i = 0; i < shared.size(); ++i) {
        const std::uint32_t parent = pedigree.entries[i].parent;
        shared[i] = parent == noOrigin ? 0 : shared[parent];
        shared[i] += shared[i] < chain.size() && chain[shared[i]] == i ? 1 : 0;
    }
    std::size_t begun = 0;
    for (std::size_t mark = 0; mark < drawing.marks.size(); ++mark) {
        for (; begun < shared[drawing.marks[mark].origin]; ++begun) {
            ancestors[begun].offspring.from = before[mark];
        }
    }
    std::size_t ended = 0;
    for (std::size_t mark = drawing.marks.size(); mark-- > 0;) {
        for (; ended < shared[drawing.marks[mark].origin]; ++ended) {
            ancestors[ended].offspring.to = before[mark + 1];
        }
    }
}

} // namespace

CpfgModel growCpfg(const CpfgRequest& request) {
    OpenedModel opened(request);
    const CpfgDrawing drawing = opened.draw();
    const ColorTable& table = opened.companions.colors;
    ModelOfDrawing made = toModel(opened.job, drawing, opened.view, table);
    if (drawing.marks.empty()) {
        opened.job.warn(opened.systems.systems.front().axiom.start,
                        fmt::format("nothing is drawn after {} steps", opened.derivation.steps()));
    }
    return {std::move(made.model), table.colors.empty() ? std::vector<Color>() : std::move(made.colors),
            table.background,      opened.view.viewpoint - opened.view.lookedAt,
            opened.view.lit,       opened.job.warnings()};
}

CpfgLineage traceCpfg(const CpfgRequest& request, Ordinal thing) {
    Pedigree pedigree;
    OpenedModel opened(request, &pedigree);
    const CpfgDrawing drawing = opened.draw();
    const std::vector<Count> before = toModel(opened.job, drawing, opened.view, opened.companions.colors).before;
    const auto after =
        std::ranges::upper_bound(before, thing.number, {}, [&](const Count& count) { return count.of(thing.kind); });
    if (after == before.end()) {
        return {};
    }
    const auto picked = static_cast<std::size_t>(after - before.begin() - 1);
    std::vector<std::uint32_t> chain;
    for (std::uint32_t at = drawing.marks[picked].origin; at != noOrigin; at = pedigree.entries[at].parent) {
        chain.push_back(at);
    }
    std::ranges::reverse(chain);
    CpfgLineage lineage;
    for (const std::uint32_t index : chain) {
        lineage.ancestors.push_back(ancestorOf(opened, pedigree, index));
    }
    findOffspring(lineage.ancestors, chain, pedigree, drawing, before);
    std::size_t last = picked + 1;
    while (drawing.marks[picked].kind == MarkKind::Line && last < drawing.marks.size() &&
           drawing.marks[last].leastDepth >= drawing.marks[picked].depth) {
        ++last;
    }
    lineage.carried = {before[picked], before[last]};
    return lineage;
}

std::vector<Diagnostic> deriveCpfg(const CpfgRequest& request, const std::function<void(std::string_view)>& sink) {
    constexpr std::size_t batchBytes = 1U << 16U;
    OpenedModel opened(request);
    opened.derivation.run();
    ModuleString& string = opened.derivation.string();
    std::string text;
    for (const StringModule& module : string.modules) {
        text += module.symbol;
        if (module.count > 0) {
            text += fmt::format("({:g})", fmt::join(string.argumentsOf(module), ","));
        }
        if (text.size() >= batchBytes) {
            sink(text);
            text.clear();
        }
    }
    sink(text);
    return opened.job.warnings();
}

int derivationLengthOf(CpfgRequest request) {
    request.steps.reset();
    return OpenedModel(request).derivation.steps();
}

} // namespace linden::cpfg
