// Loaded into a training process by NODE_OPTIONS. A small shop's phases pass in milliseconds, too quickly to aim at from
// outside, so this strikes from inside as the phase is announced. The file FAULT_FILE holds "PHASE FAULT".
import { readFileSync } from 'node:fs';
import { isMainThread } from 'node:worker_threads';

const MOST_HOARDED_MB = 2000;

const FAULTS = {
  kill: () => process.kill(process.pid, 'SIGKILL'),
  crash: () => process.kill(process.pid, 'SIGBUS'),
  pause: () => process.kill(process.pid, 'SIGSTOP'),
  hoard() {
    const hoard = [];
    while (hoard.length < MOST_HOARDED_MB / 10) hoard.push(Buffer.alloc(10 << 20, 1));
    // Busy, as in a long computation, for long enough to be ended from another thread.
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 60_000);
  },
};

if (isMainThread && process.send) {
  let [phase, fault] = readFileSync(process.env.FAULT_FILE, 'utf8').split(' ');
  const send = process.send.bind(process);
  process.send = (message, ...rest) => {
    const sent = send(message, ...rest);
    if (phase && message.state?.phase === phase) {
      phase = '';
      FAULTS[fault]();
    }
    return sent;
  };
}
