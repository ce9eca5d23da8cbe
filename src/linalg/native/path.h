// The numeric routines, compiled once for each instruction set from the headers in simd/. They trust their arguments:
// addon.cc checks them. Matrices are row-major.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <memory>
#include <string>
#include <vector>

#include "floats.h"
#include "prefetch.h"

// A solver's rows are padded with zeros to a width that is a multiple of one cache line.
constexpr size_t kLineFloats = 16;
// Rank 512, and a line for the two columns of biases.
constexpr size_t kMaxWidth = 528;

struct Linear {
  float scale, shift;
  float operator()(float value) const { return scale * value + shift; }
};

// Each row x of a sparse matrix minimises  xᵀ·diag(diagonal)·x + Σ weight(v)·(x·y)² − 2·target(v)·(x·y)
// over its entries, where v is an entry's value and y the row of `fixed` that it names.
struct RowProblems {
  const uint32_t* offsets;
  const int32_t* indices;
  const float* values;
  // How many entries may be read, from the first: the limit for prefetching.
  size_t entries;
  const float* fixed;
  size_t width;
  const float* diagonal;
  Linear weight, target;
  // A coordinate of x that keeps its value, or -1.
  int frozen;
  int steps;
  // Conjugate gradient stops early once the residual has shrunk by this factor.
  float tolerance;
  // If not null, a row for each x that is being solved, from the first. Its loss is then higher by 2·pull·x.
  const float* pulls;
};

// out (m × n) = a (m × k) · b (k × n), or is increased by that. Element (i, p) of a is a[i·aRow + p·aColumn].
struct Product {
  const float* a;
  size_t aRow, aColumn;
  const float* b;
  size_t bRow;
  float* out;
  size_t outRow;
  size_t m, k, n;
  bool accumulate;
};

// `count` rows of a matrix: those listed in `rows`, or without a list the first ones.
struct RowSelection {
  Floats matrix;
  size_t rank;
  const int32_t* rows;
  size_t count;
  size_t startOf(size_t i) const { return (rows ? size_t(rows[i]) : i) * rank; }
  Floats operator[](size_t i) const { return matrix + startOf(i); }
  void prefetch(size_t i) const { prefetchBytes((*this)[i].data, rank * matrix.bytesEach()); }
};

struct Path {
  const char* name;
  // Improves rows start..end of `solved` in place.
  void (*solveRows)(const RowProblems& problems, size_t start, size_t end, float* solved);
  void (*multiply)(const Product& product);
  // out: count × queryCount.
  void (*dotRows)(const RowSelection& selection, const float* queries, size_t queryCount, float* out);
  // weights: sumCount × count; out: sumCount × rank.
  void (*sumRows)(const RowSelection& selection, const float* weights, size_t sumCount, float* out);
  // out: count × stride, of which the first `rank` of each row are written.
  void (*gatherRows)(const RowSelection& selection, float* out, size_t stride);
  // The dot products of some rows of `codes` with a query. `width` is a multiple of kLineFloats.
  void (*dotCodes)(const int8_t* codes, size_t width, const uint32_t* rows, size_t count, const int16_t* query,
                   float* out);
  // out[i] = Σ max(sums[i][u] + bias[u], floor[u]) · weight[u]. `units` holds the biases, floors and weights, `width`
  // of each, which is a multiple of kLineFloats.
  void (*sumUnits)(const float* sums, size_t count, size_t width, const float* units, float* out);
  // The backward pass of sumUnits, where errors[i] is the slope of a loss by out[i]. Turns each of `sums` into the slope
  // by it, and adds to `slopes` those by the biases and then those by the weights.
  void (*unitSlopes)(float* sums, size_t count, size_t width, const float* units, const float* errors, float* slopes);
  // Lists each q below `count`, a multiple of kLineFloats, for which dots[q]·factor ≥ bars[q]. Gives how many there are.
  size_t (*findReaching)(const float* dots, float factor, const float* bars, size_t count, uint32_t* out);
  // Overwrites the symmetric n × n `matrix` with its eigenvectors, one a row.
  void (*eigen)(double* matrix, size_t n, double* values);
};

extern const Path kPortablePath;
#if defined(__x86_64__)
extern const Path kAvx2Path;
extern const Path kAvx512Path;
#endif

// Those that this processor can run, the fastest first.
const std::vector<const Path*>& availablePaths();
const Path& activePath();
// For every thread of the process. False if the processor has no such path.
bool activatePath(const std::string& name);
