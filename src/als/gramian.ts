import { addon } from '../linalg/addon.js';
import { allocate } from '../linalg/memory.js';
import type { Pool } from '../pool/pool.js';
import { diverged } from './checks.js';
import { runStep } from './sides.js';
import type { PartedFactors } from './tasks.js';

/** The Gramian of the side that was last solved, as its diagonal and the rest. */
export class Gramian {
  readonly diagonal: Float32Array;
  /** All that is off the diagonal. */
  readonly coupling: Float32Array;
  /** Into the eigenbasis that was last entered. */
  readonly rotation: Float32Array;
  readonly #parts: Float32Array;

  constructor(
    private readonly width: number,
    private readonly rank: number,
    sides: PartedFactors[],
  ) {
    this.diagonal = allocate(width);
    this.coupling = allocate(width * width);
    this.rotation = allocate(width * width);
    this.#parts = allocate(Math.max(...sides.map((side) => side.bounds.length - 1)) * width * width);
  }

  /** Where a side's parts leave their Gramians. */
  partsOf(side: PartedFactors): Float32Array {
    return this.#parts.subarray(0, (side.bounds.length - 1) * this.width * this.width);
  }

  /** For a side whose parts are in place. A NaN anywhere in it shows up here. */
  sum(side: PartedFactors): void {
    const { width, diagonal, coupling } = this;
    if (!addon.sumGramians(this.partsOf(side), width, coupling)) throw diverged();
    for (let at = 0; at < width; at++) {
      diagonal[at] = coupling[at * width + at];
      coupling[at * width + at] = 0;
    }
  }

  async measure(pool: Pool, side: PartedFactors): Promise<void> {
    await runStep(pool, { kind: 'gramian', side, gramians: this.partsOf(side) });
    this.sum(side);
  }

  /** The Frobenius norm of the coupling, in the units in which the diagonal with `ridge` is 1. NaN where that has a zero. */
  drift(ridge: number): number {
    const { width, rank, diagonal, coupling } = this;
    let squares = 0;
    for (let row = 1; row < rank; row++) {
      for (let column = 0; column < row; column++)
        squares += coupling[row * width + column] ** 2 / ((diagonal[row] + ridge) * (diagonal[column] + ridge));
    }
    return Math.sqrt(2 * squares);
  }

  /** Rotates the side into the basis in which the diagonal is all there is. */
  async enterEigenbasis(pool: Pool, side: PartedFactors): Promise<void> {
    const { width, rank, diagonal, coupling, rotation } = this;
    for (let at = 0; at < width; at++) coupling[at * width + at] = diagonal[at];
    if (!addon.diagonalise(coupling, width, rank, rotation, diagonal)) throw diverged();
    coupling.fill(0);
    await runStep(pool, { kind: 'rotate', side, rotation });
  }
}

/**
 * A row may be solved with the coupling held at the row's old value, which spares rotating both sides. That still lowers
 * the loss, and leads to the same factors, while the drift is below this. A confidence under 1 takes away from the diagonal.
 */
export function mostDrift(alpha: number, weights: Float32Array): number {
  let confidence = 1;
  for (let at = 0; at < weights.length; at++) confidence = Math.min(confidence, alpha * weights[at]);
  return confidence / (2 - confidence);
}
