/** UMAP (McInnes, Healy and Melville 2018) of item factors, by cosine. It blocks for seconds: run it on a worker. */
import { UMAP } from 'umap-js';
import { seededRandom } from '../../evaluation/random.js';

const NEIGHBOURS = 15;
const EPOCHS = 200;
const MIN_DISTANCE = 0.25;

type Point = [x: number, y: number];

function cosineDistance(a: number[], b: number[]): number {
  let dot = 0;
  for (let at = 0; at < a.length; at++) dot += a[at] * b[at];
  return Math.max(0, 1 - dot);
}

/** Exact, nearest first, each vector's own self included. For a few thousand it is quicker than UMAP's own search. */
function nearestOf(vectors: number[][], count: number): { indices: number[][]; distances: number[][] } {
  const nearest = vectors.map((_, self) => [{ index: self, distance: 0 }]);
  const offer = (list: (typeof nearest)[number], index: number, distance: number): void => {
    if (list.length === count && distance >= list[count - 1].distance) return;
    list.splice(list.findLastIndex((entry) => entry.distance <= distance) + 1, 0, { index, distance });
    if (list.length > count) list.pop();
  };
  for (let a = 0; a < vectors.length; a++) {
    for (let b = 0; b < a; b++) {
      const distance = cosineDistance(vectors[a], vectors[b]);
      offer(nearest[a], b, distance);
      offer(nearest[b], a, distance);
    }
  }
  return {
    indices: nearest.map((list) => list.map(({ index }) => index)),
    distances: nearest.map((list) => list.map(({ distance }) => distance)),
  };
}

/** Into the square from 0 to 1, centred, and with its proportions kept. */
function fitted(points: number[][]): Point[] {
  const [x, y] = [0, 1].map((axis) => {
    const values = points.map((point) => point[axis]);
    const [low, high] = [Math.min(...values), Math.max(...values)];
    return { middle: (low + high) / 2, span: high - low };
  });
  const span = Math.max(x.span, y.span) || 1;
  const place = (offset: number): number => Math.round(1e4 * (0.5 + offset / span)) / 1e4;
  return points.map((point) => [place(point[0] - x.middle), place(point[1] - y.middle)]);
}

/** `vectors` have length 1. The same vectors always give the same points. */
export function layOut(vectors: number[][]): Point[] {
  // Too few to have neighbourhoods.
  if (vectors.length < 4) return fitted(vectors.map((_, at) => [Math.cos(2 * at), Math.sin(2 * at)]));
  const nNeighbors = Math.min(NEIGHBOURS, vectors.length - 1);
  const random = seededRandom(0);
  const umap = new UMAP({ nNeighbors, nEpochs: EPOCHS, minDist: MIN_DISTANCE, distanceFn: cosineDistance, random });
  const { indices, distances } = nearestOf(vectors, nNeighbors);
  umap.setPrecomputedKNN(indices, distances);
  return fitted(umap.fit(vectors));
}
