#include "sparse_sums.h"

#include <type_traits>

#include "prefetch.h"
#include "scored.h"

namespace {

// The rows lie far apart, and waiting for each in turn would take most of the time. Adds up their entries.
bool fetchRows(const SparseRows& matrix, RowList list, size_t& entries) {
  const size_t entryBytes = matrix.width * matrix.values.bytesEach();
  for (size_t i = 0; i < list.count; i++) __builtin_prefetch(matrix.offsets + list.rows[i]);
  entries = 0;
  for (size_t i = 0; i < list.count; i++) {
    const size_t start = matrix.offsets[list.rows[i]], end = matrix.offsets[list.rows[i] + 1];
    if (start > end || end > matrix.entries) return false;
    prefetchBytes(matrix.indices + start, (end - start) * sizeof(int32_t));
    prefetchBytes(static_cast<const char*>(matrix.values.data) + start * entryBytes, (end - start) * entryBytes);
    entries += end - start;
  }
  return true;
}

// Calls `use` with the column and the number of each entry of a row. False if it had to pass over one that lies outside.
template <typename Use>
inline bool eachEntry(const SparseRows& matrix, int32_t row, Use use) {
  const int32_t* const indices = matrix.indices;
  const size_t columns = matrix.columns;
  for (size_t entry = matrix.offsets[row], end = matrix.offsets[row + 1]; entry < end; entry++) {
    const uint32_t column = indices[entry];
    if (__builtin_expect(column >= columns, false)) return false;
    use(column, entry);
  }
  return true;
}

// Up to this many columns, a table with a place for each stays in the cache, and is quicker than hashing.
constexpr size_t kMostDenseColumns = 1 << 16;

// Gives some columns a number above 0. All others have 0.
class HashedNumbers {
 public:
  explicit HashedNumbers(size_t most) {
    thread_local std::vector<Slot> store;
    while ((size_t(1) << bits_) < 4 * most || (bits_ < 11 && (size_t(1) << bits_) < 16 * most)) bits_++;
    if (store.size() < size_t(1) << bits_) store.resize(size_t(1) << bits_);
    slots_ = store.data();
    std::memset(slots_, 0, sizeof(Slot) << bits_);
  }

  uint32_t get(uint32_t column) const { return slotOf(column).number; }
  uint32_t& at(uint32_t column) const {
    Slot& slot = slotOf(column);
    slot.column = column;
    return slot.number;
  }
  void forget(uint32_t) const {}

 private:
  struct Slot {
    uint32_t column, number;
  };

  // The column's, or the free one that it would take.
  Slot& slotOf(uint32_t column) const {
    size_t at = column * 0x9e3779b97f4a7c15 >> (64 - bits_);
    while ((slots_[at].number != 0) & (slots_[at].column != column)) at = (at + 1) & ((size_t(1) << bits_) - 1);
    return slots_[at];
  }

  Slot* slots_;
  int bits_ = 4;
};

// The same for a small matrix. Its user must `forget` each column that got a number.
class DenseNumbers {
 public:
  DenseNumbers() {
    thread_local std::vector<uint32_t> store(kMostDenseColumns);
    numbers_ = store.data();
  }

  uint32_t get(uint32_t column) const { return numbers_[column]; }
  uint32_t& at(uint32_t column) const { return numbers_[column]; }
  void forget(uint32_t column) const { numbers_[column] = 0; }

 private:
  uint32_t* numbers_;
};

// Calls `use` with the matrix's values, a table for `most` of its columns, and its width: a constant for the usual ones.
template <typename Use>
bool withNumbers(const SparseRows& matrix, size_t most, Use use) {
  return matrix.values.visit([&](auto* values) {
    const auto withWidth = [&](auto numbers) {
      if (matrix.width == 1) return use(values, numbers, std::integral_constant<size_t, 1>());
      if (matrix.width == 3) return use(values, numbers, std::integral_constant<size_t, 3>());
      return use(values, numbers, matrix.width);
    };
    return matrix.columns <= kMostDenseColumns ? withWidth(DenseNumbers()) : withWidth(HashedNumbers(most));
  });
}

typedef float Quad __attribute__((vector_size(4 * sizeof(float))));

template <size_t Quads, typename Value>
bool sparseDotsOf(const SparseRows& matrix, const Value* values, RowList summed, size_t entries, const float* weights,
                  size_t sums, RowList asked, float* out) {
  // A column's totals are at its slot. Slot 0 stays zero, for the columns that no summed row has.
  thread_local std::vector<uint32_t> slotStore, columnStore;
  thread_local std::vector<Quad> totalStore;
  if (slotStore.size() < matrix.columns) slotStore.resize(matrix.columns);
  if (columnStore.size() < entries + 2) columnStore.resize(entries + 2), totalStore.resize((entries + 2) * Quads);
  uint32_t *const slots = slotStore.data(), *const columns = columnStore.data();
  Quad* const totals = totalStore.data();

  bool inside = true;
  uint32_t used = 1;
  for (size_t i = 0; i < summed.count; i++) {
    Quad weight[Quads] = {};
    for (size_t s = 0; s < sums; s++) weight[s / 4][s % 4] = weights[i * sums + s];
    inside &= eachEntry(matrix, summed.rows[i], [&](uint32_t column, size_t entry) {
      const uint32_t isNew = slots[column] == 0, slot = slots[column] + isNew * used;
      columns[used] = column;
      used += isNew;
      slots[column] = slot;
      for (size_t q = 0; q < Quads; q++) totals[slot * Quads + q] += weight[q] * widen(values[entry]);
    });
  }
  for (size_t i = 0; i < asked.count; i++) {
    Quad dots[Quads] = {};
    inside &= eachEntry(matrix, asked.rows[i], [&](uint32_t column, size_t entry) {
      for (size_t q = 0; q < Quads; q++) dots[q] += totals[slots[column] * Quads + q] * widen(values[entry]);
    });
    for (size_t s = 0; s < sums; s++) out[i * sums + s] = dots[s / 4][s % 4];
  }
  for (uint32_t slot = 1; slot < used; slot++) slots[columns[slot]] = 0;
  std::fill_n(totals, used * Quads, Quad{});
  return inside;
}

}  // namespace

