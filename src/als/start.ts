/** The finaliser of MurmurHash3: every bit of the input changes about half of the output's. */
function mix(value: number): number {
  let bits = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return bits ^ (bits >>> 16);
}

export interface Start {
  rank: number;
  seed: number;
  /** Values are uniform between minus and plus this. */
  spread: number;
}

/**
 * Random first values for rows `start` to `end` of `factors` (rows × width). Each depends on the seed and its own place
 * alone, so any thread may write it. A row without entries stays zero, and so has no effect on the others.
 */
export function fillStart(
  factors: Float32Array,
  width: number,
  offsets: Uint32Array,
  { rank, seed, spread }: Start,
  start: number,
  end: number,
): void {
  const scale = spread / 2 ** 31;
  for (let row = start; row < end; row++) {
    if (offsets[row] === offsets[row + 1]) continue;
    const key = mix(mix(seed) + row);
    for (let j = 0; j < rank; j++) factors[row * width + j] = scale * mix((key + Math.imul(j + 1, 0x9e3779b9)) | 0);
  }
}
