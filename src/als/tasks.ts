/** What the pool's threads do during a fit. */
import type { SparseMatrix } from '../domain.js';
import { addon, type EntryTerms } from '../linalg/addon.js';
import { fillTranspose } from '../linalg/sparse.js';
import { fillStart, type Start } from './start.js';

/** Factors whose rows are cut into parts. The cuts depend on the data alone, never on the number of threads. */
export interface PartedFactors {
  /** rows × width. */
  factors: Float32Array;
  width: number;
  /** Part p is the rows from `bounds[p]` up to `bounds[p + 1]`. */
  bounds: number[];
}

/** Users or items: their entries and their factors. */
export interface Side extends PartedFactors {
  matrix: SparseMatrix;
}

export type Step =
  | { kind: 'start'; side: Side; start: Start }
  | { kind: 'transpose'; side: Side; of: SparseMatrix }
  | { kind: 'rotate'; side: PartedFactors; rotation: Float32Array }
  | { kind: 'gramian'; side: PartedFactors; gramians: Float32Array }
  | {
      kind: 'solve';
      side: Side;
      fixed: Float32Array;
      diagonal: Float32Array;
      terms: EntryTerms;
      frozen: number | null;
      steps: number;
      /** Applied to each row before it is solved. */
      rotation: Float32Array | null;
      /** The fixed side's Gramian without its diagonal, where that is not zero. */
      coupling: Float32Array | null;
      /** parts × width × width: receives each part's Gramian afterwards. */
      gramians: Float32Array | null;
    };

function clearedGramian(gramians: Float32Array, width: number, part: number): Float32Array {
  return gramians.subarray(part * width * width, (part + 1) * width * width).fill(0);
}

function doPart(step: Step, part: number): void {
  const { factors, width, bounds } = step.side;
  const [start, end] = [bounds[part], bounds[part + 1]];
  const rows = factors.subarray(start * width, end * width);
  switch (step.kind) {
    case 'start':
      return fillStart(factors, width, step.side.matrix.offsets, step.start, start, end);
    case 'transpose':
      return fillTranspose(step.of, step.side.matrix, start, end);
    case 'rotate':
      return addon.rotateRows(rows, width, step.rotation);
    case 'gramian':
      return addon.addGramian(rows, width, clearedGramian(step.gramians, width, part));
    case 'solve': {
      const { offsets, indices, values } = step.side.matrix;
      const gramian = step.gramians && clearedGramian(step.gramians, width, part);
      // prettier-ignore
      return addon.sweepRows(
        rows, width, step.fixed, offsets.subarray(start, end + 1), indices, values,
        step.diagonal, ...step.terms, step.frozen, step.steps, step.rotation, step.coupling, gramian,
      );
    }
  }
}

/** Claims parts from the shared counter until none is left: one message a thread, however many parts there are. */
export function takeParts({ step, claimed }: { step: Step; claimed: Int32Array }): void {
  const parts = step.side.bounds.length - 1;
  for (let part = Atomics.add(claimed, 0, 1); part < parts; part = Atomics.add(claimed, 0, 1)) doPart(step, part);
}
