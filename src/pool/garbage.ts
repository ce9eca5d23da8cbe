/**
 * V8 does not count shared memory when it decides to collect garbage, and an array is freed only after every thread
 * that has seen it has collected. Left alone, a search for settings would keep the factors of all its trials.
 */
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

/** A collection costs about as much as filling this much memory. */
export const BYTES_A_ROUND = 128 * 2 ** 20;

let allocated = 0;
let collectedRound = 0;
let collect: (() => void) | undefined;

export function countAllocation(bytes: number): void {
  allocated += bytes;
}

/** Rises as this thread allocates shared memory. */
export const currentRound = (): number => Math.floor(allocated / BYTES_A_ROUND);

/** Collects this thread's garbage, once a round. */
export function collectGarbage(round: number): void {
  if (round <= collectedRound) return;
  collectedRound = round;
  if (!collect) {
    setFlagsFromString('--expose-gc');
    collect = runInNewContext('gc');
  }
  collect?.();
}
