#pragma once

#include <cstddef>

#ifdef __linux__
#include <malloc.h>
#endif

namespace linden {

/// What was allocated and not yet freed, by any library, or 0 if the system does not tell. The size of the process says
/// less, since it counts what the allocator keeps for later.
inline std::size_t heapBytesInUse() {
#ifdef __GLIBC__
    const struct mallinfo2 heap = mallinfo2();
    return heap.uordblks + heap.hblkhd;
#else
    return 0;
#endif
}

} // namespace linden
