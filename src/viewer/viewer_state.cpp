#include "viewer/viewer_state.hpp"

#include "formats/import/import.hpp"
#include "grammar/edit.hpp"
#include "growth/step_cache.hpp"
#include "scene/kinds/fractal.hpp"
#include "viewer/shaping_actions.hpp"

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
    : options(std::move(given)), cachedGrowth(withStepCache(options.growth)), folders(std::move(places)),
      preferences(std::move(stored)), mainQueue(std::move(wake)), document(firstOrigin(options)),
      autosave(document, messages, folders.state / "unsaved"), generator(mainQueue, cachedGrowth),
      playback{.time = options.time}, previews(mainQueue, options.growth) {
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
    followYounger();
    if (grown.scene != shown_.scene) {
        const SceneChange change = changeBetween(shown_, grown);
        // A handle would slip from under the pointer if the camera framed the new scene.
        rig.show(grown.scene, layout.draggingHandle ? SceneChange::Reloaded : change);
        if (change == SceneChange::Opened && grown.origin == document.origin() && grown.origin->returnView) {
            rig.takeControl().jumpTo(*std::exchange(document.origin()->returnView, {}));
        }
        if (change == SceneChange::Opened) {
            playback.release();
        }
        layout.choosingFocus &= change != SceneChange::Opened;
        picker.follow(grown);
        shown_ = grown;
    }
    if (picker.takeNewResult()) {
        openClickedSpecies(*this);
        if (document.origin() == grown.origin) {
            layout.pickToShow = layout.editorOpen = true;
        }
    }
    if (!generator.busy()) {
        playback.windy &= grown.scene && grown.scene->wind > 0;
        if (!playback.growing) {
            playback.release();
        }
    }
}

void ViewerState::followYounger() {
    const std::shared_ptr<const Scene> younger = shown_.origin != document.origin() ? generator.younger() : nullptr;
    if (younger && younger != framedYounger_) {
        rig.show(younger, framedYounger_ ? SceneChange::Adjusted : SceneChange::Opened);
    } else if (!younger && framedYounger_ && shown_.scene && shown_.scene == generator.grown().scene) {
        // The model did not open after all.
        rig.show(shown_.scene, SceneChange::Opened);
    }
    framedYounger_ = younger;
}

void ViewerState::advance(double seconds) {
    rig.advance(seconds);
    try {
        playback.advance(shown_.scene, seconds);
    } catch (const std::exception& error) {
        messages.notifyError(
            fmt::format("Cannot play the growth past {:.3g} iterations: {}", playback.age.value_or(0), error.what()));
        playback.release();
    }
    if (playback.growing && playback.fullyGrown()) {
        setGrowing(false);
    }
}

bool ViewerState::moving() const {
    return layout.sheet == Sheet::None && (rig.moving() || playback.growing || playback.windy);
}

Shot ViewerState::shot() const {
    return {.scene = generator.younger() && !playback.stage ? generator.younger() : playback.applyTo(shown_.scene),
            .camera = rig.camera(),
            .size = pictureSize,
            .time = playback.time,
            .highlight = picker.picked() != nullptr && showsGrownModels() ? picker.picked()->highlight : nullptr};
}

Shot ViewerState::shotFor(glm::ivec2 size) const {
    Shot resized = shot();
    resized.scene = playback.applyTo(shown_.scene);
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
        playback.startGrowing(*scene());
    } else if (playback.age && !playback.fullyGrown()) {
        document.set("shown age", fmt::format("{:.3f}", *playback.age));
    } else if (playback.age) {
        document.unset("shown age");
    } else if (growth < 1) {
        document.set("growth", fmt::format("{:.3f}", growth));
    } else {
        document.unset("growth");
    }
}

} // namespace linden
