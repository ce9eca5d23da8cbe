#include "sparse_dots.h"

namespace {

typedef float Sums __attribute__((vector_size(kMostSparseSums * sizeof(float))));

// The rows lie far apart, and waiting for each in turn would take most of the time.
bool fetchRows(const SparseRows& matrix, RowList list) {
  for (size_t i = 0; i < list.count; i++) __builtin_prefetch(matrix.offsets + list.rows[i]);
  for (size_t i = 0; i < list.count; i++) {
    const size_t start = matrix.offsets[list.rows[i]], end = matrix.offsets[list.rows[i] + 1];
    if (start > end || end > matrix.entries) return false;
    for (size_t entry = start; start < end && entry < end + kLineFloats; entry += kLineFloats) {
      __builtin_prefetch(matrix.indices + std::min(entry, end - 1));
      __builtin_prefetch(matrix.values + std::min(entry, end - 1));
    }
  }
  return true;
}

bool staysInside(const SparseRows& matrix, RowList list, size_t& entries) {
  bool outside = false;
  entries = 0;
  for (size_t i = 0; i < list.count; i++) {
    const size_t start = matrix.offsets[list.rows[i]], end = matrix.offsets[list.rows[i] + 1];
    for (size_t entry = start; entry < end; entry++) outside |= uint32_t(matrix.indices[entry]) >= matrix.columns;
    entries += end - start;
  }
  return !outside;
}

}  // namespace

bool sparseDots(const SparseRows& matrix, RowList summed, const float* weights, size_t sums, RowList asked, float* out) {
  size_t entries;
  if (!fetchRows(matrix, summed) || !fetchRows(matrix, asked)) return false;
  if (!staysInside(matrix, asked, entries) || !staysInside(matrix, summed, entries)) return false;

  // A column's totals are at its slot. Slot 0 stays zero, for the columns that no summed row has.
  thread_local std::vector<uint32_t> slotStore, columnStore;
  thread_local std::vector<Sums> totalStore;
  if (slotStore.size() < matrix.columns) slotStore.resize(matrix.columns);
  if (totalStore.size() < entries + 2) totalStore.resize(entries + 2);
  if (columnStore.size() < entries + 2) columnStore.resize(entries + 2);
  uint32_t *const slots = slotStore.data(), *const columns = columnStore.data();
  Sums* const totals = totalStore.data();

  uint32_t used = 1;
  for (size_t i = 0; i < summed.count; i++) {
    Sums weight = {};
    for (size_t s = 0; s < sums; s++) weight[s] = weights[i * sums + s];
    for (size_t entry = matrix.offsets[summed.rows[i]], end = matrix.offsets[summed.rows[i] + 1]; entry < end; entry++) {
      const uint32_t column = matrix.indices[entry], isNew = slots[column] == 0, slot = slots[column] + isNew * used;
      columns[used] = column;
      used += isNew;
      slots[column] = slot;
      totals[slot] += weight * matrix.values[entry];
    }
  }
  for (size_t i = 0; i < asked.count; i++) {
    Sums dots = {};
    for (size_t entry = matrix.offsets[asked.rows[i]], end = matrix.offsets[asked.rows[i] + 1]; entry < end; entry++) {
      dots += totals[slots[matrix.indices[entry]]] * matrix.values[entry];
    }
    for (size_t s = 0; s < sums; s++) out[i * sums + s] = dots[s];
  }
  for (uint32_t slot = 1; slot < used; slot++) slots[columns[slot]] = 0, totals[slot] = Sums{};
  return true;
}
