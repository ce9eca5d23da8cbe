/** Typed arrays over shared memory: a worker that is handed one sees the same bytes, and nothing is copied. */
import { countAllocation } from './garbage.js';

export type NumericArray =
  Float32Array | Float64Array | Int8Array | Int16Array | Int32Array | Uint8Array | Uint16Array | Uint32Array;

function sharedBuffer(bytes: number): SharedArrayBuffer {
  countAllocation(bytes);
  return new SharedArrayBuffer(bytes);
}

export const sharedFloat32 = (length: number): Float32Array => new Float32Array(sharedBuffer(4 * length));
export const sharedFloat64 = (length: number): Float64Array => new Float64Array(sharedBuffer(8 * length));
export const sharedInt32 = (length: number): Int32Array => new Int32Array(sharedBuffer(4 * length));
export const sharedUint32 = (length: number): Uint32Array => new Uint32Array(sharedBuffer(4 * length));
export const sharedUint16 = (length: number): Uint16Array => new Uint16Array(sharedBuffer(2 * length));
export const sharedUint8 = (length: number): Uint8Array => new Uint8Array(sharedBuffer(length));

/** The array itself where it is shared already, else a shared copy of the same type. */
export function toShared(array: Float32Array): Float32Array;
export function toShared(array: Float64Array): Float64Array;
export function toShared(array: Int32Array): Int32Array;
export function toShared(array: Uint32Array): Uint32Array;
export function toShared(array: Uint8Array): Uint8Array;
export function toShared(array: NumericArray): NumericArray {
  if (array.buffer instanceof SharedArrayBuffer) return array;
  const copy: NumericArray = Reflect.construct(array.constructor, [sharedBuffer(array.byteLength)]);
  copy.set(array);
  return copy;
}
