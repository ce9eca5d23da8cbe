// The kernel's functions as JavaScript sees them (../addon.ts declares them). Every type, size and index is checked
// here, so that no call can make the routines read or write outside an array.
#include "arguments.h"
#include "codes.h"
#include "graph_search.h"
#include "pages.h"
#include "scored.h"
#include "scratch.h"
#include "sparse_sums.h"
#include "sweep.h"
#include "top_rows.h"

namespace {

template <typename Data>
struct MatrixOf {
  Data data;
  size_t rows, columns;
};
using Matrix = MatrixOf<float*>;
using StoredMatrix = MatrixOf<Floats>;

template <typename Array>
MatrixOf<decltype(Array::data)> withColumns(Array array, size_t columns, const char* name) {
  require(array.size % columns == 0, name, "must hold a whole number of rows");
  require(array.size / columns <= Arguments::kLargestInteger, name, "has too many rows");
  return {array.data, array.size / columns, columns};
}

// The array, then its rank.
StoredMatrix readMatrix(Arguments& args, size_t largestRank = Arguments::kLargestInteger) {
  const auto array = args.anyFloats("matrix");
  return withColumns(array, args.integer("rank", 1, array.data.halved ? kMaxWidth : largestRank), "matrix");
}

// The array, then its width.
Matrix readPadded(Arguments& args, const char* name) {
  const auto array = args.floats(name);
  const size_t width = args.integer("width", kLineFloats, kMaxWidth);
  require(width % kLineFloats == 0, "width", "must be a multiple of 16");
  return withColumns(array, width, name);
}

void requireRows(const int32_t* indices, size_t count, uint32_t rows, const char* name) {
  int outside = 0;
  for (size_t i = 0; i < count; i++) outside |= uint32_t(indices[i]) >= rows;
  require(!outside, name, "names a row outside the matrix");
}

// The list of rows, then how many of them count.
RowSelection readSelection(Arguments& args, const StoredMatrix& matrix) {
  const auto rows = args.int32s("rows");
  const size_t count = args.integer("count", 0, std::min(rows.size, Arguments::kLargestInteger));
  requireRows(rows.data, count, matrix.rows, "rows");
  return {matrix.data, matrix.columns, rows.data, count};
}

// The scale, then the shift.
Linear readLinear(Arguments& args, const char* name) { return {float(args.number(name)), float(args.number(name))}; }

napi_value simdPaths(Arguments& args) {
  napi_value names, name;
  napi_create_array(args.env, &names);
  uint32_t index = 0;
  for (const Path* path : availablePaths()) {
    napi_create_string_utf8(args.env, path->name, NAPI_AUTO_LENGTH, &name);
    napi_set_element(args.env, names, index++, name);
  }
  return names;
}

napi_value useSimdPath(Arguments& args) {
  require(activatePath(args.word("path")), "path", "must be one that this processor can run");
  return nullptr;
}

napi_value callRotateRows(Arguments& args) {
  const Matrix factors = readPadded(args, "factors");
  const size_t width = factors.columns;
  rotateRows(factors.data, factors.rows, width, args.floats("rotation", width * width).data);
  return nullptr;
}

napi_value callAddGramian(Arguments& args) {
  const Matrix factors = readPadded(args, "factors");
  const size_t width = factors.columns;
  addGramian(factors.data, factors.rows, width, args.floats("gramian", width * width).data);
  return nullptr;
}

napi_value callSumGramians(Arguments& args) {
  const Matrix gramians = readPadded(args, "gramians");
  const size_t width = gramians.columns;
  require(gramians.rows % width == 0, "gramians", "must hold a whole number of square matrices");
  float* total = args.floats("total", width * width).data;
  napi_value finite;
  napi_get_boolean(args.env, sumGramians(gramians.data, gramians.rows / width, width, total), &finite);
  return finite;
}

napi_value callDiagonalise(Arguments& args) {
  const Matrix gramian = readPadded(args, "gramian");
  const size_t width = gramian.columns;
  require(gramian.rows == width, "gramian", "must be square");
  const size_t rank = args.integer("rank", 1, width);
  float* rotation = args.floats("rotation", width * width).data;
  float* eigenvalues = args.floats("eigenvalues", width).data;
  napi_value finite;
  napi_get_boolean(args.env, diagonalise(gramian.data, width, rank, rotation, eigenvalues), &finite);
  return finite;
}

napi_value callSweepRows(Arguments& args) {
  const Matrix solved = readPadded(args, "solved");
  const size_t width = solved.columns;
  const Matrix fixed = withColumns(args.floats("fixed"), width, "fixed");
  const auto offsets = args.uint32s("offsets");
  require(offsets.size == solved.rows + 1, "offsets", "must hold one number more than there are rows");
  require(std::is_sorted(offsets.data, offsets.data + offsets.size), "offsets", "must not decrease");
  const size_t first = offsets.data[0], entries = offsets.data[solved.rows];

  RowProblems problems = {};
  problems.offsets = offsets.data;
  problems.entries = entries;
  problems.fixed = fixed.data;
  problems.width = width;
  problems.indices = args.int32s("indices", entries).data;
  requireRows(problems.indices + first, entries - first, fixed.rows, "indices");
  problems.values = args.floats("values", entries).data;
  problems.diagonal = args.floats("diagonal", width).data;
  problems.weight = readLinear(args, "weight");
  problems.target = readLinear(args, "target");
  problems.frozen = args.skipNull() ? -1 : int(args.integer("frozen", 0, width - 1));
  problems.steps = int(args.integer("steps", 1));
  problems.tolerance = 1e-6f;
  const float* rotation = args.skipNull() ? nullptr : args.floats("rotation", width * width).data;
  const float* coupling = args.skipNull() ? nullptr : args.floats("coupling", width * width).data;
  float* gramian = args.skipNull() ? nullptr : args.floats("gramian", width * width).data;
  sweepRows(problems, 0, solved.rows, solved.data, rotation, coupling, gramian);
  return nullptr;
}

napi_value callFoldIn(Arguments& args) {
  const StoredMatrix matrix = readMatrix(args, kMaxWidth);
  const RowSelection selection = readSelection(args, matrix);
  const float* values = args.floats("values", selection.count).data;
  const float* diagonal = args.floats("diagonal", matrix.columns).data;
  const float ridge = float(args.number("ridge"));
  const Linear weight = readLinear(args, "weight");
  const Linear target = readLinear(args, "target");
  foldIn(selection, values, diagonal, ridge, weight, target, args.floats("out", matrix.columns).data);
  return nullptr;
}

napi_value callDotRows(Arguments& args) {
  const StoredMatrix matrix = readMatrix(args);
  const RowSelection selection = readSelection(args, matrix);
  const Matrix queries = withColumns(args.floats("queries"), matrix.columns, "queries");
  activePath().dotRows(selection, queries.data, queries.rows, args.floats("out", selection.count * queries.rows).data);
  return nullptr;
}

napi_value callSumRows(Arguments& args) {
  const StoredMatrix matrix = readMatrix(args);
  const RowSelection selection = readSelection(args, matrix);
  const Matrix out = withColumns(args.floats("out"), matrix.columns, "out");
  activePath().sumRows(selection, args.floats("weights", out.rows * selection.count).data, out.rows, out.data);
  return nullptr;
}

napi_value callGatherRows(Arguments& args) {
  const StoredMatrix matrix = readMatrix(args);
  const RowSelection selection = readSelection(args, matrix);
  const size_t stride = args.integer("stride", matrix.columns);
  activePath().gatherRows(selection, args.floats("out", selection.count * stride).data, stride);
  return nullptr;
}

napi_value halve(Arguments& args) {
  const auto floats = args.floats("floats");
  const auto out = args.anyFloats("out", floats.size);
  require(out.data.halved, "out", "must be a Uint16Array");
  uint16_t* halves = static_cast<uint16_t*>(const_cast<void*>(out.data.data));
  for (size_t i = 0; i < floats.size; i++) halves[i] = narrow(floats.data[i]);
  return nullptr;
}

napi_value orderByScore(Arguments& args) {
  const auto order = args.int32s("order");
  const float* scores = args.floats("scores", order.size).data;
  thread_local std::vector<Scored> scored;
  scored.resize(order.size);
  for (size_t i = 0; i < order.size; i++) scored[i] = Scored(scores[i], int32_t(i));
  sortBest(scored.data(), order.size, order.size);
  for (size_t i = 0; i < order.size; i++) order.data[i] = scored[i].row();
  return nullptr;
}

napi_value runNetwork(Arguments& args) {
  const Matrix weights = readPadded(args, "weights");
  const size_t width = weights.columns, inputs = weights.rows;
  const float* units = args.floats("units", 3 * width).data;
  const size_t count = args.integer("count");
  const float* features = args.floats("features", count * inputs).data;
  float* out = args.floats("out", count).data;
  constexpr size_t kBlockRows = 48;
  thread_local Scratch scratch;
  float* sums = scratch.reserve(kBlockRows * width);
  for (size_t first = 0; first < count; first += kBlockRows) {
    const size_t rows = std::min(kBlockRows, count - first);
    activePath().multiply(
        {features + first * inputs, inputs, 1, weights.data, width, sums, width, rows, inputs, width, false});
    activePath().sumUnits(sums, rows, width, units, out + first);
  }
  return nullptr;
}

napi_value callSumUnits(Arguments& args) {
  const Matrix sums = readPadded(args, "sums");
  const float* units = args.floats("units", 3 * sums.columns).data;
  activePath().sumUnits(sums.data, sums.rows, sums.columns, units, args.floats("out", sums.rows).data);
  return nullptr;
}

napi_value callUnitSlopes(Arguments& args) {
  const Matrix sums = readPadded(args, "sums");
  const float* units = args.floats("units", 3 * sums.columns).data;
  const float* errors = args.floats("errors", sums.rows).data;
  activePath().unitSlopes(sums.data, sums.rows, sums.columns, units, errors, args.floats("slopes", 2 * sums.columns).data);
  return nullptr;
}

// The file, the numbers of its layout, where each point's upper links start, the codes and their scales.
Graph readGraph(Arguments& args) {
  const auto file = args.bytes("file");
  const uint32_t* layout = args.uint32s("layout", 8).data;
  Graph graph = {file.data, file.size, layout[0], layout[1], layout[2], layout[3], layout[4],
                 nullptr, layout[5], layout[6], layout[7]};
  const bool aligned =
      (reinterpret_cast<uintptr_t>(file.data) | graph.firstRecord | graph.recordBytes | graph.vectorOffset) % 4 == 0;
  require(aligned && graph.rank >= 1 && graph.rank <= kMaxWidth && graph.vectorOffset >= 4 &&
              graph.vectorOffset + 4 * graph.rank + 4 <= graph.recordBytes &&
              graph.firstRecord + graph.count * graph.recordBytes <= file.size &&
              (graph.count == 0 || graph.entry < graph.count) && graph.levels < 64,
          "layout", "must describe the file");
  graph.codeWidth = (graph.rank + kLineFloats - 1) / kLineFloats * kLineFloats;
  graph.uppers = args.uint32s("uppers", graph.count).data;
  graph.codes = args.int8s("codes", graph.count * graph.codeWidth).data;
  graph.scales = args.floats("scales", graph.count).data;
  return graph;
}

napi_value callEncodeVectors(Arguments& args) {
  const Graph graph = readGraph(args);
  encodeVectors(graph, const_cast<int8_t*>(graph.codes), const_cast<float*>(graph.scales));
  return nullptr;
}

napi_value callSearchGraph(Arguments& args) {
  const Graph graph = readGraph(args);
  const float* query = args.floats("query", graph.rank).data;
  const size_t ef = args.integer("ef"), k = args.integer("k");
  int32_t* labels = args.int32s("labels", k).data;
  return args.result(searchGraph(graph, query, ef, k, labels, args.floats("scores", k).data));
}

napi_value prefetchRows(Arguments& args) {
  const auto array = args.bytes("array");
  const size_t rowBytes = args.integer("bytes of a row", 1);
  const auto rows = args.int32s("rows");
  for (size_t i = 0; i < rows.size; i++) {
    const size_t start = uint32_t(rows.data[i]) * rowBytes;
    if (start + rowBytes <= array.size) prefetchBytes(array.data + start, rowBytes);
  }
  return nullptr;
}

// Offsets, indices, values and the number of columns. The second result stands for its rows, to select from.
std::pair<SparseRows, StoredMatrix> readSparse(Arguments& args, size_t width) {
  const auto offsets = args.uint32s("offsets", 1);
  const auto indices = args.int32s("indices");
  const Floats values = args.anyFloats("values", indices.size * width).data;
  return {{offsets.data, indices.data, values, indices.size, args.integer("columns"), width},
          withColumns(FloatSpan{{}, offsets.size - 1}, 1, "offsets")};
}

napi_value callTopColumns(Arguments& args) {
  const auto mix = args.floats("mix", 1);
  const auto [sparse, shape] = readSparse(args, mix.size);
  const RowSelection summed = readSelection(args, shape);
  Summing summing = {args.floats("weights", summed.count).data, mix.data, nullptr, 0};
  if (!args.skipNull()) {
    summing.boostStride = args.integer("stride", 1);
    summing.boosts = args.floats("boosts", sparse.columns ? (sparse.columns - 1) * summing.boostStride + 1 : 0).data;
  }
  auto best = args.int32s("best");
  require(topColumns(sparse, {summed.rows, summed.count}, summing, best.data, best.size), "a row",
          "reaches outside the matrix");
  return args.result(best.size);
}

napi_value callColumnSums(Arguments& args) {
  const size_t width = args.integer("width", 1, kMostSparseSums);
  const auto [sparse, shape] = readSparse(args, width);
  const RowSelection summed = readSelection(args, shape);
  const float* weights = args.floats("weights", summed.count * kColumnSums).data;
  const auto asked = args.int32s("asked");
  float* out = args.floats("out", asked.size * width * kColumnFigures).data;
  require(columnSums(sparse, {summed.rows, summed.count}, weights, {asked.data, asked.size}, out), "a row",
          "reaches outside the matrix");
  return nullptr;
}

napi_value callSparseDots(Arguments& args) {
  const auto [sparse, shape] = readSparse(args, 1);
  const size_t sums = args.integer("sums", 1, kMostSparseSums);
  const RowSelection summed = readSelection(args, shape);
  const float* weights = args.floats("weights", summed.count * sums).data;
  const RowSelection asked = readSelection(args, shape);
  float* out = args.floats("out", asked.count * sums).data;
  require(sparseDots(sparse, {summed.rows, summed.count}, weights, sums, {asked.rows, asked.count}, out), "a row",
          "reaches outside the matrix");
  return nullptr;
}

napi_value callTopRows(Arguments& args) {
  const StoredMatrix matrix = readMatrix(args);
  const RowSelection selection =
      args.skipNull() ? RowSelection{matrix.data, matrix.columns, nullptr, matrix.rows} : readSelection(args, matrix);
  const float* scale = args.skipNull() ? nullptr : args.floats("scale", matrix.rows).data;
  const Matrix queries = withColumns(args.floats("queries"), matrix.columns, "queries");
  TopRows out;
  out.k = args.integer("k");
  out.rows = args.int32s("best", queries.rows * out.k).data;
  out.scores = args.floats("scores", queries.rows * out.k).data;
  out.found = args.int32s("found", queries.rows).data;
  topRows(selection, scale, queries.data, queries.rows, out);
  return nullptr;
}

// The codes, the scales and the errors.
CodedRows readCoded(Arguments& args, size_t rank) {
  const size_t width = (rank + kLineFloats - 1) / kLineFloats * kLineFloats;
  const auto codes = withColumns(args.int8s("codes"), width, "codes");
  return {codes.data, codes.rows, rank, width, args.floats("scales", codes.rows).data, args.floats("errors", codes.rows).data};
}

napi_value callEncodeRows(Arguments& args) {
  const StoredMatrix matrix = readMatrix(args, kMaxWidth);
  const CodedRows coded = readCoded(args, matrix.columns);
  require(coded.count == matrix.rows, "codes", "must have as many rows as the matrix");
  encodeRows({matrix.data, matrix.columns, nullptr, matrix.rows}, coded);
  return nullptr;
}

napi_value callShortlistRows(Arguments& args) {
  const CodedRows coded = readCoded(args, args.integer("rank", 1, kMaxWidth));
  const float* query = args.floats("query", coded.rank).data;
  const size_t k = args.integer("k");
  return args.result(shortlistRows(coded, query, k, args.int32s("rows", coded.count).data));
}

napi_value callMultiply(Arguments& args) {
  const size_t m = args.integer("m"), k = args.integer("k"), n = args.integer("n");
  const bool transposed = args.boolean("transposeA");
  const float* a = args.floats("a", m * k).data;
  const float* b = args.floats("b", k * n).data;
  float* out = args.floats("out", m * n).data;
  const auto apart = [&](const float* input, size_t size) { return input + size <= out || out + m * n <= input; };
  require(m * n == 0 || (apart(a, m * k) && apart(b, k * n)), "out", "must not overlap a or b");
  // In slices of k, so that a long one is summed from the cache.
  constexpr size_t kSlice = 128;
  const size_t aRow = transposed ? 1 : k, aColumn = transposed ? m : 1;
  for (size_t p = 0; p == 0 || p < k; p += kSlice) {
    activePath().multiply({a + p * aColumn, aRow, aColumn, b + p * n, n, out, n, m, std::min(kSlice, k - p), n, p > 0});
  }
  return nullptr;
}

template <napi_value (*Function)(Arguments&)>
napi_value guarded(napi_env env, napi_callback_info info) {
  try {
    Arguments args(env, info);
    return Function(args);
  } catch (const BadArgument& bad) {
    (bad.kind == BadArgument::kType ? napi_throw_type_error : napi_throw_range_error)(env, nullptr, bad.message.c_str());
  } catch (const std::exception& failure) {
    napi_throw_error(env, nullptr, failure.what());
  }
  return nullptr;
}

}  // namespace

