#include "viewer/shaping_actions.hpp"

#include "growth/cut_branches.hpp"
#include "viewer/file_actions.hpp"

#include <fmt/core.h>

namespace linden {
namespace {

/// Each cut is named in the text, which is to stay readable.
constexpr std::size_t mostCutsAtOnce = 64;

const PickResult* pickedInDocument(const ViewerState& state) {
    const PickResult* picked = state.picker.picked();
    return picked != nullptr && picked->grown.origin == state.document.origin() ? picked : nullptr;
}

} // namespace

bool canCutBranch(const ViewerState& state) {
    const PickResult* picked = pickedInDocument(state);
    return picked != nullptr && state.generator.parses() && picked->species().empty() && !picked->specimen().cpfg;
}

void cutBranch(ViewerState& state) {
    state.picker.nameHighlighted([&state, origin = state.document.origin()](const std::vector<ThingId>& names) {
        if (names.empty()) {
            state.messages.notifyError("That grows on no branch, so there is nothing to cut");
        } else if (names.size() > mostCutsAtOnce) {
            state.messages.notifyError(
                fmt::format("That is {} separate branches; pick the one that they grow from", names.size()));
        } else if (origin == state.document.origin() && state.generator.parses()) {
            state.document.set("cut branches", withCutBranches(state.generator.grammar().settings, names));
            state.picker.dismiss();
        }
    });
}

bool canOpenSpecies(const ViewerState& state) {
    const PickResult* picked = pickedInDocument(state);
    return picked != nullptr && !picked->species().empty();
}

void openSpecies(ViewerState& state) {
    const std::shared_ptr<const Scene> scene = state.picker.picked()->grown.scene;
    const Species& species = *state.picker.picked()->specimen().species;
    const std::shared_ptr<DocumentOrigin> forest = state.document.origin();
    const bool edited = state.document.modified();
    forest->returnView = state.rig.goal();
    const auto read = std::ranges::find(scene->files, normalName(species.name), &FileRead::name);
    if (!species.file) {
        openPreset(state, *findPreset(species.name));
    } else if (read != scene->files.end() && !read->path.empty()) {
        openFile(state, read->path);
    } else {
        openText(state, std::filesystem::path(species.name).stem().string(), species.file->text, forest->files);
    }
    if (!edited && state.document.origin() != forest) {
        state.messages.notify(fmt::format("Ctrl+Z returns to {}", forest->name));
    }
}

void openClickedSpecies(ViewerState& state) {
    const DocumentOrigin& origin = *state.document.origin();
    const bool wouldAsk = state.document.modified() && (origin.file || origin.typedInto);
    const PickResult* picked = state.picker.picked();
    if (canOpenSpecies(state) && !wouldAsk && picked->itselfChosen() &&
        picked->pick.planting < picked->grown.scene->plantings.size()) {
        openSpecies(state);
    }
}

} // namespace linden
