// The main loop: handle input, advance animations, draw, and sleep while idle.
#include "viewer/viewer.hpp"

#include "base/files.hpp"
#include "viewer/common/frame_status.hpp"
#include "viewer/interface.hpp"
#include "viewer/window_report.hpp"

#include <glad/gl.h>

#include <algorithm>
#include <cstdlib>
#include <limits>
#include <utility>

namespace linden {
namespace {

constexpr double never = std::numeric_limits<double>::infinity();
constexpr double maxSleepSeconds = 3600;
/// A slower frame advances animations by only this much.
constexpr double maxStepSeconds = 0.5;
/// Paces the frames where the display does not.
constexpr double minFrameSeconds = 1.0 / 250;
constexpr double progressRefreshSeconds = 0.25;
/// After the last input. It is a little longer than a tooltip's delay.
constexpr double tooltipRefreshSeconds = 0.6;

std::filesystem::path preferencesFile(const UserFolders& folders) {
    return folders.config / "settings.json";
}

class Viewer {
public:
    Viewer(const ViewerOptions& options, const UserFolders& folders)
        : stored_(readPreferences(preferencesFile(folders))), window_(stored_.windowSize), gui_(window_),
          state_(options, folders, stored_, Window::wake) {
        state_.gpu = reinterpret_cast<const char*>(glGetString(GL_RENDERER));
    }

    void run() {
        while (!state_.quitting || state_.pendingOutputs() > 0) {
            bool wanted = window_.wait(timeToSleep());
            wanted |= state_.mainQueue.runPending();
            const bool dragging = ImGui::IsAnyMouseDown();
            wanted |= !dragging && state_.autosave.tick(Window::now());
            wanted |= !dragging && checkFiles();
            if (wanted || Window::now() >= nextFrame_) {
                frame();
            }
            if (!dragging) {
                storePreferences();
            }
        }
    }

private:
    bool checkFiles() {
        if (Window::now() - lastFileCheck_ < Autosave::intervalSeconds) {
            return false;
        }
        lastFileCheck_ = Window::now();
        return state_.generator.checkFiles();
    }

    [[nodiscard]] double timeToSleep() const {
        const bool polling = state_.autosave.hasWork() || state_.generator.watchesFiles();
        return std::min(nextFrame_ - Window::now(), polling ? Autosave::intervalSeconds : maxSleepSeconds);
    }

    void pass(InputEvent event) {
        state_.update(ImGui::IsAnyMouseDown());
        gui_.beginPass(std::move(event));
        report_.notePass(gui_);
        interface_.show();
        gui_.endPass();
        window_.capturePointer(state_.layout.flying);
    }

    /// Menus, focus and scrolling take effect a pass or two after their cause.
    void settle() {
        for (int i = 0; i < 3; ++i) {
            pass({});
        }
    }

    void takeInput() {
        std::deque<InputEvent>& events = window_.events();
        while (!events.empty()) {
            InputEvent event = std::move(events.front());
            events.pop_front();
            lastInput_ = Window::now();
            if (!std::holds_alternative<PointerMoved>(event)) {
                pass(std::move(event));
                settle();
            } else if (events.empty() || !std::holds_alternative<PointerMoved>(events.front())) {
                pass(std::move(event));
            }
        }
    }

    void advance() {
        const double now = Window::now();
        // Time spent idle must not count toward a motion that starts now.
        const double seconds = wasMoving_ ? std::min(now - lastAdvance_, maxStepSeconds) : 1.0 / 60;
        lastAdvance_ = now;
        navigation_.advance(seconds);
        if (state_.moving()) {
            state_.advance(seconds);
        }
        wasMoving_ = state_.moving() || navigation_.moving();
    }