NAPI_MODULE_INIT() {
  const std::pair<const char*, napi_callback> functions[] = {
      {"simdPaths", guarded<simdPaths>},         {"useSimdPath", guarded<useSimdPath>},
      {"prepareMemory", guarded<prepareMemory>}, {"rotateRows", guarded<callRotateRows>},
      {"addGramian", guarded<callAddGramian>},   {"diagonalise", guarded<callDiagonalise>},
      {"sumGramians", guarded<callSumGramians>}, {"encodeRows", guarded<callEncodeRows>},
      {"shortlistRows", guarded<callShortlistRows>},
      {"sweepRows", guarded<callSweepRows>},     {"foldIn", guarded<callFoldIn>},
      {"dotRows", guarded<callDotRows>},         {"sumRows", guarded<callSumRows>},
      {"topRows", guarded<callTopRows>},         {"multiply", guarded<callMultiply>},
      {"sparseDots", guarded<callSparseDots>},   {"topColumns", guarded<callTopColumns>},
      {"prefetch", guarded<prefetchRows>},       {"columnSums", guarded<callColumnSums>},
      {"gatherRows", guarded<callGatherRows>},   {"halve", guarded<halve>},
      {"orderByScore", guarded<orderByScore>},   {"runNetwork", guarded<runNetwork>},
      {"sumUnits", guarded<callSumUnits>},       {"unitSlopes", guarded<callUnitSlopes>},
      {"searchGraph", guarded<callSearchGraph>}, {"encodeVectors", guarded<callEncodeVectors>},
      {"releaseMemory", guarded<releaseMemory>}, {"mapFile", guarded<mapFile>},
      {"tryLock", guarded<tryLock>},             {"trimHeap", guarded<trimHeap>},
  };
  for (const auto& [name, callback] : functions) {
    napi_value function;
    napi_create_function(env, name, NAPI_AUTO_LENGTH, callback, nullptr, &function);
    napi_set_named_property(env, exports, name, function);
  }
  return exports;
}
