#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <stop_token>

namespace linden {

class StepCache;

struct GrowthOptions {
    /// 0 uses every core. The result is the same for any number.
    int threads = 0;
    /// A model that would store more is refused. The limit on rewriting work scales with it.
    std::uint64_t memoryLimit = std::uint64_t{1} << 30U;
    std::stop_token stop;
    /// If set, a model that rules look around in takes its steps from here, and leaves those that it derives.
    std::shared_ptr<StepCache> steps;
    /// Called on the deriving thread with each step that has been left there.
    std::function<void(int step)> stepKept;
    /// The Model is to be one part with ids, whatever route it could take otherwise.
    bool namesThings = false;
};

} // namespace linden
