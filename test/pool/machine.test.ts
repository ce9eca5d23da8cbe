import { expect, it } from 'vitest';
import { usableThreads } from '../../src/pool/machine.js';

it.each([
  [2, 24_000, 2],
  [64, 1024, 4],
  [8, 200, 1],
])('with %i cores and %i MB, works on %i threads', (cores, megabytes, threads) => {
  expect(usableThreads(cores, megabytes)).toBe(threads);
});
