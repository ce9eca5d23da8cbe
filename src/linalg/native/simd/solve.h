// Conjugate gradient with a Jacobi preconditioner on each row's normal equations (see RowProblems):
//   (diag(diagonal) + Σ weight·y·yᵀ)·x = Σ target·y − pull
// src/als/reference.ts states the same method plainly.

// What a pass over a row's entries adds up, for a vector v.
enum class Pass {
  kResidual,   // Σ (target − weight·(v·y))·y, and the preconditioner's Σ weight·y²
  kProduct,    // Σ weight·(v·y)·y
  kCurvature,  // Σ weight·(v·y)², which is all that the last step needs
};

// With a Width known to the compiler, a row's vectors stay in registers. Width 0 serves every other one.
template <size_t Width>
class RowSolver {
 public:
  SIMD_INLINE RowSolver(const RowProblems& problems, size_t start) : problems_(problems) {
    fetched_ = problems.offsets[start];
    for (size_t j = 0; j < width(); j++) movable_[j] = int(j) == problems.frozen ? 0 : 1;
  }

  SIMD_INLINE void solve(size_t row, const float* pull, float* solution) {
    const size_t begin = problems_.offsets[row], end = problems_.offsets[row + 1];
    if (begin == end) {
      for (size_t j = 0; j < width(); j++) solution[j] = movable_[j] ? 0 : solution[j];
      return;
    }
    Vector direction[kCapacity], residual[kCapacity], product[kCapacity], inverse[kCapacity];
    for (size_t j = 0; j < vectors(); j++) {
      direction[j] = load(solution + j * kLanes);
      inverse[j] = diagonal(j);
      residual[j] = -diagonal(j) * direction[j];
      if (pull) residual[j] -= load(pull + j * kLanes);
    }
    pass<Pass::kResidual>(begin, end, direction, residual, inverse);
    for (size_t j = 0; j < vectors(); j++) {
      inverse[j] = load(movable_ + j * kLanes) / magnitude(inverse[j], j);
      direction[j] = inverse[j] * residual[j];
    }
    float error = dot(residual, direction);
    const float enough = error * problems_.tolerance * problems_.tolerance;

    // The tests are written so that NaN passes them and reaches the solution, where the caller will see it.
    for (int left = problems_.steps; !(error <= kTiny); left--) {
      for (size_t j = 0; j < vectors(); j++) product[j] = diagonal(j) * direction[j];
      float curvature = 0;
      if (left > 1) pass<Pass::kProduct>(begin, end, direction, product, nullptr);
      else curvature = pass<Pass::kCurvature>(begin, end, direction, nullptr, nullptr);
      curvature += dot(direction, product);
      if (curvature <= 0) break;
      const float step = error / curvature;
      for (size_t j = 0; j < vectors(); j++) {
        store(solution + j * kLanes, load(solution + j * kLanes) + step * direction[j]);
      }
      if (left <= 1) break;

      for (size_t j = 0; j < vectors(); j++) {
        residual[j] -= step * product[j];
        product[j] = inverse[j] * residual[j];
      }
      const float next = dot(residual, product);
      if (next <= enough) break;
      for (size_t j = 0; j < vectors(); j++) direction[j] = product[j] + next / error * direction[j];
      error = next;
    }
  }

 private:
  static constexpr size_t kCapacity = (Width ? Width : kMaxWidth) / kLanes;
  static constexpr float kTiny = 1e-30f;
  // In entries: how far ahead the first pass must have prefetched, and how far past its row a later pass may.
  static constexpr size_t kLeastAhead = 12, kMostAhead = 64;

  SIMD_INLINE size_t width() const { return Width ? Width : problems_.width; }
  SIMD_INLINE size_t vectors() const { return width() / kLanes; }
  SIMD_INLINE Vector diagonal(size_t j) const { return load(problems_.diagonal + j * kLanes); }
  SIMD_INLINE const float* fixedRow(size_t entry) const {
    return problems_.fixed + size_t(problems_.indices[entry]) * width();
  }

  // Negative weights can cancel the diagonal, and a preconditioner must stay positive.
  SIMD_INLINE Vector magnitude(Vector total, size_t j) const {
    const Vector least = diagonal(j) * 1e-3f + kTiny;
    return total > least ? total : least;
  }

