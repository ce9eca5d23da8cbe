import { readFileSync } from 'node:fs';

const SAMPLE_EVERY_MS = 20;

/** Empty for a process that has ended, and on systems other than Linux. */
function readProc(path) {
  try {
    return readFileSync(`/proc/${path}`, 'utf8');
  } catch {
    return '';
  }
}

export const childrenOf = (pid) => readProc(`${pid}/task/${pid}/children`).split(' ').filter(Boolean).map(Number);

/** `VmRSS` is resident memory now, and `VmHWM` at its highest. */
export const megabytesOf = (pid, field) =>
  Number(new RegExp(`${field}:\\s+(\\d+)`).exec(readProc(`${pid}/status`))?.[1] ?? 0) / 1024;

/** With each page divided among the processes that share it, as those of Postgres do. */
export const sharedMegabytesOf = (pid) => Number(/Pss:\s+(\d+)/.exec(readProc(`${pid}/smaps_rollup`))?.[1] ?? 0) / 1024;

export const descendantsOf = (pid) => childrenOf(pid).flatMap((child) => [child, ...descendantsOf(child)]);

export const parentOf = (pid) => Number(/PPid:\s+(\d+)/.exec(readProc(`${pid}/status`))?.[1]);

/** Calls `sample` again and again until `work` has settled. */
export async function whileSampling(work, sample, everyMs = SAMPLE_EVERY_MS) {
  const timer = setInterval(sample, everyMs);
  return work.finally(() => clearInterval(timer));
}
