#pragma once

#include <cstddef>
#include <memory>
#include <type_traits>
#include <vector>

namespace linden {

/// A large block comes straight from the system, in huge pages: faulting in small ones takes longer than filling them.
void* allocateBulk(std::size_t bytes);
void freeBulk(void* block, std::size_t bytes);

template <class T>
struct BulkAllocator {
    using value_type = T;

    BulkAllocator() = default;
    template <class Other>
    explicit BulkAllocator(const BulkAllocator<Other>&) {}

    T* allocate(std::size_t count) { return static_cast<T*>(allocateBulk(count * sizeof(T))); }
    void deallocate(T* block, std::size_t count) { freeBulk(block, count * sizeof(T)); }
    void construct(T* /*place*/) { static_assert(std::is_trivially_copyable_v<T>); }

    bool operator==(const BulkAllocator&) const = default;
};

/// A vector for millions of plain values. `resize` leaves them unset, so the threads that fill it touch it first.
template <class T>
using BulkVector = std::vector<T, BulkAllocator<T>>;

/// Empties the list and makes room for `count` values, and for as many more so that a growing list seldom moves.
template <class T>
void clearWithRoom(BulkVector<T>& list, std::size_t count) {
    list.clear();
    if (count > list.capacity()) {
        list.reserve(2 * count);
    }
}

template <class T>
void resizeForOverwrite(BulkVector<T>& list, std::size_t count) {
    clearWithRoom(list, count);
    list.resize(count);
}

} // namespace linden
