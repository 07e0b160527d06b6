#pragma once

#include <cstddef>
#include <functional>

namespace linden {

/// Calls `work(i)` for each i below `count`, begun in order, on up to `threads` threads; 0 uses every core. If calls
/// throw, the exception of the lowest i is the one passed on, so a failure does not depend on timing.
void parallelFor(std::size_t count, int threads, const std::function<void(std::size_t)>& work);

} // namespace linden
