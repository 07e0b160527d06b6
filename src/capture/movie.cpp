#include "capture/movie.hpp"

#include "capture/picture_file.hpp"
#include "formats/export/video.hpp"
#include "grammar/edit.hpp"
#include "render/still.hpp"
#include "scene/ageing.hpp"
#include "scene/fly_through.hpp"
#include "scene/framing.hpp"
#include "scene/motion.hpp"
#include "scene/season.hpp"

#include <cassert>
#include <fmt/core.h>

namespace linden {
namespace {

/// A camera that frames the scene is moved so that it does from every side. Any other is where the user wants it.
Camera turntableCamera(const Scene& scene, const Camera& camera, double aspect) {
    if (frameScene(scene, camera, aspect) != camera) {
        return camera;
    }
    constexpr int sides = 24;
    std::vector<Camera> views;
    Camera orbit = camera;
    orbit.pivot = glm::dvec3{0};
    for (int side = 0; side < sides; ++side) {
        Camera view = camera;
        view.yaw += 360.0 * side / sides;
        orbit.pivot += views.emplace_back(frameScene(scene, view, aspect)).pivot / double{sides};
    }
    for (const Camera& view : views) {
        const glm::dvec3 offset = (view.pivot - orbit.pivot) * view.worldFromView();
        const double aside = std::max(std::abs(offset.x) / aspect, std::abs(offset.y)) / view.halfHeight();
        orbit.distance = std::max(orbit.distance, view.distance * (1 + aside) + (view.orthographic ? 0 : offset.z));
    }
    return orbit;
}

Shot frameOf(Shot shot, const MovieOptions& options, const std::optional<FlyThrough>& flight, int frame) {
    // The frame after the last would be the first again, so the film loops with no halt.
    const double phase = static_cast<double>(frame) / options.frames;
    const double grown = (frame + 1.0) / options.frames;
    const bool ages = options.motion.growth && shot.scene->ageing;
    auto scene = ages ? sceneAtAge(shot.scene, shot.scene->ageing->age * grown) : std::make_shared<Scene>(*shot.scene);
    // What does not loop reaches its end in the last frame.
    const double share = frame / std::max(options.frames - 1.0, 1.0);
    if (options.motion.season) {
        setSeason(*scene, share, scene->stats.iterations);
    }
    if (flight) {
        shot.camera = flight->at(share);
    } else if (options.motion.turntable) {
        shot.camera.yaw += 360 * phase;
        shot.camera = allowedCamera(*scene, shot.camera);
    }
    if (options.motion.growth && !ages) {
        scene->growth *= grown;
    }
    if (options.motion.wind) {
        const double periods = std::max(std::round(options.frames / options.framesPerSecond / Wind::period), 1.0);
        const bool loops = !flight && !options.motion.season;
        shot.time += loops ? phase * periods * Wind::period : frame / options.framesPerSecond;
        scene->wind = scene->wind > 0 ? scene->wind : defaultWind;
    }
    shot.scene = std::move(scene);
    return shot;
}

/// The text, with the frame's values of the settings that a film changes.
std::string textOfFrame(std::string text, const Scene& first, const Scene& frame) {
    for (const auto& [key, value] : {std::pair{"wind", &Scene::wind}, {"season", &Scene::season}}) {
        if (frame.*value != first.*value) {
            text = withSetting(text, key, fmt::format("{}", frame.*value));
        }
    }
    return text;
}

} // namespace

std::filesystem::path framePath(const std::filesystem::path& pattern, int frame) {
    std::string stem = pattern.stem().string();
    const auto numbered = [&](std::size_t place, std::size_t length, std::size_t digits) {
        return pattern.parent_path() /
               (stem.replace(place, length, fmt::format("{:0{}}", frame, digits)) + pattern.extension().string());
    };
    if (const std::size_t place = stem.find("##"); place != std::string::npos) {
        const std::size_t length = std::min(stem.find_first_not_of('#', place), stem.size()) - place;
        return numbered(place, length, length);
    }
    for (std::size_t digits = 1; digits <= 9; ++digits) {
        const std::string marker = digits == 1 ? "%d" : fmt::format("%0{}d", digits);
        if (const std::size_t place = stem.find(marker); place != std::string::npos) {
            return numbered(place, marker.size(), digits);
        }
    }
    stem += '-';
    return numbered(stem.size(), 0, 4);
}

void writeMovie(Renderer& renderer, Shot shot, const MovieOptions& options, const std::optional<std::string>& text,
                const std::filesystem::path& path, const std::function<void(double)>& progress) {
    assert(options.first >= 0 && options.first < options.frames && options.first <= options.last);
    const int count = std::min(options.last, options.frames - 1) - options.first + 1;
    const std::optional<FlyThrough> flight =
        options.motion.path ? std::optional(FlyThrough(*shot.scene)) : std::nullopt;
    std::optional<VideoEncoder> video;
    if (const std::optional<VideoKind> kind = videoKindOf(path)) {
        checkWritable(path);
        video.emplace(VideoOptions{*kind, shot.size.x, shot.size.y, count, options.framesPerSecond, shot.transparent});
    }
    shot.scene = withoutMorphing(shot.scene);
    if (options.motion.turntable) {
        shot.camera = turntableCamera(*shot.scene, shot.camera, static_cast<double>(shot.size.x) / shot.size.y);
    }
    for (int done = 0; done < count; ++done) {
        const Shot frame = frameOf(shot, options, flight, options.first + done);
        const auto report = [&](double fraction) { progress((done + fraction) / count); };
        if (video) {
            for (Still still(renderer, frame); !still.finished();) {
                still.advance();
                video->add(still.takeImage());
                report(still.progress());
            }
            continue;
        }
        const std::optional<std::string> ownText =
            text ? std::optional(textOfFrame(*text, *shot.scene, *frame.scene)) : std::nullopt;
        const PictureFormat format = pictureFormatOf(path).value_or(PictureFormat::Png);
        writeFile(framePath(path, options.first + done),
                  [&](const ByteSink& sink) { writePicture(renderer, frame, ownText, format, sink, report); });
    }
    if (video) {
        video->save(path);
    }
}

} // namespace linden
