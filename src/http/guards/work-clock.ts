/** Times the JavaScript that runs on behalf of one request, across all of its `await`s. Waiting is not counted. */
import { promiseHooks } from 'node:v8';

type Charge = (ms: number) => void;

const payers = new WeakMap<Promise<unknown>, Charge>();
let payer: Charge | undefined;
let since = 0;
let hooked = false;

function switchTo(next: Charge | undefined): void {
  if (next === payer) return;
  const now = performance.now();
  payer?.(now - since);
  payer = next;
  since = now;
}

/** Runs `work`, and calls `charge` after each stretch of it, and of whatever continues a promise that it has made. */
export function runCharged(charge: Charge, work: () => void): void {
  // The hooks cost a little for every promise, so a process that has no strangers goes without them.
  if (!hooked) {
    promiseHooks.createHook({
      init: (promise) => void (payer && payers.set(promise, payer)),
      before: (promise) => switchTo(payers.get(promise)),
      after: () => switchTo(undefined),
    });
    hooked = true;
  }
  const outer = payer;
  switchTo(charge);
  try {
    work();
  } finally {
    switchTo(outer);
  }
}
