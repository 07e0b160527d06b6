#include "base/parallel.hpp"

#include <algorithm>
#include <atomic>
#include <exception>
#include <mutex>
#include <system_error>
#include <thread>
#include <vector>

#ifdef __linux__
#include <pthread.h>
#include <sched.h>
#endif

namespace linden {
namespace {

/// Linux may queue a new thread behind its maker, and take longer to move it than the whole job lasts.
void sendToAnotherCore([[maybe_unused]] std::jthread& thread) {
#ifdef __linux__
    cpu_set_t allowed;
    const int here = sched_getcpu();
    if (here >= 0 && sched_getaffinity(0, sizeof allowed, &allowed) == 0) {
        cpu_set_t others = allowed;
        CPU_CLR(here, &others);
        pthread_setaffinity_np(thread.native_handle(), sizeof others, &others);
        pthread_setaffinity_np(thread.native_handle(), sizeof allowed, &allowed);
    }
#endif
}

} // namespace

void parallelFor(std::size_t count, int threads, const std::function<void(std::size_t)>& work) {
    std::atomic<std::size_t> next = 0;
    std::mutex failureMutex;
    std::exception_ptr failure;
    std::size_t failedAt = count;
    const auto serve = [&] {
        for (std::size_t index = next++; index < count; index = next++) {
            try {
                work(index);
            } catch (...) {
                next = count;
                const std::scoped_lock lock(failureMutex);
                if (index < failedAt) {
                    failedAt = index;
                    failure = std::current_exception();
                }
            }
        }
    };

    static const std::size_t cores = std::thread::hardware_concurrency();
    const std::size_t wanted = std::min(count, threads > 0 ? static_cast<std::size_t>(threads) : cores);
    std::vector<std::jthread> helpers;
    try {
        while (helpers.size() + 1 < wanted) {
            sendToAnotherCore(helpers.emplace_back(serve));
        }
    } catch (const std::system_error&) { // NOLINT(bugprone-empty-catch)
        // The threads that did start do all of the work.
    }
    serve();
    helpers.clear();
    if (failure) {
        std::rethrow_exception(failure);
    }
}

} // namespace linden
