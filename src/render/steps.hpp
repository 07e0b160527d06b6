// Long work written as plain loops that can pause, so that one thread can draw a poster and keep a window alive.
#pragma once

#include <chrono>
#include <coroutine>
#include <future>
#include <system_error>
#include <thread>
#include <utility>

namespace linden {

/// A coroutine that yields how far it has come, from 0 to 1. Dropping it abandons the work.
class Steps {
public:
    // NOLINTBEGIN(readability-identifier-naming): the language fixes these names.
    struct promise_type {
        double progress = 0;

        Steps get_return_object() { return Steps{std::coroutine_handle<promise_type>::from_promise(*this)}; }
        std::suspend_always initial_suspend() { return {}; }
        std::suspend_always final_suspend() noexcept { return {}; }
        std::suspend_always yield_value(double reached) {
            progress = reached;
            return {};
        }
        void return_void() { progress = 1; }
        void unhandled_exception() { throw; }
    };
    // NOLINTEND(readability-identifier-naming)

    Steps() = default;
    Steps(Steps&& other) noexcept : handle_(std::exchange(other.handle_, {})) {}
    Steps& operator=(Steps&& other) noexcept {
        std::swap(handle_, other.handle_);
        return *this;
    }
    ~Steps() {
        if (handle_) {
            handle_.destroy();
        }
    }

    /// Runs to the next pause, and says whether work is left.
    bool advance() {
        if (!finished()) {
            handle_.resume();
        }
        return !finished();
    }
    [[nodiscard]] bool finished() const { return !handle_ || handle_.done(); }
    [[nodiscard]] double progress() const { return handle_ ? handle_.promise().progress : 1; }

private:
    explicit Steps(std::coroutine_handle<promise_type> handle) : handle_(handle) {}

    std::coroutine_handle<promise_type> handle_;
};

/// Work on another thread that a coroutine waits for. Dropping it asks the work to stop.
template <class Result>
class Errand {
public:
    template <class Work>
    explicit Errand(Work work) {
        std::packaged_task<Result(std::stop_token)> task(std::move(work));
        result_ = task.get_future();
        try {
            thread_ = std::jthread(std::move(task));
        } catch (const std::system_error&) {
            throw std::runtime_error("cannot start a thread: the memory has run out, or too many programs are running");
        }
    }

    /// Waits a moment.
    [[nodiscard]] bool busy() const {
        return result_.wait_for(std::chrono::milliseconds(10)) != std::future_status::ready;
    }
    Result take() { return result_.get(); }

private:
    std::future<Result> result_;
    std::jthread thread_;
};

} // namespace linden
