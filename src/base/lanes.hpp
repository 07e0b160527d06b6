// SIMD, sixteen bytes at a time, in the compiler's own vector type: SSE2 on x86-64 and NEON on ARM64.
#pragma once

#include <array>
#include <cstdint>
#include <cstring>

#ifdef __SSE2__
#include <emmintrin.h>
#endif

// Compiles a function a second time for processors with AVX2, whose encoding of the same steps takes a fifth fewer
// instructions. The results have the same bits. The choice is made as the program loads, before a sanitizer is ready.
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) && !defined(__SANITIZE_ADDRESS__) &&              \
    !defined(__SANITIZE_THREAD__)
#define LINDEN_ALSO_FOR_AVX2 [[gnu::target_clones("avx2", "default"), gnu::flatten]]
#else
#define LINDEN_ALSO_FOR_AVX2
#endif

namespace linden {

using Lanes [[gnu::vector_size(16)]] = float;
using Doubles [[gnu::vector_size(16)]] = double;
using Words [[gnu::vector_size(16)]] = std::uint32_t;

template <class Vector = Lanes>
Vector loadLanes(const void* from) {
    Vector lanes;
    std::memcpy(&lanes, from, sizeof lanes);
    return lanes;
}

/// A non-temporal store, for filling more than the cache holds. `place` is a multiple of 16.
inline void storePastCache(Words* place, Words words) {
#ifdef __SSE2__
    _mm_stream_si128(reinterpret_cast<__m128i*>(place), reinterpret_cast<__m128i>(words));
#else
    std::memcpy(place, &words, sizeof words);
#endif
}

/// Other threads may not see what `storePastCache` wrote before this.
inline void finishStores() {
#ifdef __SSE2__
    _mm_sfence();
#endif
}

template <class Vector>
Vector minLanes(Vector a, Vector b) {
    return a < b ? a : b;
}

template <class Vector>
Vector maxLanes(Vector a, Vector b) {
    return a > b ? a : b;
}

inline Lanes toLanes(Doubles low, Doubles high) {
#ifdef __SSE2__
    return _mm_movelh_ps(_mm_cvtpd_ps(low), _mm_cvtpd_ps(high));
#else
    return Lanes{static_cast<float>(low[0]), static_cast<float>(low[1]), static_cast<float>(high[0]),
                 static_cast<float>(high[1])};
#endif
}

/// The first two lanes, and the last two.
inline std::array<Doubles, 2> toDoubles(Lanes lanes) {
#ifdef __SSE2__
    return {_mm_cvtps_pd(lanes), _mm_cvtps_pd(_mm_movehl_ps(lanes, lanes))};
#else
    return {Doubles{lanes[0], lanes[1]}, Doubles{lanes[2], lanes[3]}};
#endif
}

inline bool anyNegative(Lanes lanes) {
#ifdef __SSE2__
    return _mm_movemask_ps(_mm_cmplt_ps(lanes, Lanes{})) != 0;
#else
    return lanes[0] < 0 || lanes[1] < 0 || lanes[2] < 0 || lanes[3] < 0;
#endif
}

} // namespace linden
