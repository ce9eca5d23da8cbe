// 128-bit vectors, which the compiler turns into SSE2 on x86-64 and NEON on arm64.
#include "../path.h"

namespace {

constexpr size_t kLanes = 4;
constexpr size_t kTileVectors = 2;
#include "vector.h"

SIMD_INLINE Vector loadFirst(const float* from, size_t count) {
  return Vector{from[0], count > 1 ? from[1] : 0, count > 2 ? from[2] : 0, count > 3 ? from[3] : 0};
}

SIMD_INLINE Quad foldToQuad(Vector v) { return v; }

SIMD_INLINE Quad sumEach(Vector a, Vector b, Vector c, Vector d) {
  const Quad ab = Quad{a[0], a[1], b[0], b[1]} + Quad{a[2], a[3], b[2], b[3]};
  const Quad cd = Quad{c[0], c[1], d[0], d[1]} + Quad{c[2], c[3], d[2], d[3]};
  return Quad{ab[0], ab[2], cd[0], cd[2]} + Quad{ab[1], ab[3], cd[1], cd[3]};
}

SIMD_INLINE unsigned lanesAtLeast(Vector a, Vector b) {
  const auto reached = a >= b;
  return (reached[0] & 1) | (reached[1] & 2) | (reached[2] & 4) | (reached[3] & 8);
}

#include "routines.h"

}  // namespace

const Path kPortablePath = {
    "portable", solveRows, multiply, dotRows, sumRows, gatherRows, dotCodes, sumUnits, unitSlopes, findReaching, eigen};