  SIMD_INLINE float dot(const Vector* a, const Vector* b) const {
    // One total would wait for each addition in turn.
    Vector even = {}, odd = {};
    size_t j = 0;
    for (; j + 2 <= vectors(); j += 2) even += a[j] * b[j], odd += a[j + 1] * b[j + 1];
    if (j < vectors()) even += a[j] * b[j];
    return sum(even + odd);
  }

  SIMD_INLINE void fetchUpTo(size_t entry) {
    for (entry = std::min(entry, problems_.entries); fetched_ < entry; fetched_++) prefetch(fixedRow(fetched_), width());
  }

  // Only the first pass misses the cache. The later ones fetch for the rows to come, so that memory is never idle.
  template <Pass Kind>
  SIMD_INLINE float pass(size_t begin, size_t end, const Vector* v, Vector* total, Vector* squares) {
    Quad curvature = {};
    size_t entry = begin;
    for (; entry + 4 <= end; entry += 4) {
      fetchUpTo(Kind == Pass::kResidual ? entry + kLeastAhead : std::min(fetched_ + 2, end + kMostAhead));
      curvature += visit<Kind, 4>(entry, v, total, squares);
    }
    if (Kind == Pass::kResidual) fetchUpTo(end + kLeastAhead);
    if (end - entry == 3) curvature += visit<Kind, 3>(entry, v, total, squares);
    else if (end - entry == 2) curvature += visit<Kind, 2>(entry, v, total, squares);
    else if (end - entry == 1) curvature += visit<Kind, 1>(entry, v, total, squares);
    return (curvature[0] + curvature[2]) + (curvature[1] + curvature[3]);
  }

  // Takes the dot products of Count entries and adds their rows at once, while those are in the nearest cache.
  template <Pass Kind, size_t Count>
  SIMD_INLINE Quad visit(size_t entry, const Vector* v, Vector* total, Vector* squares) const {
    const float* rows[Count];
    Quad values = {};
    for (size_t i = 0; i < Count; i++) rows[i] = fixedRow(entry + i), values[i] = problems_.values[entry + i];
    Vector a = {}, b = {}, c = {}, d = {};
    for (size_t j = 0; j < vectors(); j++) {
      a += load(rows[0] + j * kLanes) * v[j];
      if constexpr (Count > 1) b += load(rows[1] + j * kLanes) * v[j];
      if constexpr (Count > 2) c += load(rows[2] + j * kLanes) * v[j];
      if constexpr (Count > 3) d += load(rows[3] + j * kLanes) * v[j];
    }
    const Quad dots = sumEach(a, b, c, d);
    const Quad weights = values * problems_.weight.scale + problems_.weight.shift;
    Quad scales = weights * dots;
    if (Kind == Pass::kCurvature) return scales * dots;
    if (Kind == Pass::kResidual) scales = values * problems_.target.scale + problems_.target.shift - scales;
    for (size_t j = 0; j < vectors(); j++) {
      Vector added = total[j], squared = Kind == Pass::kResidual ? squares[j] : Vector{};
      for (size_t i = 0; i < Count; i++) {
        const Vector y = load(rows[i] + j * kLanes);
        added += scales[i] * y;
        squared += weights[i] * y * y;
      }
      total[j] = added;
      if (Kind == Pass::kResidual) squares[j] = squared;
    }
    return Quad{};
  }

  const RowProblems problems_;
  // The first entry whose row has not been prefetched.
  size_t fetched_;
  float movable_[kCapacity * kLanes];
};

template <size_t Width>
void solveRowsOfWidth(const RowProblems& problems, size_t start, size_t end, float* solved) {
  RowSolver<Width> solver(problems, start);
  for (size_t row = start; row < end; row++) {
    const float* pull = problems.pulls ? problems.pulls + (row - start) * problems.width : nullptr;
    solver.solve(row, pull, solved + row * problems.width);
  }
}

void solveRows(const RowProblems& problems, size_t start, size_t end, float* solved) {
  switch (problems.width) {
    case 16: return solveRowsOfWidth<16>(problems, start, end, solved);
    case 32: return solveRowsOfWidth<32>(problems, start, end, solved);
    case 64: return solveRowsOfWidth<64>(problems, start, end, solved);
    case 128: return solveRowsOfWidth<128>(problems, start, end, solved);
    default: return solveRowsOfWidth<0>(problems, start, end, solved);
  }
}
