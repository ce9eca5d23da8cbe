#include "graph_search.h"

#include "codes.h"
#include "prefetch.h"
#include "scored.h"

namespace {

constexpr size_t kMostLinks = 128;

uint32_t wordAt(const char* address) {
  uint32_t word;
  std::memcpy(&word, address, sizeof word);
  return word;
}

class Walk {
 public:
  Walk(const Graph& graph, const float* query) : graph_(graph), dotCodes_(activePath().dotCodes) {
    encode(query, graph.rank, kLargestQueryCode, query_);
    thread_local std::vector<uint64_t> seen;
    seen.assign(graph.count / 64 + 1, 0);
    seen_ = seen.data();
  }

  Scored descend() {
    points_[0] = uint32_t(graph_.entry);
    score(1);
    Scored best(scores_[0], points_[0]);
    const size_t levelBytes = (graph_.upperLinks + 1) * sizeof(uint32_t);
    for (size_t level = graph_.levels; level > 0;) {
      const size_t start = graph_.uppers[best.row()] + (level - 1) * levelBytes;
      const size_t count = start + levelBytes <= graph_.fileBytes ? visit(graph_.file + start, graph_.upperLinks) : 0;
      const Scored before = best;
      for (size_t i = 0; i < count; i++) best = std::min(best, Scored(scores_[i], points_[i]));
      if (!(best < before)) level--;
    }
    std::fill_n(seen_, graph_.count / 64 + 1, 0);
    return best;
  }

  // `best` has room for ef + 1, and stays in order.
  size_t spread(Scored start, size_t ef, Scored* best, bool* left) {
    const size_t mostLinks = graph_.vectorOffset / sizeof(uint32_t) - 1;
    size_t size = 1;
    best[0] = start, left[0] = false;
    seen_[start.row() / 64] |= uint64_t(1) << start.row() % 64;
    for (size_t next = 0; next < size;) {
      left[next] = true;
      const size_t count = visit(graph_.record(best[next].row()), mostLinks);
      const float bar = size == ef ? best[size - 1].score() : -INFINITY;
      size_t better = 0;
      for (size_t i = 0; i < count; i++) {
        points_[better] = points_[i], scores_[better] = scores_[i];
        better += scores_[i] > bar;
      }
      for (size_t i = 0; i < better; i++) {
        const Scored found(scores_[i], points_[i]);
        prefetchBytes(graph_.record(points_[i]), graph_.vectorOffset);
        size_t place = 0;
        for (size_t rest = size; rest > 1; rest -= rest / 2) place += best[place + rest / 2] < found ? rest / 2 : 0;
        place += best[place] < found;
        std::memmove(best + place + 1, best + place, (size - place) * sizeof(Scored));
        std::memmove(left + place + 1, left + place, size - place);
        best[place] = found, left[place] = false;
        size = std::min(size + 1, ef);
        next = std::min(next, place);
      }
      while (next < size && left[next]) next++;
    }
    return size;
  }

 private:
  // Scores the points of a list of links that have not been seen, and gives how many there are.
  size_t visit(const char* links, size_t most) {
    const size_t listed = std::min<size_t>({wordAt(links) & 0xffff, most, kMostLinks});
    size_t count = 0;
    for (size_t i = 1; i <= listed; i++) {
      const uint32_t point = wordAt(links + i * sizeof(uint32_t));
      if (point >= graph_.count) continue;
      const uint64_t bit = uint64_t(1) << point % 64;
      points_[count] = point;
      count += !(seen_[point / 64] & bit);
      seen_[point / 64] |= bit;
    }
    score(count);
    return count;
  }

  void score(size_t count) {
    const size_t width = graph_.codeWidth;
    for (size_t i = 0; i < count; i++) {
      prefetchBytes(graph_.codes + points_[i] * width, width);
      __builtin_prefetch(graph_.scales + points_[i]);
    }
    dotCodes_(graph_.codes, width, points_, count, query_, scores_);
    for (size_t i = 0; i < count; i++) scores_[i] *= graph_.scales[points_[i]];
  }

  const Graph& graph_;
  const decltype(Path::dotCodes) dotCodes_;
  alignas(64) int16_t query_[kMaxWidth] = {};
  uint64_t* seen_;
  uint32_t points_[kMostLinks];
  float scores_[kMostLinks];
};

}  // namespace

void encodeVectors(const Graph& graph, int8_t* codes, float* scales) {
  for (size_t point = 0; point < graph.count; point++) {
    scales[point] = encode(graph.vector(point), graph.rank, kLargestCode, codes + point * graph.codeWidth);
  }
}

size_t searchGraph(const Graph& graph, const float* query, size_t ef, size_t k, int32_t* labels, float* scores) {
  ef = std::min(std::max(ef, k), graph.count);
  if (ef == 0) return 0;
  const std::unique_ptr<Scored[]> best(new Scored[ef + 1]);
  const std::unique_ptr<bool[]> left(new bool[ef + 1]);
  Walk walk(graph, query);
  const size_t size = walk.spread(walk.descend(), ef, best.get(), left.get());

  const size_t vectorBytes = graph.rank * sizeof(float);
  constexpr size_t kAhead = 4;
  for (size_t i = 0; i < size + kAhead; i++) {
    if (i < size) prefetchBytes(graph.vector(best[i].row()), vectorBytes + sizeof(int32_t));
    if (i < kAhead) continue;
    Scored& point = best[i - kAhead];
    const float* vector = graph.vector(point.row());
    float exact;
    activePath().dotRows({vector, graph.rank, nullptr, 1}, query, 1, &exact);
    point = Scored(exact, wordAt(reinterpret_cast<const char*>(vector) + vectorBytes));
  }
  // They are nearly in order.
  for (size_t i = 1; i < size; i++) {
    for (size_t j = i; j > 0 && best[j] < best[j - 1]; j--) std::swap(best[j], best[j - 1]);
  }
  k = std::min(k, size);
  for (size_t i = 0; i < k; i++) labels[i] = best[i].row(), scores[i] = best[i].score();
  return k;
}
