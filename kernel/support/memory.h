// Large maps are read in no order, so their cost is that of cache misses and page faults.
#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace curvemap {

// Asks for huge pages for a large block, as numpy does. It is only advice.
template <class T>
struct LargeAllocator {
    using value_type = T;

    LargeAllocator() = default;
    template <class Other>
    LargeAllocator(const LargeAllocator<Other>& /*other*/) {}  // NOLINT(*-explicit-*)

    T* allocate(std::size_t count) {
        T* block = std::allocator<T>().allocate(count);
#ifdef MADV_HUGEPAGE
        constexpr std::size_t page = 1 << 12, least = 1 << 22;
        void* first = block;
        std::size_t size = count * sizeof(T);
        if (size >= least && std::align(page, page, first, size) != nullptr) {
            madvise(first, size, MADV_HUGEPAGE);
        }
#endif
        return block;
    }
    void deallocate(T* block, std::size_t count) { std::allocator<T>().deallocate(block, count); }

    bool operator==(const LargeAllocator&) const = default;
};

// A vector that may grow with the map.
template <class T>
using List = std::vector<T, LargeAllocator<T>>;

inline void prefetch([[maybe_unused]] const void* address) {
#ifdef __GNUC__
    __builtin_prefetch(address);
#endif
}

}  // namespace curvemap
