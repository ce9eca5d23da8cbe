import { mkdtempSync } from 'node:fs';
import { join } from 'node:path';
import { inject } from 'vitest';

/** An empty folder, removed when the whole run ends. */
export function createTestFolder(): string {
  return mkdtempSync(join(inject('postgres').scratch, 'f'));
}
