// The steps of a fit, and fold-in. Factor matrices are rows × width.
#pragma once

#include "path.h"

// Replaces each row x by x·rotation (width × width).
void rotateRows(float* factors, size_t rows, size_t width, const float* rotation);

// Adds factorsᵀ·factors to `gramian` (width × width). Only the lower triangle is complete.
void addGramian(const float* factors, size_t rows, size_t width, float* gramian);

// Improves rows start..end of `solved`. Block by block, so that the rows are read from memory once, it first rotates
// them, then takes their products with `coupling` as their pulls, and afterwards adds them to the Gramian. Each matrix
// may be null.
void sweepRows(const RowProblems& problems, size_t start, size_t end, float* solved, const float* rotation,
               const float* coupling, float* gramian);

// Sums partial Gramians in order, into a matrix with both of its triangles. False if the sum is not finite.
bool sumGramians(const float* gramians, size_t parts, size_t width, float* total);

// Finds the eigenvalues (largest first) and the rotation into the eigenbasis. Both are zero past `rank`. False if they
// are not finite.
bool diagonalise(const float* gramian, size_t width, size_t rank, float* rotation, float* eigenvalues);

// Solves one row to convergence, from zero, with diagonal + ridge as its diagonal. Nothing here is padded.
void foldIn(const RowSelection& selection, const float* values, const float* diagonal, float ridge, Linear weight,
            Linear target, float* out);
