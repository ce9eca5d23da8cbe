#include "sweep.h"

#include <numeric>

#include "scratch.h"

#if defined(__x86_64__)
#include <xmmintrin.h>
#endif

namespace {

// A multiple of the product's tile, and small enough to stay in the second-level cache.
constexpr size_t kBlockRows = 48;
constexpr size_t kGramianStrip = 64;

// Strong regularization drives unused factors to zero by way of subnormal numbers, which are many times slower on x86.
class FlushSubnormals {
#if defined(__x86_64__)
 public:
  FlushSubnormals() { _mm_setcsr(saved_ | kFlushAndTreatAsZero); }
  ~FlushSubnormals() { _mm_setcsr(saved_); }

 private:
  static constexpr unsigned kFlushAndTreatAsZero = 0x8040;
  const unsigned saved_ = _mm_getcsr();
#endif
};

// Without regularization a Gramian may be singular, and its smallest eigenvalues are then only rounding. Raising them
// to the level of that rounding keeps the solver from dividing noise by noise.
void padDiagonal(const float* diagonal, float ridge, size_t rank, size_t width, float* out) {
  const float least = 1e-6f * *std::max_element(diagonal, diagonal + rank);
  for (size_t j = 0; j < rank; j++) out[j] = std::max(diagonal[j] + ridge, least);
  std::fill(out + rank, out + width, 1.0f);
}

}  // namespace

void rotateRows(float* factors, size_t rows, size_t width, const float* rotation) {
  [[maybe_unused]] const FlushSubnormals flush;
  thread_local Scratch scratch;
  float* copy = scratch.reserve(kBlockRows * width);
  for (size_t row = 0; row < rows; row += kBlockRows) {
    const size_t count = std::min(kBlockRows, rows - row);
    float* block = factors + row * width;
    std::copy_n(block, count * width, copy);
    activePath().multiply({copy, width, 1, rotation, width, block, width, count, width, width, false});
  }
}

void addGramian(const float* factors, size_t rows, size_t width, float* gramian) {
  [[maybe_unused]] const FlushSubnormals flush;
  for (size_t row = 0; row < rows; row += kBlockRows) {
    const size_t count = std::min(kBlockRows, rows - row);
    const float* block = factors + row * width;
    for (size_t first = 0; first < width; first += kGramianStrip / 2) {
      const size_t strip = std::min(kGramianStrip / 2, width - first);
      float* corner = gramian + first * width + first;
      activePath().multiply({block + first, 1, width, block + first, width, corner, width, width - first, count, strip, true});
    }
  }
}

void sweepRows(const RowProblems& problems, size_t start, size_t end, float* solved, const float* rotation,
               const float* coupling, float* gramian) {
  [[maybe_unused]] const FlushSubnormals flush;
  const size_t width = problems.width;
  alignas(64) float diagonal[kMaxWidth];
  padDiagonal(problems.diagonal, 0, width, width, diagonal);
  RowProblems steadied = problems;
  steadied.diagonal = diagonal;
  thread_local Scratch scratch;
  float* pulls = coupling ? scratch.reserve(kBlockRows * width) : nullptr;
  steadied.pulls = pulls;
  for (size_t row = start; row < end; row += kBlockRows) {
    const size_t count = std::min(kBlockRows, end - row);
    float* block = solved + row * width;
    if (rotation) rotateRows(block, count, width, rotation);
    if (coupling) activePath().multiply({block, width, 1, coupling, width, pulls, width, count, width, width, false});
    activePath().solveRows(steadied, row, row + count, solved);
    if (gramian) addGramian(block, count, width, gramian);
  }
}

bool sumGramians(const float* gramians, size_t parts, size_t width, float* total) {
  bool finite = true;
  double sums[kMaxWidth];
  for (size_t i = 0; i < width; i++) {
    std::fill_n(sums, i + 1, 0.0);
    for (size_t part = 0; part < parts; part++) {
      const float* row = gramians + (part * width + i) * width;
      for (size_t j = 0; j <= i; j++) sums[j] += row[j];
    }
    for (size_t j = 0; j <= i; j++) finite &= std::isfinite(total[i * width + j] = total[j * width + i] = float(sums[j]));
  }
  return finite;
}

bool diagonalise(const float* gramian, size_t width, size_t rank, float* rotation, float* eigenvalues) {
  std::vector<double> matrix(rank * rank), values(rank);
  for (size_t i = 0; i < rank; i++) std::copy_n(gramian + i * width, rank, matrix.data() + i * rank);
  if (!std::all_of(matrix.begin(), matrix.end(), [](double x) { return std::isfinite(x); })) return false;
  activePath().eigen(matrix.data(), rank, values.data());

  std::vector<size_t> order(rank);
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(), [&](size_t a, size_t b) { return values[a] > values[b]; });
  std::fill_n(rotation, width * width, 0.0f);
  std::fill_n(eigenvalues, width, 0.0f);
  for (size_t j = 0; j < rank; j++) {
    eigenvalues[j] = float(std::max(values[order[j]], 0.0));
    for (size_t i = 0; i < rank; i++) rotation[i * width + j] = float(matrix[order[j] * rank + i]);
  }
  return std::isfinite(eigenvalues[0]);
}

void foldIn(const RowSelection& selection, const float* values, const float* diagonal, float ridge, Linear weight,
            Linear target, float* out) {
  const size_t rank = selection.rank, count = selection.count;
  const size_t width = (rank + kLineFloats - 1) / kLineFloats * kLineFloats;
  thread_local Scratch scratch;
  thread_local std::vector<int32_t> inOrder;
  while (inOrder.size() < count) inOrder.push_back(int32_t(inOrder.size()));

  float* solution = scratch.reserve((count + 2) * width);
  float* padded = solution + width;
  float* rows = padded + width;
  std::fill_n(solution, width, 0.0f);
  padDiagonal(diagonal, ridge, rank, width, padded);
  activePath().gatherRows(selection, rows, width);
  for (size_t i = 0; i < count; i++) std::fill_n(rows + i * width + rank, width - rank, 0.0f);

  // In exact arithmetic `rank` steps would do; rounding asks for more when the system is ill-conditioned.
  const uint32_t offsets[] = {0, uint32_t(count)};
  const int steps = int(2 * rank + 16);
  activePath().solveRows({offsets, inOrder.data(), values, 0, rows, width, padded, weight, target, -1, steps, 1e-5f, nullptr},
                         0, 1, solution);
  // A confidence near the limit of a float overflows. No taste at all is a better answer than NaN.
  const bool finite = std::all_of(solution, solution + rank, [](float x) { return std::isfinite(x); });
  for (size_t j = 0; j < rank; j++) out[j] = finite ? solution[j] : 0;
}
