#include "formats/scene_notes.hpp"

#include "grammar/edit.hpp"
#include "grammar/kinds.hpp"
#include "scene/camera.hpp"
#include "scene/kinds/fractal.hpp"
#include "scene/scene.hpp"
#include "scene/setting_values.hpp"

#include <fmt/format.h>

#include <sstream>

namespace linden {
namespace {

constexpr const char* sceneKeyword = "Linden scene";
constexpr const char* pictureKeyword = "Linden picture";

/// Words that a later release may add are passed over.
PictureOptions readPicture(const std::string& note) {
    PictureOptions picture;
    std::istringstream words(note);
    for (std::string word; words >> word;) {
        if (word == "width") {
            words >> picture.width;
        } else if (word == "height") {
            words >> picture.height;
        } else if (word == "transparent") {
            words >> picture.transparent;
        } else if (word == "time") {
            words >> picture.time;
        }
    }
    return words.eof() ? picture : PictureOptions{};
}

} // namespace

PngText toPngText(const StoredScene& stored) {
    const PictureOptions& picture = stored.picture;
    return {{sceneKeyword, stored.text},
            {pictureKeyword, fmt::format("width {} height {} transparent {:d} time {}", picture.width, picture.height,
                                         picture.transparent, picture.time)}};
}

bool holdsScene(const PngText& notes) {
    return notes.contains(sceneKeyword);
}

StoredScene fromPngText(const PngText& notes) {
    const auto scene = notes.find(sceneKeyword);
    if (scene == notes.end()) {
        throw std::runtime_error("this picture holds no scene; only Linden's own screenshots do, and --no-metadata, "
                                 "image editors and most web sites leave it out");
    }
    const auto picture = notes.find(pictureKeyword);
    return {scene->second, picture == notes.end() ? PictureOptions{} : readPicture(picture->second)};
}

std::string pinnedText(std::string_view text, const Scene& scene, const Camera& camera) {
    const Settings& settings = scene.grammar.settings;
    const KindSpec& kind = kindOf(scene.grammar);
    Overrides pins;
    // A setting that the kind has no use for would draw a warning whenever the picture is opened.
    if (kind.uses("iterations")) {
        pins.iterations = scene.fractal ? scene.fractal->iterationLimit(camera) : scene.stats.iterations;
        pins.iterationFraction = scene.grammar.iterationFraction;
    }
    if (kind.uses("seed")) {
        pins.seed = scene.stats.seed;
    }
    if (kind.uses("look")) {
        pins.settings["look"] = choicesOf("look").at(static_cast<std::size_t>(scene.look.name));
    }
    pins.settings["projection"] = choicesOf("projection").at(camera.orthographic ? 1 : 0);
    pins.settings["camera"] = fmt::format("{}, {}, {}, {}, {}, {}, {}", camera.yaw, camera.pitch, camera.distance,
                                          camera.pivot.x, camera.pivot.y, camera.pivot.z, camera.fieldOfView);
    if (scene.ageing && (scene.ageing->age < scene.ageing->count || settings.find("shown age") != nullptr)) {
        pins.settings["shown age"] = fmt::format("{}", scene.ageing->age);
    }
    if (scene.growth < 1 || settings.find("growth") != nullptr) {
        pins.settings["growth"] = fmt::format("{}", scene.growth);
    }
    return withOverrides(text, pins);
}

} // namespace linden
