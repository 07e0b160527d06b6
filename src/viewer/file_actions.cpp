#include "viewer/file_actions.hpp"

#include "formats/cpfg_folder.hpp"
#include "formats/model_file.hpp"
#include "formats/portable_files.hpp"
#include "grammar/cpfg_text.hpp"
#include "grammar/decode.hpp"
#include "grammar/kinds.hpp"
#include "scene/kinds/fractal.hpp"
#include "scene/viewpoints.hpp"

#include <fmt/core.h>

#include <utility>

namespace linden {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view newModelText = R"(name: My tree
axiom: F A
iterations: 8
pipe model: on

# Each param is a slider in the panel.
param spread = 36 [5, 80]
param shrink = 0.8 [0.5, 1]

# At each step, every bud A becomes a
# stretch of wood and three new buds.
A -> F "(shrink * random(0.85, 1.1))
     [&(spread) A] /(137)
     [&(spread) A] /(137)
     [&(random(0, spread)) A]

# The buds that are left are leaves.
A means ~leaf(0.25)
)";

void askAboutEdits(ViewerState& state, const std::function<void()>& then) {
    state.messages.questions.push_back(
        {fmt::format("Save your edits to {}?", state.document.origin()->name),
         "They have not been saved yet.",
         {{"Save", [&state, then] { save(state, then); }}, {"Don't save", then}, {"Cancel"}}});
}

void openDocument(ViewerState& state, const DocumentOrigin& next, double time = 0) {
    const auto open = [&state, next, time] {
        state.document.open(next);
        state.offeredModel.clear();
        state.playback = {.time = time};
        state.layout.showSheet(Sheet::None);
    };
    const DocumentOrigin& origin = *state.document.origin();
    if (!state.document.modified()) {
        open();
    } else if (origin.file || origin.typedInto) {
        askAboutEdits(state, open);
    } else {
        // A question after every touch of a slider would spoil browsing the presets.
        state.messages.notify(fmt::format("Ctrl+Z returns to your changes to {}", origin.name));
        open();
    }
}

bool viewDiffersFromText(const ViewerState& state) {
    const GrownScene& grown = state.generator.grown();
    return grown.origin == state.document.origin() && state.rig.goal() != openingView(*grown.scene, state.aspect());
}

void saveTo(ViewerState& state, const fs::path& path, const std::function<void()>& then) {
    Document& document = state.document;
    const std::string text = viewDiffersFromText(state) ? withView(document.text(), state.rig.goal()) : document.text();
    SavedModel saved;
    try {
        saved = saveWithFiles(path, text, document.origin()->files);
    } catch (const FileError& error) {
        state.messages.notifyError(
            fmt::format("{}. Your edits are still here; Save as can put them elsewhere.", error.what()));
        return;
    }
    document.markSaved(path, saved.text);
    state.autosave.release();
    state.preferences.noteRecent(path);
    state.messages.notify(fmt::format("Saved {}{}", path.string(),
                                      saved.copies ? ", with its files in " + saved.copies->filename().string() : ""));
    if (then) {
        then();
    }
}

} // namespace

fs::path workingFolder(const ViewerState& state) {
    if (const auto& file = state.document.origin()->file) {
        return file->parent_path();
    }
    std::error_code failure;
    for (const fs::path recent : state.preferences.recentFiles) {
        if (fs::is_directory(recent.parent_path(), failure)) {
            return recent.parent_path();
        }
    }
    const fs::path current = fs::current_path(failure);
    return failure ? state.folders.home : current;
}

void openNew(ViewerState& state) {
    openDocument(state, {.name = "my-tree", .cleanText = std::string(newModelText)});
    // Otherwise the first words typed would be taken for commands.
    state.layout.reveal({.line = 1 + static_cast<int>(std::ranges::count(newModelText, '\n')), .column = 1});
}

void openPreset(ViewerState& state, const Preset& preset) {
    state.preferences.lastModel = preset.name;
    openDocument(state, {.name = preset.name, .cleanText = std::string(preset.text)});
}

void openOfferedModel(ViewerState& state) {
    const std::string model = std::exchange(state.offeredModel, {});
    if (const Preset* preset = findPreset(model)) {
        openPreset(state, *preset);
    } else {
        openFile(state, model);
    }
}

void openText(ViewerState& state, std::string name, std::string text, FileAccess files) {
    openDocument(state, {.name = std::move(name), .cleanText = std::move(text), .files = std::move(files)});
}

void openModelAt(ViewerState& state, const glm::dvec3& point) {
    const GrownScene& grown = state.generator.grown();
    if (!grown.scene->fractal || grown.origin != state.document.origin()) {
        return;
    }
    if (const std::optional<std::string> text = grown.scene->fractal->modelAt(point)) {
        state.document.origin()->returnView = state.rig.goal();
        if (!state.document.modified()) {
            state.messages.notify(fmt::format("Ctrl+Z returns to {}", kindOf(grown.scene->grammar).noun));
        }
        openDocument(state, {.name = std::string(kindOf(parseGrammar(*text)).name), .cleanText = *text});
    }
}

