/** The finaliser of MurmurHash3: every bit of the input moves about half the bits of the output. */
function mix(value: number): number {
  let bits = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return bits ^ (bits >>> 16);
}

const GOLDEN_RATIO = 0x9e3779b9;

/** A number in [0, 1) that depends on its three integers alone, and so not on the order in which it is asked for. */
export function seededHash(seed: number, a: number, b: number): number {
  return (mix(mix(mix(seed + GOLDEN_RATIO) + a) ^ Math.imul(b + 1, GOLDEN_RATIO)) >>> 0) / 2 ** 32;
}

/** Uniform numbers in [0, 1), by the sfc32 generator: its 128 bits of state outlast any run. */
export function seededRandom(seed: number): () => number {
  const state = Int32Array.of(0, 1, 2, 3).map((word) => seededHash(seed, word, 0) * 2 ** 32);
  return () => {
    const result = (state[0] + state[1] + state[3]++) | 0;
    state[0] = state[1] ^ (state[1] >>> 9);
    state[1] = state[2] + (state[2] << 3);
    state[2] = ((state[2] << 21) | (state[2] >>> 11)) + result;
    return (result >>> 0) / 2 ** 32;
  };
}
