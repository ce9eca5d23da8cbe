/** Builds an index with hnswlib-node, behind checks for everything on which it would abort the process or fail in silence. */
import { mkdtemp, readFile, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import hnswlib from 'hnswlib-node';
import { ShopError } from '../domain.js';
import { defineTask, type Pool } from '../pool/pool.js';
import { toShared } from '../pool/shared.js';
import { type Floats, rowIn } from './floats.js';
import { layoutOf } from './hnsw-file.js';
import { hasDirection, lengthOf, type Space } from './hnsw-search.js';

export interface HnswInput {
  /** Rows × rank. */
  vectors: Floats;
  rank: number;
  /** The rows to index. One without a direction (zeros, or not finite) is left out. */
  rows: Int32Array;
  space: Space;
  seed: number;
}

const LINKS = 16;
const BUILD_EF = 100;
/**
 * The graph is linked as if each vector's length were raised to this power. Linked by plain dot products, nearly every
 * link leads to a few best sellers, and no width of search finds the rest.
 */
const LINKING_POWER: Record<Space, number> = { ip: 0.3, cosine: 0 };

/** As the plain array that hnswlib-node takes. */
function scaled(vector: Float32Array, scale: number): number[] {
  const values: number[] = [];
  for (let j = 0; j < vector.length; j++) values.push(scale * vector[j]);
  return values;
}

/** hnswlib-node writes nothing but files. */
async function withScratchFile<T>(use: (path: string) => Promise<T>): Promise<T> {
  let folder: string | undefined;
  try {
    folder = await mkdtemp(join(tmpdir(), 'alsobought-index-'));
    return await use(join(folder, 'index'));
  } catch (cause) {
    const remedy = `Make room in ${tmpdir()}, or set TMPDIR to a folder that can be written`;
    throw new ShopError('index_unwritable', `An index cannot pass through a temporary file (${cause}). ${remedy}.`, {
      cause,
    });
  } finally {
    if (folder) await rm(folder, { recursive: true, force: true });
  }
}

export async function indexBytes({ vectors, rank, rows, space, seed }: HnswInput): Promise<Uint8Array> {
  // Longest first: the most wanted vectors are then linked to each other.
  const points = Array.from(rows, (row) => {
    const vector = rowIn(vectors, rank, row);
    if (row < 0 || vector.length !== rank) throw new RangeError(`Row ${row} is outside the vectors`);
    return { row, vector, length: lengthOf(vector) };
  })
    .filter(({ length }) => hasDirection(length))
    .sort((a, b) => b.length - a.length);

  const index = new hnswlib.HierarchicalNSW('ip', rank);
  index.initIndex(Math.max(1, points.length), LINKS, BUILD_EF, seed >>> 0);
  for (const { row, vector, length } of points) {
    index.addPoint(scaled(vector, (length / points[0].length) ** LINKING_POWER[space] / length), row);
  }
  return withScratchFile(async (path) => {
    index.writeIndexSync(path);
    index.initIndex(1);
    const bytes = toShared(new Uint8Array(await readFile(path)));
    const layout = layoutOf(bytes, rank);
    if (!layout) throw new Error('it was cut short');
    if (space === 'ip') points.forEach(({ vector }, at) => layout.vectorAt(at).set(vector));
    return bytes;
  });
}

const indexTask = defineTask(import.meta.url, indexBytes);

/** On one of the pool's threads. The same input gives the same bytes. */
export function buildHnsw(pool: Pool, input: HnswInput): Promise<Uint8Array> {
  return pool.run(indexTask, input);
}
