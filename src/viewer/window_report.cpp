#include "viewer/window_report.hpp"

#include "growth/step_cache.hpp"
#include "render/gpu_resources.hpp"

#include <GLFW/glfw3.h>
#include <glad/gl.h>
#include <malloc.h>
#include <nlohmann/json.hpp>

#include <cstdlib>
#include <fstream>
#include <utility>

namespace linden {
namespace {

using Json = nlohmann::json;

Json describe(const Camera& camera) {
    return {{"yaw", camera.yaw},
            {"pitch", camera.pitch},
            {"distance", camera.distance},
            {"pivot", {camera.pivot.x, camera.pivot.y, camera.pivot.z}},
            {"eye", {camera.eye().x, camera.eye().y, camera.eye().z}},
            {"orthographic", camera.orthographic}};
}

Json describe(const PickResult& picked) {
    Json json{{"summary", picked.summary()},
              {"lit", {picked.highlighted().size().segments, picked.highlighted().size().shapes}}};
    const std::span<const Ancestor> ancestors = picked.lineage->ancestors;
    for (const Ancestor& ancestor : ancestors.last(std::min<std::size_t>(ancestors.size(), 100))) {
        json["ancestors"].push_back(spell(ancestor));
    }
    return json;
}

Json describe(const ViewerState& state) {
    Json json;
    json["text"] = state.document.text();
    json["name"] = state.document.origin()->name;
    json["modified"] = state.document.modified();
    json["copied"] = state.autosave.recoveryIsCurrent();
    json["growing"] = state.generator.busy();
    json["segments"] = state.scene() != nullptr ? state.scene()->stats.segments : 0;
    const std::shared_ptr<const Scene> shown = state.shot().scene;
    json["age"] = shown && shown->ageing ? Json(shown->ageing->age) : Json{};
    json["younger"] = state.generator.younger() != nullptr;
    json["steps_taken"] = state.cachedGrowth.steps->stepsTaken();
    json["error_line"] = state.generator.firstError() != nullptr ? state.generator.firstError()->location.line : 0;
    json["camera"] = describe(state.rig.camera());
    json["tracing"] = state.picker.busy();
    json["picked"] = state.picker.picked() != nullptr ? describe(*state.picker.picked()) : Json{};
    json["moving"] = state.moving();
    json["at_zoom_limit"] = state.rig.atZoomLimit();
    json["frame_seconds"] = state.frameSeconds ? Json(*state.frameSeconds) : Json{};
    json["gpu"] = state.gpu;
    json["flying"] = state.layout.flying;
    json["walking"] = state.rig.walking();
    json["thumbnails"] = state.previews.thumbnailCount();
    json["pictures"] = state.pendingOutputs();
    json["exportPreview"] = state.exportPreviewer.busy() ? "" : state.exportPreviewer.contents();
    json["previews"] = state.previews.busy();
    json["question"] = state.messages.questions.empty() ? "" : state.messages.questions.front().title;
    std::string notices;
    for (const Notice& notice : state.messages.notices) {
        notices += notice.text + '\n';
    }
    json["notices"] = notices;
    return json;
}

/// OpenGL cannot list its objects. Drivers give out names in order, or the lowest free one, so few lie above a new one.
int countLive(GLboolean (*isLive)(GLuint), GLuint newName) {
    int count = 0;
    for (GLuint name = newName + 1000; name > 0; --name) {
        count += isLive(name);
    }
    return count;
}

/// Bytes allocated and not yet freed, or 0 without glibc. The process's size would include the allocator's free lists.
std::size_t heapBytesInUse() {
#ifdef __GLIBC__
    const struct mallinfo2 heap = mallinfo2();
    return heap.uordblks + heap.hblkhd;
#else
    return 0;
#endif
}

int liveGlObjects() {
    const GLuint program = glCreateProgram();
    glDeleteProgram(program);
    int count = countLive(glIsProgram, program);
    count += countLive(glIsBuffer, Buffer().name());
    count += countLive(glIsTexture, Texture().name());
    count += countLive(glIsFramebuffer, Framebuffer().name());
    count += countLive(glIsVertexArray, VertexArray().name());
    return count + countLive(glIsSampler, Sampler().name());
}

} // namespace

WindowReport::WindowReport() {
    if (const char* path = std::getenv("LINDEN_WINDOW_REPORT")) {
        path_ = path;
    }
}

void WindowReport::notePass(const Gui& gui) {
    if (const auto* key = gui.event<KeyChanged>(); key != nullptr && !key->down) {
        lastKey_ = key->place;
        countAsked_ |= key->place == GLFW_KEY_SCROLL_LOCK;
    }
}

void WindowReport::write(const ViewerState& state, const Interface& interface, const Gui& gui, const GpuResources& gpu,
                         bool resting) {
    if (!path_) {
        return;
    }
    glErrors_ += glGetError() == GL_NO_ERROR ? 0 : 1;
    if (std::exchange(countAsked_, false)) {
        // Thumbnails are kept on purpose, and how many there are depends on timing.
        // Caches of a bounded size fill at a pace that depends on the machine, and are no leak.
        glObjects_ = liveGlObjects() - state.previews.thumbnailCount() - gpu.shaders.programCount() -
                     gpu.meshes.glObjectCount() - gpu.surfaces.glObjectCount();
        heapBytes_ = heapBytesInUse();
    }
    Json json = describe(state);
    json["frames"] = ++frames_;
    json["scale"] = px(100) / 100;
    json["resting"] = resting;
    json["typing"] = interface.typing();
    json["last_key"] = lastKey_;
    json["gl_errors"] = glErrors_;
    json["gl_objects"] = glObjects_;
    json["heap_bytes"] = heapBytes_;
    for (const auto& [name, area] : gui.controlAreas) {
        json["controls"][name] = {area.min.x, area.min.y, area.max.x, area.max.y};
    }
    const std::filesystem::path temporary = path_->string() + ".new";
    std::ofstream(temporary) << json.dump(-1, ' ', false, Json::error_handler_t::replace);
    std::error_code ignored;
    std::filesystem::rename(temporary, *path_, ignored);
}

} // namespace linden
