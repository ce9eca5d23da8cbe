#include "../path.h"

#if defined(__x86_64__)
#include <immintrin.h>

// Set after the standard headers, so that none of their code, which the linker shares, takes these instructions.
#if defined(__clang__)
#pragma clang attribute push(__attribute__((target("avx512f,avx512vl,avx2,fma"))), apply_to = function)
#else
#pragma GCC target("avx512f,avx512vl,avx2,fma")
#endif

namespace {

constexpr size_t kLanes = 16;
constexpr size_t kTileVectors = 4;
#include "vector.h"

SIMD_INLINE Vector loadFirst(const float* from, size_t count) { return _mm512_maskz_loadu_ps((1u << count) - 1, from); }

SIMD_INLINE Quad foldToQuad(Vector v) {
  const __m256 half = __m256{v[0], v[1], v[2], v[3], v[4], v[5], v[6], v[7]} +
                      __m256(_mm512_maskz_extractf64x4_pd(0xf, __m512d(v), 1));
  return _mm256_castps256_ps128(half) + _mm256_extractf128_ps(half, 1);
}

SIMD_INLINE Quad sumEach(Vector a, Vector b, Vector c, Vector d) {
  const Vector ab = _mm512_shuffle_ps(a, b, 0x44) + _mm512_shuffle_ps(a, b, 0xee);
  const Vector cd = _mm512_shuffle_ps(c, d, 0x44) + _mm512_shuffle_ps(c, d, 0xee);
  return foldToQuad(_mm512_shuffle_ps(ab, cd, 0x88) + _mm512_shuffle_ps(ab, cd, 0xdd));
}

SIMD_INLINE unsigned lanesAtLeast(Vector a, Vector b) { return _mm512_cmp_ps_mask(a, b, _CMP_GE_OQ); }

#include "routines.h"

}  // namespace

#if defined(__clang__)
#pragma clang attribute pop
#endif

const Path kAvx512Path = {
    "avx512", solveRows, multiply, dotRows, sumRows, gatherRows, dotCodes, sumUnits, unitSlopes, findReaching, eigen};
#endif