    /// Returns whether the picture needs more frames.
    bool drawPicture(glm::ivec2 windowSize) {
        const Shot shot = state_.shot();
        if (!shot.scene || state_.layout.sheet != Sheet::None || shot == failedShot_) {
            return false;
        }
        try {
            const double start = Window::now();
            const Area area = interface_.picture();
            viewport_.draw(shot, {area.min.x, windowSize.y - static_cast<int>(area.max.y)});
            if (shot != lastShot_) {
                frameTimes_.record(viewport_.stats().seconds, start, Window::now());
            }
            lastShot_ = shot;
            return !viewport_.finished();
        } catch (const std::exception& error) {
            failedShot_ = shot;
            state_.messages.notifyError(std::string("Cannot draw the model: ") + error.what());
            return true;
        }
    }

    bool draw(glm::ivec2 windowSize) {
        const ImVec4 backdrop = ImGui::ColorConvertU32ToFloat4(theme::background);
        glBindFramebuffer(GL_FRAMEBUFFER, 0);
        glClearColor(backdrop.x, backdrop.y, backdrop.z, 1);
        glClear(GL_COLOR_BUFFER_BIT);
        const bool unfinished = drawPicture(windowSize);
        glBindFramebuffer(GL_FRAMEBUFFER, 0);
        gui_.draw();
        window_.present();
        return unfinished;
    }

    /// When something on screen will change by itself: a tooltip, a notice, a progress bar or the frame time.
    [[nodiscard]] double nextChange(double frameStart) const {
        const double tooltipDue = lastInput_ + tooltipRefreshSeconds;
        double next = frameStart < tooltipDue ? tooltipDue : never;
        if (state_.generator.busy() || state_.picker.busy() || state_.pendingOutputs() > 0) {
            next = std::min(next, Window::now() + progressRefreshSeconds);
        }
        if (frameStart < interface_.envelopeShownUntil()) {
            next = std::min(next, interface_.envelopeShownUntil());
        }
        if (state_.frameSeconds) {
            next = std::min(next, frameTimes_.expiry());
        }
        for (const Notice& notice : state_.messages.notices) {
            next = std::min(next, notice.expiry);
        }
        return next;
    }

    void frame() {
        const double start = Window::now();
        gui_.setScale(window_.displayScale() * state_.preferences.interfaceScale);
        if (const glm::ivec2 size = window_.size(); size.x > 0 && size.y > 0) {
            takeInput();
            advance();
            state_.frameSeconds = frameTimes_.median(Window::now());
            settle();
            if (gui_.loadMissingGlyphs()) {
                settle();
            }
            window_.setTitle(state_.document.title() + " – Linden");
            const bool unfinished = draw(size);
            nextFrame_ = unfinished || wasMoving_ ? start + minFrameSeconds : nextChange(start);
        } else {
            takeInput();
            wasMoving_ = false;
            nextFrame_ = never;
        }
        report_.write(state_, interface_, gui_, renderer_.gpu(), nextFrame_ == never);
    }

    void storePreferences() {
        Preferences& preferences = state_.preferences;
        if (const glm::ivec2 size = window_.size(); state_.quitting && size.x > 0 && size.y > 0) {
            preferences.windowSize = glm::vec2(size) / window_.displayScale();
        }
        if (std::exchange(stored_, preferences) == preferences) {
            return;
        }
        try {
            writePreferences(preferencesFile(state_.folders), preferences);
        } catch (const FileError& error) {
            if (!std::exchange(warnedOfPreferences_, true)) {
                state_.messages.notifyError(std::string("Your settings will not be remembered: ") + error.what());
                nextFrame_ = 0;
            }
        }
    }

    Preferences stored_;
    bool warnedOfPreferences_ = false;

    Window window_;
    Gui gui_;
    ViewerState state_;
    Renderer renderer_;
    Viewport viewport_{renderer_};
    Navigation navigation_{state_, viewport_};
    Interface interface_{state_, navigation_};
    WindowReport report_;
    FrameTimeMeter frameTimes_;

    Shot lastShot_;
    Shot failedShot_;
    double nextFrame_ = 0;
    double lastInput_ = 0;
    double lastAdvance_ = 0;
    double lastFileCheck_ = 0;
    bool wasMoving_ = false;
};

} // namespace

void runViewer(const ViewerOptions& options) {
    Viewer(options, userFolders()).run();
}

} // namespace linden