void openFile(ViewerState& state, const fs::path& given) {
    fs::path path = given;
    try {
        path = modelFileAt(given);
        if (fs::is_other(path)) {
            throw FileError("read", path, std::make_error_code(std::errc::not_supported));
        }
        const ModelFile file = decodeModelFile(readFile(path, maxFileBytes + 1), path.stem().string());
        const fs::path place = fs::absolute(path).lexically_normal();
        state.preferences.noteRecent(place);
        if (file.collection) {
            openEntry(state, file.collection, file.collection->openingEntry(), accessOf(file, place));
            return;
        }
        openDocument(state,
                     {.name = path.stem().string(),
                      .file = file.plainText ? std::optional(place) : std::nullopt,
                      .cleanText = file.text,
                      .fileText = file.text,
                      .files = accessOf(file, place)},
                     file.picture ? file.picture->time : 0);
    } catch (const ModelError& error) {
        state.messages.notifyError(fmt::format("Cannot open '{}': {}", path.string(), error.what()));
    } catch (const std::runtime_error& error) {
        state.messages.notifyError(error.what());
    }
}

void openEntry(ViewerState& state, const std::shared_ptr<const Collection>& collection, std::size_t entry,
               FileAccess files) {
    if (collection == state.document.origin()->collection) {
        files = state.document.origin()->files;
    }
    const std::string name = collection->entries.at(entry).stem();
    try {
        const Translation translation = collection->translate(entry);
        openDocument(state, {.name = name,
                             .cleanText = translation.text,
                             .collection = collection,
                             .entry = entry,
                             .translationWarnings = translation.warnings,
                             .files = std::move(files)});
        if (!translation.warnings.empty() && !state.layout.panelShown) {
            const Diagnostic& first = translation.warnings.front();
            state.messages.notify(fmt::format("Line {}: {}", first.location.line, first.message));
        }
    } catch (const ModelError& error) {
        state.messages.notifyError(fmt::format("Cannot open '{}', at line {}: {}", name,
                                               error.diagnostics().front().location.line, error.what()));
    }
}

void openPasted(ViewerState& state, std::string_view text) {
    if (text.find_first_not_of(" \t\r\n") == std::string_view::npos) {
        state.messages.notifyError("The clipboard holds no text");
        return;
    }
    try {
        const std::string decoded = decodeAnyModel(text);
        std::optional<Collection> collection = readCollection(decoded, "pasted");
        const std::optional<Diagnostic> refusal =
            collection ? collection->entries[collection->openingEntry()].refusal : std::nullopt;
        if (collection && !refusal) {
            const std::size_t entry = collection->openingEntry();
            openEntry(state, std::make_shared<const Collection>(std::move(*collection)), entry);
            return;
        }
        // What cannot be translated opens as it is, to be mended in the editor.
        openDocument(state, {.name = "pasted", .cleanText = decoded, .dialectInQuestion = true});
        if (refusal) {
            state.messages.notifyError(fmt::format("Cannot read this as {}, at line {}: {}",
                                                   titleOf(collection->dialect), refusal->location.line,
                                                   refusal->message));
        }
    } catch (const ModelError& error) {
        state.messages.notifyError(fmt::format("Cannot paste: {}", error.what()));
    }
}

void reopenInDialect(ViewerState& state, std::optional<Dialect> dialect) {
    const std::shared_ptr<const DocumentOrigin> origin = state.document.origin();
    const std::string text = origin->collection && dialect ? origin->collection->text : state.document.text();
    try {
        if (std::optional<Collection> collection = readCollection(text, origin->name, dialect)) {
            const std::size_t entry = collection->openingEntry();
            openEntry(state, std::make_shared<const Collection>(std::move(*collection)), entry, origin->files);
        } else if (dialect) {
            openDocument(state,
                         {.name = origin->name, .cleanText = text, .dialectInQuestion = true, .files = origin->files});
        } else {
            state.messages.notify("This text shows no other dialect than Linden's own");
        }
    } catch (const ModelError& error) {
        state.messages.notifyError(fmt::format("Cannot translate: {}", error.what()));
    }
}

void chooseAndOpen(ViewerState& state) {
    state.chooser.ask(
        {.title = "Open a model or a screenshot", .folder = workingFolder(state), .extensions = modelFileExtensions()},
        [&state](const fs::path& path) { openFile(state, path); });
}

void save(ViewerState& state, const std::function<void()>& then) {
    const std::optional<fs::path> file = state.document.origin()->file;
    if (!file) {
        saveAs(state, then);
    } else if (state.autosave.externalText()) {
        state.messages.questions.push_back({fmt::format("{} was changed by another program", file->filename().string()),
                                            "Saving over it would lose that change.",
                                            {{"Save as…", [&state, then] { saveAs(state, then); }},
                                             {"Save over it", [&state, file, then] { saveTo(state, *file, then); }},
                                             {"Cancel"}}});
    } else {
        saveTo(state, *file, then);
    }
}

void saveAs(ViewerState& state, const std::function<void()>& then) {
    const std::string extension = isCpfgText(state.document.text()) ? ".l" : ".lsys";
    state.chooser.ask({.title = "Save the model",
                       .saving = true,
                       .folder = workingFolder(state),
                       .name = state.document.origin()->name + extension,
                       .extensions = {extension}},
                      [&state, then](const fs::path& path) { saveTo(state, path, then); });
}

void quit(ViewerState& state) {
    const auto leave = [&state] {
        state.autosave.release();
        state.quitting = true;
    };
    if (!state.document.modified()) {
        leave();
    } else if (state.messages.questions.empty()) {
        askAboutEdits(state, leave);
    }
}

} // namespace linden
