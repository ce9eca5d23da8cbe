import { execFileSync } from 'node:child_process';
import { expect } from 'vitest';

export interface ProcessInfo {
  pid: number;
  parent: number;
  group: number;
  nice: number;
  command: string;
}

/** The living processes of this machine. A zombie is dead, whether or not anyone has collected it. */
export function listProcesses(): ProcessInfo[] {
  const lines = execFileSync('ps', ['-A', '-ww', '-o', 'pid=,ppid=,pgid=,nice=,stat=,args='], { encoding: 'utf8' });
  return lines.split('\n').flatMap((line) => {
    const [pid, parent, group, nice, state, ...command] = line.trim().split(/\s+/);
    if (!state || state.startsWith('Z')) return [];
    return { pid: +pid, parent: +parent, group: +group, nice: +nice, command: command.join(' ') };
  });
}

/** Waits for the training process that one of `parents` has started. */
export async function trainingProcessOf(...parents: (number | undefined)[]): Promise<ProcessInfo> {
  const find = () =>
    listProcesses().filter(
      (info) => parents.includes(info.parent) && /alsobought training|run\/child\.js/.test(info.command),
    );
  let found: ProcessInfo[] = [];
  await expect.poll(() => (found = find()), { timeout: 60_000 }).toHaveLength(1);
  return found[0];
}

export async function expectGroupGone(group: number): Promise<void> {
  await expect.poll(() => listProcesses().filter((info) => info.group === group), { timeout: 30_000 }).toEqual([]);
}
