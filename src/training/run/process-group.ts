/** The training process leads a group of its own, so that one signal also reaches whatever it has started. */
import { rmSync } from 'node:fs';

export function killGroup(leader: number): void {
  try {
    process.kill(process.platform === 'win32' ? leader : -leader, 'SIGKILL');
  } catch {
    // Every process of the group has already ended.
  }
}

/** For the training process itself, once its parent has died. */
export function endOrphan(scratch: string): void {
  try {
    rmSync(scratch, { recursive: true, force: true });
  } finally {
    killGroup(process.pid);
  }
}
