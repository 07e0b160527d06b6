#include "viewer/platform/window.hpp"

#include "viewer/platform/keyboard_layout.hpp"

#include <GLFW/glfw3.h>
#include <fmt/core.h>
#include <glad/gl.h>
#include <glm/common.hpp>

#include <utility>

namespace linden {
namespace {

std::string lastError() {
    const char* description = nullptr;
    glfwGetError(&description);
    return description != nullptr ? description : "no reason given";
}

GLFWwindow* createHiddenWindow(glm::ivec2 size) {
    glfwWindowHint(GLFW_CONTEXT_VERSION_MAJOR, 3);
    glfwWindowHint(GLFW_CONTEXT_VERSION_MINOR, 3);
    glfwWindowHint(GLFW_OPENGL_PROFILE, GLFW_OPENGL_CORE_PROFILE);
    glfwWindowHint(GLFW_OPENGL_FORWARD_COMPAT, GLFW_TRUE);
    glfwWindowHint(GLFW_DEPTH_BITS, 0);
    glfwWindowHint(GLFW_STENCIL_BITS, 0);
    glfwWindowHint(GLFW_VISIBLE, GLFW_FALSE);
    glfwWindowHint(GLFW_SCALE_TO_MONITOR, GLFW_TRUE);
    glfwWindowHintString(GLFW_X11_CLASS_NAME, "Linden");
    glfwWindowHintString(GLFW_X11_INSTANCE_NAME, "linden");
    GLFWwindow* window = glfwCreateWindow(size.x, size.y, "Linden", nullptr, nullptr);
    if (window == nullptr) {
        throw std::runtime_error(fmt::format("the viewer needs OpenGL 3.3, which this display does not offer ({}); "
                                             "update the graphics driver, or set LIBGL_ALWAYS_SOFTWARE=1",
                                             lastError()));
    }
    return window;
}

void fitOnScreen(GLFWwindow* window) {
    glm::ivec2 size{0};
    glm::ivec2 room{0};
    glfwGetWindowSize(window, &size.x, &size.y);
    if (GLFWmonitor* monitor = glfwGetPrimaryMonitor()) {
        glfwGetMonitorWorkarea(monitor, nullptr, nullptr, &room.x, &room.y);
    }
    if (room.x > 0 && room.y > 0) {
        size = glm::min(size, room);
        glfwSetWindowSize(window, size.x, size.y);
    }
}

Modifiers modifiersOf(int bits) {
    const auto has = [bits](unsigned bit) { return (static_cast<unsigned>(bits) & bit) != 0; };
    return {has(GLFW_MOD_CONTROL) || has(GLFW_MOD_SUPER), has(GLFW_MOD_SHIFT), has(GLFW_MOD_ALT)};
}

KeyChanged keyEvent(int place, int scancode, int action, int bits) {
    KeyChanged event{place, keyByLayout(place, scancode, modifiersOf(bits)), action != GLFW_RELEASE,
                     action == GLFW_REPEAT, modifiersOf(bits)};
    // X11 reports the modifiers as they were before the event.
    if (place == GLFW_KEY_LEFT_SHIFT || place == GLFW_KEY_RIGHT_SHIFT) {
        event.modifiers.shift = event.down;
    } else if (place == GLFW_KEY_LEFT_CONTROL || place == GLFW_KEY_RIGHT_CONTROL) {
        event.modifiers.control = event.down;
    }
    return event;
}

PointerMoved pointerEvent(GLFWwindow* window, glm::dvec2 position) {
    glm::ivec2 points{0};
    glm::ivec2 pixels{0};
    glfwGetWindowSize(window, &points.x, &points.y);
    glfwGetFramebufferSize(window, &pixels.x, &pixels.y);
    return {position * glm::dvec2(pixels) / glm::dvec2(glm::max(points, 1))};
}

Window& ownerOf(GLFWwindow* window) {
    return *static_cast<Window*>(glfwGetWindowUserPointer(window));
}

} // namespace

BackgroundContext::BackgroundContext() : hidden_(createHiddenWindow({1, 1})) {}

BackgroundContext::~BackgroundContext() {
    glfwDestroyWindow(hidden_);
}

void BackgroundContext::setCurrent(bool current) {
    glfwMakeContextCurrent(current ? hidden_ : nullptr);
}

Window::Library::Library() {
    if (glfwInit() == GLFW_FALSE) {
        throw NoDisplay(fmt::format("there is no display ({})", lastError()));
    }
}

Window::Library::~Library() {
    glfwTerminate();
}

Window::Window(glm::ivec2 size) : handle_(createHiddenWindow(size)) {
    glfwMakeContextCurrent(handle_);
    if (gladLoadGL(glfwGetProcAddress) < GLAD_MAKE_VERSION(3, 3)) {
        throw std::runtime_error("the viewer needs OpenGL 3.3, and the graphics driver lacks part of it; update it");
    }
    glfwSwapInterval(1);
    cursors_ = {nullptr, glfwCreateStandardCursor(GLFW_IBEAM_CURSOR), glfwCreateStandardCursor(GLFW_HAND_CURSOR),
                glfwCreateStandardCursor(GLFW_HRESIZE_CURSOR)};
    fitOnScreen(handle_);
    listen();
    glfwShowWindow(handle_);
    glm::dvec2 pointer{0};
    glfwGetCursorPos(handle_, &pointer.x, &pointer.y);
    events_.emplace_back(pointerEvent(handle_, pointer));
}

Window::~Window() {
    glfwDestroyWindow(handle_);
}

void Window::listen() {
    glfwSetWindowUserPointer(handle_, this);
    glfwSetCursorPosCallback(handle_, [](GLFWwindow* window, double x, double y) {
        ownerOf(window).events_.emplace_back(pointerEvent(window, {x, y}));
    });
    glfwSetMouseButtonCallback(handle_, [](GLFWwindow* window, int button, int action, int bits) {
        ownerOf(window).events_.emplace_back(ButtonChanged{button, action == GLFW_PRESS, modifiersOf(bits)});
    });
    glfwSetScrollCallback(handle_, [](GLFWwindow* window, double x, double y) {
        ownerOf(window).events_.emplace_back(WheelTurned{{x, y}});
    });
    glfwSetKeyCallback(handle_, [](GLFWwindow* window, int place, int scancode, int action, int bits) {
        if (place != GLFW_KEY_UNKNOWN) {
            ownerOf(window).events_.emplace_back(keyEvent(place, scancode, action, bits));
        }
    });
    glfwSetCharCallback(handle_, [](GLFWwindow* window, unsigned character) {
        ownerOf(window).events_.emplace_back(CharacterTyped{character});
    });
    glfwSetDropCallback(handle_, [](GLFWwindow* window, int count, const char** paths) {
        if (count > 0) {
            ownerOf(window).events_.emplace_back(FileDropped{paths[0]});
        }
    });
    glfwSetWindowFocusCallback(handle_, [](GLFWwindow* window, int focused) {
        if (focused == GLFW_FALSE) {
            ownerOf(window).events_.emplace_back(FocusLost{});
        }
    });
    glfwSetWindowCloseCallback(handle_, [](GLFWwindow* window) {
        if (glfwGetWindowAttrib(window, GLFW_ICONIFIED) != 0) {
            glfwRestoreWindow(window); // There may be a question to answer.
        }
        ownerOf(window).events_.emplace_back(CloseRequested{});
    });
    glfwSetWindowRefreshCallback(handle_, [](GLFWwindow* window) { ownerOf(window).damaged_ = true; });
    glfwSetWindowIconifyCallback(handle_, [](GLFWwindow* window, int) { ownerOf(window).damaged_ = true; });
    glfwSetFramebufferSizeCallback(handle_, [](GLFWwindow* window, int, int) { ownerOf(window).damaged_ = true; });
    glfwSetWindowContentScaleCallback(handle_,
                                      [](GLFWwindow* window, float, float) { ownerOf(window).damaged_ = true; });
}

bool Window::wait(double seconds) {
    if (seconds > 0 && events_.empty() && !damaged_) {
        glfwWaitEventsTimeout(seconds);
    } else {
        glfwPollEvents();
    }
    return std::exchange(damaged_, false) || !events_.empty();
}

void Window::wake() {
    glfwPostEmptyEvent();
}

double Window::now() {
    return glfwGetTime();
}

glm::ivec2 Window::size() const {
    glm::ivec2 size{0};
    if (glfwGetWindowAttrib(handle_, GLFW_ICONIFIED) == 0) {
        glfwGetFramebufferSize(handle_, &size.x, &size.y);
    }
    return size;
}

float Window::displayScale() const {
    float scale = 1;
    glfwGetWindowContentScale(handle_, &scale, nullptr);
    return scale > 0 ? scale : 1;
}

void Window::present() {
    glfwSwapBuffers(handle_);
}

void Window::setTitle(const std::string& title) {
    if (std::exchange(title_, title) != title) {
        glfwSetWindowTitle(handle_, title.c_str());
    }
}

void Window::setCursor(Cursor cursor) {
    if (std::exchange(cursor_, cursor) != cursor) {
        glfwSetCursor(handle_, cursors_.at(static_cast<std::size_t>(cursor)));
    }
}

void Window::capturePointer(bool captured) {
    if (std::exchange(pointerCaptured_, captured) != captured) {
        glfwSetInputMode(handle_, GLFW_CURSOR, captured ? GLFW_CURSOR_DISABLED : GLFW_CURSOR_NORMAL);
    }
}

std::string Window::clipboard() const {
    const char* text = glfwGetClipboardString(handle_);
    return text != nullptr ? text : "";
}

void Window::setClipboard(const std::string& text) {
    glfwSetClipboardString(handle_, text.c_str());
}

} // namespace linden
