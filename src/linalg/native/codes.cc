#include "codes.h"

#include "scored.h"
#include "scratch.h"

namespace {

// Of a row's length. It covers the query's own codes, which are off by under √kMaxWidth / 2 steps, and the floats' rounding.
constexpr double kQueryError = 1e-3;

}  // namespace

void encodeRows(const RowSelection& selection, const CodedRows& out) {
  float vector[kMaxWidth];
  for (size_t row = 0; row < out.count; row++) {
    activePath().gatherRows({selection[row], out.rank, nullptr, 1}, vector, out.rank);
    int8_t* codes = out.codes + row * out.width;
    const double scale = out.scales[row] = encode(vector, out.rank, kLargestCode, codes);
    double squares = 0, lost = 0;
    for (size_t j = 0; j < out.rank; j++) {
      const double rest = vector[j] - scale * codes[j];
      squares += double(vector[j]) * vector[j];
      lost += rest * rest;
    }
    out.errors[row] = float(std::sqrt(lost) + kQueryError * std::sqrt(squares));
  }
}

size_t shortlistRows(const CodedRows& coded, const float* query, size_t k, int32_t* rows) {
  const size_t count = coded.count;
  k = std::min(k, count);
  if (k == 0) return 0;
  thread_local Scratch scratch;
  thread_local std::vector<uint32_t> inOrder;
  thread_local std::vector<Scored> kept;
  while (inOrder.size() < count) inOrder.push_back(uint32_t(inOrder.size()));
  if (kept.size() <= 2 * k) kept.resize(2 * k + 1);

  alignas(64) int16_t codes[kMaxWidth] = {};
  const float scale = encode(query, coded.rank, kLargestQueryCode, codes);
  double squares = 0;
  for (size_t j = 0; j < coded.rank; j++) squares += double(query[j]) * query[j];
  const float length = float(std::sqrt(squares));
  float* const dots = scratch.reserve(count);
  activePath().dotCodes(coded.codes, coded.width, inOrder.data(), count, codes, dots);
  for (size_t row = 0; row < count; row++) dots[row] *= scale * coded.scales[row];

  // The bar is a score that k rows are sure to reach.
  Scored* const sure = kept.data();
  float bar = -INFINITY;
  size_t size = 0;
  const auto raiseBar = [&] {
    selectBest(sure, size, k);
    bar = sure[k - 1].score();
    size = k;
  };
  for (size_t row = 0; row < count; row++) {
    const float least = dots[row] - length * coded.errors[row];
    sure[size] = Scored(least, int32_t(row));
    size += least > bar;
    if (size == 2 * k) raiseBar();
  }
  if (size >= k) raiseBar();

  size_t found = 0;
  for (size_t row = 0; row < count; row++) {
    rows[found] = int32_t(row);
    found += !(dots[row] + length * coded.errors[row] < bar);
  }
  return found;
}
