#include "../path.h"

#if defined(__x86_64__)
#include <immintrin.h>

// Set after the standard headers, so that none of their code, which the linker shares, takes these instructions.
#if defined(__clang__)
#pragma clang attribute push(__attribute__((target("avx2,fma"))), apply_to = function)
#else
#pragma GCC target("avx2,fma")
#endif

namespace {

constexpr size_t kLanes = 8;
constexpr size_t kTileVectors = 2;
#include "vector.h"

SIMD_INLINE Vector loadFirst(const float* from, size_t count) {
  const __m256i lanes = _mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7);
  return _mm256_maskload_ps(from, _mm256_cmpgt_epi32(_mm256_set1_epi32(int(count)), lanes));
}

SIMD_INLINE Quad foldToQuad(Vector v) { return _mm256_castps256_ps128(v) + _mm256_extractf128_ps(v, 1); }

SIMD_INLINE Quad sumEach(Vector a, Vector b, Vector c, Vector d) {
  const Vector ab = _mm256_shuffle_ps(a, b, 0x44) + _mm256_shuffle_ps(a, b, 0xee);
  const Vector cd = _mm256_shuffle_ps(c, d, 0x44) + _mm256_shuffle_ps(c, d, 0xee);
  return foldToQuad(_mm256_shuffle_ps(ab, cd, 0x88) + _mm256_shuffle_ps(ab, cd, 0xdd));
}

SIMD_INLINE unsigned lanesAtLeast(Vector a, Vector b) { return _mm256_movemask_ps(_mm256_cmp_ps(a, b, _CMP_GE_OQ)); }

#include "routines.h"

}  // namespace

#if defined(__clang__)
#pragma clang attribute pop
#endif

const Path kAvx2Path = {
    "avx2", solveRows, multiply, dotRows, sumRows, gatherRows, dotCodes, sumUnits, unitSlopes, findReaching, eigen};
#endif
