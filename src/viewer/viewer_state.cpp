#include "viewer/viewer_state.hpp"

#include "formats/import/import.hpp"
#include "grammar/edit.hpp"
#include "scene/kinds/fractal.hpp"

#include <fmt/core.h>

#include <utility>

namespace linden {
namespace {

DocumentOrigin firstOrigin(const ViewerOptions& options) {
    return {.name = options.name,
            .file = options.file ? std::optional(std::filesystem::absolute(*options.file)) : std::nullopt,
            .cleanText = withOverrides(options.text, options.overrides),
            .fileText = options.text,
            .overrides = options.overrides,
            .collection = options.collection,
            .entry = options.entry,
            .translationWarnings =
                options.collection ? options.collection->translate(options.entry).warnings : std::vector<Diagnostic>(),
            .files = options.files};
}

SceneChange changeBetween(const GrownScene& before, const GrownScene& after) {
    if (before.origin != after.origin) {
        return SceneChange::Opened;
    }
    if (after.edit == EditKind::Reload) {
        return SceneChange::Reloaded;
    }
    return after.edit == EditKind::Typing ? SceneChange::Typed : SceneChange::Adjusted;
}

} // namespace

ViewerState::ViewerState(ViewerOptions given, UserFolders places, Preferences stored, std::function<void()> wake)
    : options(std::move(given)), folders(std::move(places)), preferences(std::move(stored)), mainQueue(std::move(wake)),
      document(firstOrigin(options)), autosave(document, messages, folders.state / "unsaved"),
      generator(mainQueue, options.growth), playback{.time = options.time}, previews(mainQueue, options.growth) {
    if (document.origin()->file) {
        preferences.noteRecent(*document.origin()->file);
    }
    std::error_code ignored;
    const std::string& last = preferences.lastModel;
    if (!options.offersLastModel) {
        preferences.lastModel = options.source.empty() ? last : options.source;
    } else if (last != options.source &&
               (findPreset(last) != nullptr || std::filesystem::is_regular_file(last, ignored))) {
        offeredModel = last;
    }
}

void ViewerState::update(bool dragging) {
    if (!dragging) {
        document.endGesture(EditKind::Drag);
    }
    if (!layout.flying) {
        rig.setWalking(false);
    }
    generator.follow(document, dragging);
    const GrownScene& grown = generator.grown();
    if (grown.scene != shown_.scene) {
        const SceneChange change = changeBetween(shown_, grown);
        rig.show(grown.scene, change);
        if (change == SceneChange::Opened && grown.origin == document.origin() && grown.origin->returnView) {
            rig.takeControl().jumpTo(*std::exchange(document.origin()->returnView, {}));
        }
        playback.growing &= change != SceneChange::Opened;
        layout.choosingFocus &= change != SceneChange::Opened;
        picker.follow(grown);
        shown_ = grown;
    }
    if (picker.takeNewResult()) {
        layout.pickToShow = layout.editorOpen = true;
    }
    if (!generator.busy()) {
        playback.windy &= grown.scene && grown.scene->wind > 0;
        if (!playback.growing) {
            playback.growth.reset();
        }
    }
}

void ViewerState::advance(double seconds) {
    rig.advance(seconds);
    playback.advance(seconds);
    if (playback.growing && playback.growth == 1) {
        setGrowing(false);
    }
}

bool ViewerState::moving() const {
    return layout.sheet == Sheet::None && (rig.moving() || playback.growing || playback.windy);
}

Shot ViewerState::shot() const {
    return {.scene = playback.applyTo(shown_.scene),
            .camera = rig.camera(),
            .size = pictureSize,
            .time = playback.time,
            .highlight = picker.picked() != nullptr ? picker.picked()->highlight : nullptr};
}

Shot ViewerState::shotFor(glm::ivec2 size) const {
    Shot resized = shot();
    resized.camera = rig.cameraFor(static_cast<double>(size.x) / size.y);
    resized.size = size;
    return resized;
}

std::optional<std::string> ViewerState::textForPictures() const {
    return options.metadata ? std::optional(generator.grown().text) : std::nullopt;
}

int ViewerState::iterations() const {
    const Fractal* fractal = scene() != nullptr ? scene()->fractal.get() : nullptr;
    return generator.grammar().iterations.value_or(fractal != nullptr ? fractal->iterationLimit(rig.goal())
                                                                      : generator.forecast().iterations);
}

void ViewerState::setGrowing(bool on) {
    if (scene() == nullptr || std::exchange(playback.growing, on) == on) {
        return;
    }
    const double growth = playback.growth.value_or(scene()->growth);
    if (on) {
        playback.growth = growth < 1 ? growth : 0;
    } else if (growth < 1) {
        document.set("growth", fmt::format("{:.3f}", growth));
    } else {
        document.unset("growth");
    }
}

} // namespace linden
