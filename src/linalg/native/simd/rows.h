// Dot products with, and weighted sums of, chosen rows of a matrix without padding.

SIMD_INLINE Quad dotFour(const float* const rows[4], const float* query, size_t rank) {
  Vector totals[4] = {};
  size_t j = 0;
  for (; j + kLanes <= rank; j += kLanes) {
    for (size_t i = 0; i < 4; i++) totals[i] += load(rows[i] + j) * load(query + j);
  }
  if (j < rank) {
    for (size_t i = 0; i < 4; i++) totals[i] += loadFirst(rows[i] + j, rank - j) * loadFirst(query + j, rank - j);
  }
  return sumEach(totals[0], totals[1], totals[2], totals[3]);
}

template <typename Value>
SIMD_INLINE void widenRow(const Value* __restrict row, size_t rank, float* __restrict out) {
  for (size_t j = 0; j < rank; j++) out[j] = widen(row[j]);
}

SIMD_INLINE void copyRow(Floats row, size_t rank, float* out) {
  if (row.halved) widenRow(static_cast<const uint16_t*>(row.data), rank, out);
  else widenRow(static_cast<const float*>(row.data), rank, out);
}

// The row itself, or its copy in `room` where it is halved.
SIMD_INLINE const float* wholeRow(Floats row, size_t rank, float* room) {
  if (!row.halved) return static_cast<const float*>(row.data);
  copyRow(row, rank, room);
  return room;
}

constexpr size_t kRowsAhead = 8;

SIMD_INLINE void fetchAhead(const RowSelection& selection, size_t i) {
  if (!selection.rows) return;
  for (size_t next = i ? i + kRowsAhead : 0; next <= i + kRowsAhead && next < selection.count; next++) {
    selection.prefetch(next);
  }
}

void gatherRows(const RowSelection& selection, float* out, size_t stride) {
  for (size_t i = 0; i < selection.count; i++) {
    fetchAhead(selection, i);
    copyRow(selection[i], selection.rank, out + i * stride);
  }
}

// The last group repeats its last row, so that a row's product is rounded alike wherever it stands in the list.
void dotRows(const RowSelection& selection, const float* queries, size_t queryCount, float* out) {
  const size_t count = selection.count, rank = selection.rank;
  alignas(64) float room[4][kMaxWidth];
  for (size_t first = 0; first < count; first += 4) {
    const float* rows[4];
    for (size_t i = 0; i < 4; i++) {
      fetchAhead(selection, first + i);
      rows[i] = first + i < count ? wholeRow(selection[first + i], rank, room[i]) : rows[i - 1];
    }
    for (size_t q = 0; q < queryCount; q++) {
      const Quad dots = dotFour(rows, queries + q * rank, rank);
      for (size_t i = 0; i < 4; i++) {
        if (first + i < count) out[(first + i) * queryCount + q] = dots[i];
      }
    }
  }
}

void sumRows(const RowSelection& selection, const float* weights, size_t sumCount, float* out) {
  const size_t count = selection.count, rank = selection.rank;
  alignas(64) float room[kMaxWidth];
  for (size_t j = 0; j < sumCount * rank; j++) out[j] = 0;
  for (size_t i = 0; i < count; i++) {
    const float* row = wholeRow(selection[i], rank, room);
    for (size_t s = 0; s < sumCount; s++) {
      const float weight = weights[s * count + i];
      float* total = out + s * rank;
      size_t j = 0;
      for (; j + kLanes <= rank; j += kLanes) store(total + j, load(total + j) + weight * load(row + j));
      for (; j < rank; j++) total[j] += weight * row[j];
    }
  }
}

// Compilers know this loop, and have an instruction for it. Width 0 serves every width that is not known beforehand.
template <size_t Width>
SIMD_INLINE void dotCodesOfWidth(const int8_t* codes, size_t width, const uint32_t* rows, size_t count,
                                 const int16_t* query, float* out) {
  for (size_t i = 0; i < count; i++) {
    const int8_t* row = codes + rows[i] * width;
    int32_t total = 0;
    for (size_t j = 0; j < (Width ? Width : width); j++) total += int16_t(row[j]) * query[j];
    out[i] = float(total);
  }
}

void dotCodes(const int8_t* codes, size_t width, const uint32_t* rows, size_t count, const int16_t* query, float* out) {
  if (width == 64) dotCodesOfWidth<64>(codes, width, rows, count, query, out);
  else if (width == 128) dotCodesOfWidth<128>(codes, width, rows, count, query, out);
  else dotCodesOfWidth<0>(codes, width, rows, count, query, out);
}

void sumUnits(const float* sums, size_t count, size_t width, const float* units, float* out) {
  for (size_t i = 0; i < count; i++) {
    Vector total = {};
    for (size_t u = 0; u < width; u += kLanes) {
      const Vector input = load(sums + i * width + u) + load(units + u), floor = load(units + width + u);
      total += (input < floor ? floor : input) * load(units + 2 * width + u);
    }
    out[i] = sum(total);
  }
}

void unitSlopes(float* sums, size_t count, size_t width, const float* units, const float* errors, float* slopes) {
  for (size_t u = 0; u < width; u += kLanes) {
    const Vector bias = load(units + u), floor = load(units + width + u), weight = load(units + 2 * width + u);
    Vector byBias = load(slopes + u), byWeight = load(slopes + width + u);
    for (size_t i = 0; i < count; i++) {
      const Vector input = load(sums + i * width + u) + bias;
      const Vector slope = input > floor ? errors[i] * weight : Vector{};
      byWeight += errors[i] * (input > floor ? input : floor);
      byBias += slope;
      store(sums + i * width + u, slope);
    }
    store(slopes + u, byBias);
    store(slopes + width + u, byWeight);
  }
}

size_t findReaching(const float* dots, float factor, const float* bars, size_t count, uint32_t* out) {
  size_t found = 0;
  for (size_t first = 0; first < count; first += 64) {
    uint64_t bits = 0;
    for (size_t q = first; q < std::min(count, first + 64); q += kLanes) {
      bits |= uint64_t(lanesAtLeast(load(dots + q) * factor, load(bars + q))) << (q - first);
    }
    for (; bits; bits &= bits - 1) out[found++] = uint32_t(first + __builtin_ctzll(bits));
  }
  return found;
}
