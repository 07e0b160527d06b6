#pragma once

#include "base/image.hpp"
#include "render/renderer.hpp"
#include "viewer/platform/window.hpp"
#include "viewer/work/worker.hpp"

#include <atomic>
#include <optional>
#include <string>

namespace linden {

/// A thread with an OpenGL context of its own, where pictures are made while the window stays alive.
class Darkroom {
public:
    using Job = std::function<void(Renderer&, const std::stop_token&)>;
    /// Hears why the job failed, or nothing if it finished or was cancelled.
    using Done = std::function<void(const std::optional<std::string>& failure)>;

    explicit Darkroom(Mailbox& mailbox) : mailbox_(mailbox) {}

    /// `job` runs on the darkroom's thread and may throw. `done` follows on the main thread.
    void post(Job job, Done done);
    void cancel() { worker_.cancel(); }
    /// How many jobs have not reported yet.
    [[nodiscard]] int pending() const { return pending_; }

private:
    std::optional<std::string> develop(const Job& job, const std::stop_token& stop);

    Mailbox& mailbox_;
    int pending_ = 0;
    std::atomic<int> queued_ = 0;
    std::optional<SpareContext> context_;
    /// Lives from the first of a run of jobs to the last, so that an idle darkroom holds no graphics memory.
    std::optional<Renderer> renderer_;
    Worker worker_;
};

} // namespace linden
