#pragma once

#include "path.h"

struct SparseRows {
  const uint32_t* offsets;
  const int32_t* indices;
  const float* values;
  size_t entries, columns;
};

struct RowList {
  const int32_t* rows;
  size_t count;
};

constexpr size_t kMostSparseSums = 4;

// Makes `sums` weighted sums of the `summed` rows (weights: summed × sums), and takes the dot product of each with every
// `asked` row (out: asked × sums). False, with nothing written, if one of those rows reaches outside the matrix.
bool sparseDots(const SparseRows& matrix, RowList summed, const float* weights, size_t sums, RowList asked, float* out);
