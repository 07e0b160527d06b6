#include "base/bulk_vector.hpp"

#include <cstdint>

#ifdef __linux__
#include <sys/mman.h>
#include <unistd.h>
#endif

namespace linden {

void preferHugePages([[maybe_unused]] void* block, [[maybe_unused]] std::size_t bytes) {
#ifdef __linux__
    if (bytes >= std::size_t{4} << 20U) {
        const auto page = static_cast<std::size_t>(sysconf(_SC_PAGESIZE));
        const std::size_t lead = page - reinterpret_cast<std::uintptr_t>(block) % page;
        madvise(static_cast<char*>(block) + lead, (bytes - lead) / page * page, MADV_HUGEPAGE);
    }
#endif
}

} // namespace linden
