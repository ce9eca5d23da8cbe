/** Factor matrices as the kernel wants them: rows padded with zeros to whole cache lines, in shared memory. */
import { ShopError } from '../domain.js';
import { sharedFloat32 } from '../pool/shared.js';
import { addon } from './addon.js';

const LINE_FLOATS = 16;
export const MAX_RANK = 512;

export const widthFor = (columns: number): number => Math.ceil(columns / LINE_FLOATS) * LINE_FLOATS;

/** Zeros, starting on a cache line. */
export function allocate(length: number): Float32Array {
  const memory = sharedFloat32(length + LINE_FLOATS);
  const start = addon.prepareMemory(memory);
  return memory.subarray(start, start + length);
}

/** For a new array that will be read at random. */
export function preferLargePages({ buffer }: ArrayBufferView): void {
  addon.prepareMemory(new Float32Array(buffer, 0, Math.floor(buffer.byteLength / 4)));
}

/** A copy with rows of another width: cut short, or padded with zeros. */
export function withWidth(matrix: Float32Array, rows: number, from: number, to: number): Float32Array {
  const copy = allocate(rows * to);
  const kept = Math.min(from, to);
  for (let row = 0; row < rows; row++) {
    for (let j = 0; j < kept; j++) copy[row * to + j] = matrix[row * from + j];
  }
  return copy;
}

export function diverged(): ShopError {
  return new ShopError(
    'training_diverged',
    'The factors grew past what a float can hold. Lower alpha or the weights, or raise the regularization.',
  );
}

export function requireFinite(values: Float32Array): void {
  for (let i = 0; i < values.length; i++) if (!Number.isFinite(values[i])) throw diverged();
}

export function requireWhole(name: string, value: number, least: number, most: number): void {
  if (Number.isInteger(value) && value >= least && value <= most) return;
  throw new ShopError('invalid_setting', `The ${name} must be a whole number from ${least} to ${most}, not ${value}.`);
}

export function requireNotNegative(name: string, value: number): void {
  if (Number.isFinite(value) && value >= 0) return;
  throw new ShopError('invalid_setting', `The ${name} must be a finite number, 0 or more, not ${value}.`);
}
