// Plain JavaScript, since the pool's threads load it without a build.
import { threadId } from 'node:worker_threads';

export function numberRows({ out, start, end, failAt }) {
  if (start === failAt) throw new RangeError(`Row ${start} is bad`);
  for (let row = start; row < end; row++) out[row] += row + 1;
  return { start, end, threadId };
}

export async function refuse() {
  const { ShopError } = await import(new URL('../../dist/domain.js', import.meta.url).href);
  throw new ShopError('no_data', 'There is nothing to do.');
}

export function linger({ flags }) {
  Atomics.store(flags, 0, 1);
  Atomics.wait(flags, 1, 0, 300);
  flags[1] = 1;
}

export function crash() {
  setTimeout(() => {
    throw new Error('Uncaught in a worker');
  });
  return new Promise((resolve) => setTimeout(resolve, 60_000));
}

export function flagLater({ flags }) {
  setTimeout(() => Atomics.store(flags, 0, 1), 50);
}

let lastBuffer;

/** Whether the array of the call before this one is still in memory. */
export function holdsLast({ out }) {
  const held = lastBuffer?.deref() !== undefined;
  lastBuffer = new WeakRef(out.buffer);
  return held;
}
