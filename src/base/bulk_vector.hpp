#pragma once

#include <cstddef>
#include <memory>
#include <type_traits>
#include <vector>

namespace linden {

/// Asks the system to back a large block with huge pages. Faulting in small ones takes longer than filling them.
void preferHugePages(void* block, std::size_t bytes);

template <class T>
struct BulkAllocator {
    using value_type = T;

    BulkAllocator() = default;
    template <class Other>
    explicit BulkAllocator(const BulkAllocator<Other>&) {}

    T* allocate(std::size_t count) {
        T* block = std::allocator<T>().allocate(count);
        preferHugePages(block, count * sizeof(T));
        return block;
    }
    void deallocate(T* block, std::size_t count) { std::allocator<T>().deallocate(block, count); }
    void construct(T* place) { ::new (static_cast<void*>(place)) T; }

    bool operator==(const BulkAllocator&) const = default;
};

/// A vector for millions of plain values. `resize` leaves them unset, so the threads that fill it touch it first.
template <class T>
using BulkVector = std::vector<T, BulkAllocator<T>>;

} // namespace linden
