#include "base/bulk_vector.hpp"

#include <cstdint>
#include <new>

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace linden {

#ifdef __linux__
namespace {

constexpr std::size_t hugePage = std::size_t{2} << 20U;

constexpr std::size_t wholePages(std::size_t bytes) {
    return (bytes + hugePage - 1) / hugePage * hugePage;
}

} // namespace

void* allocateBulk(std::size_t bytes) {
    if (bytes < hugePage) {
        return ::operator new(bytes);
    }
    const std::size_t length = wholePages(bytes);
    void* mapped = mmap(nullptr, length + hugePage, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (mapped == MAP_FAILED) {
        throw std::bad_alloc();
    }
    // A huge page starts on a multiple of its size.
    const auto address = reinterpret_cast<std::uintptr_t>(mapped);
    const std::size_t lead = wholePages(address) - address;
    char* block = static_cast<char*>(mapped) + lead;
    if (lead > 0) {
        munmap(mapped, lead);
    }
    munmap(block + length, hugePage - lead);
    madvise(block, wholePages(bytes - hugePage / 4), MADV_HUGEPAGE);
    return block;
}

void freeBulk(void* block, std::size_t bytes) {
    if (bytes < hugePage) {
        ::operator delete(block);
    } else {
        munmap(block, wholePages(bytes));
    }
}
#else
void* allocateBulk(std::size_t bytes) {
    return ::operator new(bytes);
}

void freeBulk(void* block, std::size_t /*bytes*/) {
    ::operator delete(block);
}
#endif

} // namespace linden
