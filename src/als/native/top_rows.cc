#include "top_rows.h"

#include <limits>

#include "scratch.h"

namespace {

constexpr size_t kBlockRows = 96;
// Queries that share one pass over the matrix, and the fewest for which a dense product beats dot products.
constexpr size_t kMostQueries = 128, kFewestForProduct = 8;

struct Scored {
  float score;
  int32_t row;
  bool operator<(const Scored& other) const { return score > other.score || (score == other.score && row < other.row); }
};

// Keeps the best k by gathering 2k and dropping the worse half, which costs less than a heap.
class Shortlist {
 public:
  explicit Shortlist(size_t k) : k_(k) { kept_.reserve(2 * k); }

  // Raises `bar` to the score that a row must reach from now on.
  void add(Scored candidate, float& bar) {
    kept_.push_back(candidate);
    if (kept_.size() < 2 * k_) return;
    std::nth_element(kept_.begin(), kept_.begin() + (k_ - 1), kept_.end());
    kept_.resize(k_);
    bar = kept_.back().score;
  }

  int32_t write(int32_t* rows, float* scores) {
    std::sort(kept_.begin(), kept_.end());
    const size_t count = std::min(k_, kept_.size());
    for (size_t i = 0; i < count; i++) rows[i] = kept_[i].row, scores[i] = kept_[i].score;
    return int32_t(count);
  }

 private:
  size_t k_;
  std::vector<Scored> kept_;
};

// Scores blocks of rows against a group of queries: out is rows × stride().
class BlockScorer {
 public:
  BlockScorer(const float* queries, size_t count, size_t rank) : queries_(queries), count_(count) {
    if (count < kFewestForProduct) return;
    transposed_ = scratch_.reserve((stride() + kBlockRows) * rank);
    for (size_t q = 0; q < count; q++) {
      for (size_t j = 0; j < rank; j++) transposed_[j * stride() + q] = queries[q * rank + j];
    }
  }

  size_t stride() const {
    return count_ < kFewestForProduct ? count_ : (count_ + kLineFloats - 1) / kLineFloats * kLineFloats;
  }

  void score(const RowSelection& block, float* out) const {
    if (!transposed_) return activePath().dotRows(block, queries_, count_, out);
    const size_t rank = block.rank;
    float* gathered = transposed_ + stride() * rank;
    if (block.rows) {
      for (size_t i = 0; i < block.count; i++) std::copy_n(block[i], rank, gathered + i * rank);
    }
    const float* rows = block.rows ? gathered : block.matrix;
    activePath().multiply({rows, rank, 1, transposed_, stride(), out, stride(), block.count, rank, stride(), false});
  }

 private:
  const float* queries_;
  size_t count_;
  Scratch scratch_;
  float* transposed_ = nullptr;
};

// Without a branch, so that the compiler vectorises it: nearly every row fails for every query.
bool anyReaches(const float* dots, float factor, const float* bars, size_t count) {
  int any = 0;
  for (size_t q = 0; q < count; q++) any |= dots[q] * factor >= bars[q];
  return any;
}

void scanGroup(const RowSelection& selection, const float* scale, const float* queries, size_t count,
               const TopRows& out) {
  const BlockScorer scorer(queries, count, selection.rank);
  const size_t stride = scorer.stride();
  thread_local Scratch scratch;
  float* dots = scratch.reserve((kBlockRows + 1) * stride);
  float* bars = dots + kBlockRows * stride;
  std::fill_n(bars, count, -std::numeric_limits<float>::infinity());
  std::vector<Shortlist> lists(count, Shortlist(out.k));

  for (size_t first = 0; first < selection.count; first += kBlockRows) {
    RowSelection block = selection;
    block.count = std::min(kBlockRows, selection.count - first);
    if (block.rows) block.rows += first;
    else block.matrix += first * block.rank;
    scorer.score(block, dots);
    for (size_t i = 0; i < block.count; i++) {
      const int32_t row = block.rows ? block.rows[i] : int32_t(first + i);
      const float factor = scale ? scale[row] : 1;
      const float* rowDots = dots + i * stride;
      if (count == 1 ? !(rowDots[0] * factor >= bars[0]) : !anyReaches(rowDots, factor, bars, count)) continue;
      for (size_t q = 0; q < count; q++) {
        if (rowDots[q] * factor >= bars[q]) lists[q].add({rowDots[q] * factor, row}, bars[q]);
      }
    }
  }
  for (size_t q = 0; q < count; q++) out.found[q] = lists[q].write(out.rows + q * out.k, out.scores + q * out.k);
}

}  // namespace

void topRows(const RowSelection& selection, const float* scale, const float* queries, size_t queryCount,
             const TopRows& out) {
  if (out.k == 0) return void(std::fill_n(out.found, queryCount, 0));
  for (size_t first = 0; first < queryCount; first += kMostQueries) {
    scanGroup(selection, scale, queries + first * selection.rank, std::min(kMostQueries, queryCount - first),
              {out.k, out.rows + first * out.k, out.scores + first * out.k, out.found + first});
  }
}
