import { SingleBar } from 'cli-progress';
import { printable, printNote } from './output.js';

const LOG_EVERY_MS = 5000;

export interface Progress {
  /** `fraction` is from 0 to 1, or null where the total is unknown. Cheap enough to call often. */
  update(label: string, fraction: number | null, detail?: string): void;
  /** Call it before printing anything else, also after a failure. A later `update` starts again. */
  stop(): void;
}

/** Shows long work on standard error: a bar on a terminal, and otherwise a line every few seconds. */
export function startProgress(): Progress {
  return process.stderr.isTTY ? terminalProgress() : loggedProgress();
}

function terminalProgress(): Progress {
  const bar = new SingleBar({
    format: (_options, { progress }, { text }: { text: string }) =>
      `${'█'.repeat(Math.round(progress * 20)).padEnd(20, '░')} ${text}`,
    clearOnComplete: true,
    linewrap: true,
  });
  return {
    update(label, fraction, detail) {
      const payload = { text: describe(label, fraction, detail).slice(0, (process.stderr.columns || 80) - 22) };
      if (bar.isActive) bar.update(fraction ?? 0, payload);
      else bar.start(1, fraction ?? 0, payload);
    },
    stop: () => bar.stop(),
  };
}

function loggedProgress(): Progress {
  let printedAt = -Infinity;
  return {
    update(label, fraction, detail) {
      if (performance.now() - printedAt < LOG_EVERY_MS) return;
      printedAt = performance.now();
      printNote(describe(label, fraction, detail));
    },
    stop() {},
  };
}

function describe(label: string, fraction: number | null, detail?: string): string {
  return printable(
    [label, fraction === null ? '' : `${Math.floor(fraction * 100)}%`, detail].filter(Boolean).join(' '),
  );
}
