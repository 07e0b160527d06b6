#include "render/headless_context.hpp"

#include <fmt/core.h>
#include <glad/egl.h>
#include <glad/gl.h>

#include <array>
#include <stdexcept>
#include <string_view>
#include <vector>

namespace linden {
namespace {

constexpr std::string_view remedy = "install a graphics driver, or Mesa's software one (libegl1 libgl1-mesa-dri)";

/// Mesa's surfaceless platform picks the best device itself; other vendors' drivers only list theirs.
std::vector<EGLDisplay> candidateDisplays() {
    std::vector<EGLDisplay> displays;
    if (GLAD_EGL_EXT_platform_device != 0 && GLAD_EGL_EXT_device_enumeration != 0) {
        std::array<EGLDeviceEXT, 16> devices{};
        EGLint count = 0;
        eglQueryDevicesEXT(devices.size(), devices.data(), &count);
        for (EGLint i = 0; i < count; ++i) {
            displays.push_back(eglGetPlatformDisplayEXT(EGL_PLATFORM_DEVICE_EXT, devices.at(i), nullptr));
        }
    }
    if (GLAD_EGL_MESA_platform_surfaceless != 0) {
        // With several devices the first is hardware, which Mesa may have no driver for.
        displays.insert(displays.begin() + (displays.size() > 1 ? 1 : 0),
                        eglGetPlatformDisplayEXT(EGL_PLATFORM_SURFACELESS_MESA, EGL_DEFAULT_DISPLAY, nullptr));
    }
    if (displays.empty()) {
        displays.push_back(eglGetDisplay(EGL_DEFAULT_DISPLAY));
    }
    return displays;
}

EGLContext makeContextCurrent(EGLDisplay display) {
    constexpr std::array<EGLint, 5> wanted{EGL_SURFACE_TYPE, 0, EGL_RENDERABLE_TYPE, EGL_OPENGL_BIT, EGL_NONE};
    constexpr std::array<EGLint, 7> version{
        EGL_CONTEXT_MAJOR_VERSION,           3,       EGL_CONTEXT_MINOR_VERSION, 3, EGL_CONTEXT_OPENGL_PROFILE_MASK,
        EGL_CONTEXT_OPENGL_CORE_PROFILE_BIT, EGL_NONE};
    EGLConfig config = nullptr;
    EGLint count = 0;
    if (gladLoaderLoadEGL(display) == 0 || eglBindAPI(EGL_OPENGL_API) == 0 ||
        eglChooseConfig(display, wanted.data(), &config, 1, &count) == 0 || count == 0) {
        return nullptr;
    }
    EGLContext context = eglCreateContext(display, config, EGL_NO_CONTEXT, version.data());
    if (context != nullptr && eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, context) == 0) {
        eglDestroyContext(display, context);
        return nullptr;
    }
    return context;
}

} // namespace

HeadlessContext::HeadlessContext() {
    if (gladLoaderLoadEGL(EGL_NO_DISPLAY) == 0) {
        throw std::runtime_error(fmt::format("drawing without a window needs EGL, which is missing; {}", remedy));
    }
    bool anyDriver = false;
    for (EGLDisplay display : candidateDisplays()) {
        if (display == EGL_NO_DISPLAY || eglInitialize(display, nullptr, nullptr) == 0) {
            continue;
        }
        anyDriver = true;
        context_ = makeContextCurrent(display);
        if (context_ != nullptr && gladLoadGL(eglGetProcAddress) != 0) {
            display_ = display;
            return;
        }
        eglTerminate(display);
    }
    throw std::runtime_error(fmt::format(
        "{}; {}", anyDriver ? "the graphics driver does not offer OpenGL 3.3 core" : "EGL found no driver", remedy));
}

HeadlessContext::~HeadlessContext() {
    eglMakeCurrent(display_, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT);
    eglDestroyContext(display_, context_);
    eglTerminate(display_);
}

} // namespace linden
