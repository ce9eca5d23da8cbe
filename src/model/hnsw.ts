/** hnswlib-node, behind checks for everything on which it would abort the process or fail in silence. */
import { mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import hnswlib from 'hnswlib-node';
import { type RankedItems, ShopError } from '../domain.js';
import { defineTask, type Pool } from '../pool/pool.js';
import { toShared } from '../pool/shared.js';

export type Space = 'ip' | 'cosine';

export interface HnswInput {
  /** Rows × rank. */
  vectors: Float32Array;
  rank: number;
  /** The rows to index. */
  rows: Int32Array;
  space: Space;
  seed: number;
}

export interface Hnsw {
  /** Up to `k` rows, best first, with their dot products or cosines. A larger `ef` searches more widely. */
  search(query: Float32Array, k: number, ef?: number): RankedItems;
  close(): void;
}

async function withScratchFile<T>(use: (path: string) => Promise<T>): Promise<T> {
  const folder = await mkdtemp(join(tmpdir(), 'alsobought-index-'));
  try {
    return await use(join(folder, 'index'));
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

export function indexBytes({ vectors, rank, rows, space, seed }: HnswInput): Promise<Uint8Array> {
  const index = new hnswlib.HierarchicalNSW(space, rank);
  index.initIndex(Math.max(1, rows.length), 16, 100, seed >>> 0);
  for (const row of rows) index.addPoint(Array.from(vectors.subarray(row * rank, (row + 1) * rank)), row);
  return withScratchFile(async (path) => {
    index.writeIndexSync(path);
    index.initIndex(1);
    return toShared(await readFile(path).then((bytes) => new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length)));
  });
}

const indexTask = defineTask(new URL('../../dist/model/hnsw.js', import.meta.url), indexBytes);

export function buildHnsw(pool: Pool, input: HnswInput): Promise<Uint8Array> {
  return pool.run(indexTask, input);
}

export async function openHnsw(bytes: Uint8Array, rank: number, space: Space): Promise<Hnsw> {
  const header = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  if (bytes.length < 96 || header.getUint32(32, true) - header.getUint32(40, true) !== 4 * rank) {
    throw new ShopError('model_corrupt', `The stored index is not one of rank ${rank}. Train again.`);
  }
  const index = new hnswlib.HierarchicalNSW(space, rank);
  await withScratchFile(async (path) => {
    await writeFile(path, bytes);
    await index.readIndex(path);
  });
  let size = index.getCurrentCount();
  return {
    search(query, k, ef = 200) {
      const count = Math.min(k, size);
      if (count < 1) return { items: new Int32Array(0), scores: new Float32Array(0) };
      index.setEf(Math.max(ef, count));
      const { neighbors, distances } = index.searchKnn(Array.from(query), count);
      return { items: Int32Array.from(neighbors), scores: Float32Array.from(distances, (distance) => 1 - distance) };
    },
    close() {
      size = 0;
      index.initIndex(1);
    },
  };
}
