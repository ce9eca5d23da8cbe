/** Working space that is used again, since making a typed array costs a request more than filling it. */
export class ScratchBuffer {
  #floats = new Float32Array(0);

  /** At least `length` numbers, with whatever was left in them. Valid until the next call. */
  reserve(length: number): Float32Array {
    if (this.#floats.length < length) this.#floats = new Float32Array(length);
    return this.#floats;
  }
}
