#include "viewer/workbench.hpp"

#include "grammar/edit.hpp"
#include "scene/kinds/fractal.hpp"

#include <fmt/core.h>

#include <utility>

namespace linden {
namespace {

Origin firstOrigin(const ViewerOptions& options) {
    return {.name = options.name,
            .file = options.file ? std::optional(std::filesystem::absolute(*options.file)) : std::nullopt,
            .cleanText = withOverrides(options.text, options.overrides),
            .fileText = options.text,
            .overrides = options.overrides,
            .collection = options.collection,
            .entry = options.entry};
}

SceneChange changeBetween(const Grown& before, const Grown& after) {
    if (before.origin != after.origin) {
        return SceneChange::Opened;
    }
    if (after.edit == EditKind::Reload) {
        return SceneChange::Reloaded;
    }
    return after.edit == EditKind::Typing ? SceneChange::Typed : SceneChange::Adjusted;
}

} // namespace

Workbench::Workbench(Window& owner, ViewerOptions given, UserFolders places, Preferences stored)
    : window(owner), options(std::move(given)), folders(std::move(places)), preferences(std::move(stored)),
      document(firstOrigin(options)), safekeeper(document, messages, folders.state / "unsaved"),
      generator(mailbox, options.growth), playback{.time = options.time},
      previews(mailbox, options.growth, folders.cache / "thumbnails") {
    if (document.origin()->file) {
        preferences.noteRecent(*document.origin()->file);
    }
}

void Workbench::update(bool dragging) {
    if (!dragging) {
        document.endGesture(EditKind::Drag);
    }
    generator.follow(document, dragging);
    const Grown& grown = generator.grown();
    if (grown.scene != shown_.scene) {
        const SceneChange change = changeBetween(shown_, grown);
        director.show(grown.scene, change);
        if (change == SceneChange::Opened && grown.origin == document.origin() && grown.origin->viewLeft) {
            director.steer().jumpTo(*std::exchange(document.origin()->viewLeft, {}));
        }
        playback.growing &= change != SceneChange::Opened;
        inquiry.follow(grown);
        shown_ = grown;
    }
    if (inquiry.takeNews()) {
        findingToShow = preferences.editorOpen = true;
    }
    if (!generator.busy()) {
        playback.windy &= grown.scene && grown.scene->wind > 0;
        if (!playback.growing) {
            playback.growth.reset();
        }
    }
}

void Workbench::advance(double seconds) {
    director.advance(seconds);
    playback.advance(seconds);
    if (playback.growing && playback.growth == 1) {
        setGrowing(false);
    }
}

bool Workbench::moving() const {
    return sheet == Sheet::None && (director.moving() || playback.growing || playback.windy);
}

Shot Workbench::shot() const {
    return {.scene = playback.applyTo(shown_.scene),
            .camera = director.camera(),
            .size = pictureSize,
            .time = playback.time,
            .highlight = inquiry.finding() != nullptr ? inquiry.finding()->highlight : nullptr};
}

Shot Workbench::shotFor(glm::ivec2 size) const {
    Shot resized = shot();
    resized.camera = director.cameraFor(static_cast<double>(size.x) / size.y);
    resized.size = size;
    return resized;
}

std::optional<std::string> Workbench::textForPictures() const {
    return options.metadata ? std::optional(generator.grown().text) : std::nullopt;
}

int Workbench::iterations() const {
    const Fractal* fractal = scene() != nullptr ? scene()->fractal.get() : nullptr;
    return generator.grammar().iterations.value_or(fractal != nullptr ? fractal->iterationLimit(director.goal())
                                                                      : generator.outlook().iterations);
}

void Workbench::set(std::string_view key, std::string_view value, EditKind kind) {
    document.edit(withSetting(document.text(), key, value), kind);
}

void Workbench::unset(std::string_view key) {
    document.edit(withoutSetting(document.text(), key));
}

void Workbench::showSheet(Sheet next) {
    if (std::exchange(sheet, next) != next) {
        previews.cancel();
        setFlying(false);
    }
}

void Workbench::reveal(Location location) {
    showSheet(Sheet::None);
    setFlying(false);
    panelShown = preferences.editorOpen = true;
    placeToReveal = location;
}

void Workbench::setFlying(bool on) {
    if (std::exchange(flying, on) != on) {
        window.capturePointer(on);
    }
}

void Workbench::setGrowing(bool on) {
    if (scene() == nullptr || std::exchange(playback.growing, on) == on) {
        return;
    }
    const double growth = playback.growth.value_or(scene()->growth);
    if (on) {
        playback.growth = growth < 1 ? growth : 0;
    } else if (growth < 1) {
        set("growth", fmt::format("{:.3f}", growth));
    } else {
        unset("growth");
    }
}

} // namespace linden