bool sparseDots(const SparseRows& matrix, RowList summed, const float* weights, size_t sums, RowList asked, float* out) {
  size_t entries, askedEntries;
  if (!fetchRows(matrix, summed, entries) || !fetchRows(matrix, asked, askedEntries)) return false;
  return matrix.values.visit([&](auto* values) {
    return sums <= 4 ? sparseDotsOf<1>(matrix, values, summed, entries, weights, sums, asked, out)
                     : sparseDotsOf<kMostSparseSums / 4>(matrix, values, summed, entries, weights, sums, asked, out);
  });
}

bool columnSums(const SparseRows& matrix, RowList summed, const float* weights, RowList asked, float* out) {
  size_t entries;
  if (!fetchRows(matrix, summed, entries)) return false;
  std::fill_n(out, asked.count * matrix.width * kColumnFigures, 0.0f);
  struct Hit {
    uint32_t entry, number;
  };
  thread_local std::vector<Hit> hitStore;
  if (hitStore.size() <= entries) hitStore.resize(entries + 1);
  Hit* const hits = hitStore.data();
  const auto eachAsked = [&](auto use) {
    for (size_t i = 0; i < asked.count; i++) {
      if (uint32_t(asked.rows[i]) < matrix.columns) use(uint32_t(asked.rows[i]), uint32_t(i + 1));
    }
  };

  return withNumbers(matrix, asked.count, [&](auto* values, auto numbers, auto width) {
    eachAsked([&](uint32_t column, uint32_t number) { numbers.at(column) = number; });
    bool inside = true;
    for (size_t i = 0; i < summed.count; i++) {
      // Whether a column was asked for cannot be predicted, so the hits are gathered without a branch.
      size_t count = 0;
      inside &= eachEntry(matrix, summed.rows[i], [&](uint32_t column, size_t entry) {
        const uint32_t number = numbers.get(column);
        hits[count] = {uint32_t(entry), number};
        count += number != 0;
      });
      const Quad weight = {weights[i * kColumnSums], weights[i * kColumnSums + 1], weights[i * kColumnSums + 2], 0};
      for (size_t hit = 0; hit < count; hit++) {
        for (size_t part = 0; part < width; part++) {
          const float value = widen(values[size_t(hits[hit].entry) * width + part]);
          float* const place = out + (size_t(hits[hit].number - 1) * width + part) * kColumnFigures;
          Quad figures;
          std::memcpy(&figures, place, sizeof figures);
          const float largest = std::max(figures[kColumnSums], value);
          figures += weight * value;
          figures[kColumnSums] = largest;
          std::memcpy(place, &figures, sizeof figures);
        }
      }
    }
    eachAsked([&](uint32_t column, uint32_t) { numbers.forget(column); });
    return inside;
  });
}

bool topColumns(const SparseRows& matrix, RowList summed, const Summing& summing, int32_t* best, size_t& count) {
  size_t entries;
  if (!fetchRows(matrix, summed, entries)) return false;
  struct Total {
    uint32_t column;
    float sum;
  };
  thread_local std::vector<Total> totalStore;
  thread_local std::vector<Scored> scoredStore;
  if (totalStore.size() <= entries) totalStore.resize(entries + 1), scoredStore.resize(entries + 1);
  Total* const totals = totalStore.data();

  size_t used = 0;
  const bool inside = withNumbers(matrix, std::min(entries, matrix.columns), [&](auto* values, auto numbers, auto width) {
    const Summing how = summing;
    bool whole = true;
    size_t found = 0;
    for (size_t i = 0; i < summed.count; i++) {
      const float weight = how.weights[i];
      whole &= eachEntry(matrix, summed.rows[i], [&](uint32_t column, size_t entry) {
        uint32_t& number = numbers.at(column);
        const uint32_t isNew = number == 0;
        totals[found] = {column, 0};
        found += isNew;
        const uint32_t place = number += -isNew & uint32_t(found);
        float value = 0;
        for (size_t part = 0; part < width; part++) value += how.mix[part] * widen(values[entry * width + part]);
        totals[place - 1].sum += weight * value;
      });
    }
    for (size_t at = 0; at < found; at++) numbers.forget(totals[at].column);
    used = found;
    return whole;
  });
  if (!inside) return false;

  Scored* const scored = scoredStore.data();
  size_t size = 0;
  for (size_t at = 0; at < used; at++) {
    const auto [column, sum] = totals[at];
    const float boosted = summing.boosts ? sum * (1 + summing.boosts[column * summing.boostStride]) : sum;
    scored[size] = Scored(boosted, column);
    size += boosted > 0;
  }
  count = sortBest(scored, size, count);
  for (size_t at = 0; at < count; at++) best[at] = scored[at].row();
  return true;
}
