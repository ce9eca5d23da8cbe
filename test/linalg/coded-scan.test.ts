import fc from 'fast-check';
import { expect, it } from 'vitest';
import { codedScan } from '../../src/linalg/coded-scan.js';
import { topRows } from '../../src/linalg/dense.js';
import { randomFloats } from './algebra.js';
import { onEverySimdPath } from './paths.js';

/** What makes codes a poor guide: rows that are all but equal, ties, rows of zeros, and lengths far apart. */
const SHAPES: Record<string, (value: number, at: number, rank: number) => number> = {
  plain: (value) => value,
  alike: (value, at, rank) => Math.sin(at % rank) + value / 300,
  tied: (value) => Math.round(value),
  sparse: (value, at, rank) => (Math.floor(at / rank) % 7 === 0 ? value : 0),
  uneven: (value, at, rank) => value * 10 ** ((Math.floor(at / rank) % 5) - ((at % rank) % 4)),
};

onEverySimdPath(() => {
  it.each(Object.entries(SHAPES))('finds the rows and scores of an exact scan, where they are %s', (_, shape) => {
    const ranks = fc.constantFrom(1, 5, 16, 64, 100, 128);
    const property = fc.property(fc.nat(400), ranks, fc.nat(120), fc.nat(1000), (rows, rank, k, seed) => {
      const matrix = randomFloats(rows * rank, seed).map((value, at) => shape(value, at, rank));
      const scan = codedScan(matrix, rank);
      for (const query of [randomFloats(rank, seed + 1), new Float32Array(rank), new Float32Array(rank).fill(NaN)]) {
        const [found, [exact]] = [scan(query, k), topRows(matrix, rank, query, k)];
        expect([[...found.items], [...found.scores]]).toEqual([[...exact.items], [...exact.scores]]);
      }
    });
    fc.assert(property, { seed: 1, numRuns: 25 });
  });
});
