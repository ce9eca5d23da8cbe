import { existsSync } from 'node:fs';
import { rename } from 'node:fs/promises';
import { ShopError } from '../../domain.js';
import { countedAs } from '../../lists/kinds/index.js';
import { importFiles } from '../../ingest/import-files.js';
import type { Database } from '../../store/connection/database.js';
import { makeUpTakings } from '../../store/merchandising/demo-takings.js';
import { writeShop } from '../../synthetic/files.js';
import { generateShop } from '../../synthetic/shop.js';
import type { TrainingSettings } from '../../training/settings.js';
import { startTraining } from '../../training/trainer.js';
import { formatCount, printNote } from '../output.js';
import { startProgress } from '../progress.js';
import { writeCounterSales } from './counter-sales.js';

/** The placements of the storefront, each as often as its share of the clicks. */
const CLICKED = (
  [
    'for-you',
    'for-you',
    'for-you',
    'similar',
    'similar',
    'similar',
    'bought-together',
    'bought-together',
    'cart',
    'trending',
  ] as const
).map((placement) => ({ placement, kind: countedAs(placement, true) }));

/** Generates files in `folder`, imports them and trains. After an interruption it can simply be run again. */
export async function fillShop(
  db: Database,
  folder: string,
  settings: TrainingSettings,
  signal: AbortSignal,
): Promise<void> {
  if (!existsSync(folder)) {
    printNote('Generating a shop…');
    const shop = generateShop({ until: Math.floor(Date.now() / 1000) });
    await writeShop(shop, `${folder}.new`, { signal });
    await writeCounterSales(shop, `${folder}.new`, signal);
    await rename(`${folder}.new`, folder);
  }

  printNote(`Importing ${folder}…`);
  const { files } = await importFiles(db, [folder], {}, { signal });
  await makeUpTakings(db, CLICKED);
  const counts = new Map<string | null, number>();
  for (const { kind, rows } of files) counts.set(kind, (counts.get(kind) ?? 0) + rows);
  printNote(`Training on ${[...counts].map(([kind, rows]) => `${formatCount(rows)} ${kind}`).join(', ')}…`);

  const progress = startProgress();
  const { finished } = await startTraining(db, {
    // Nothing is being served yet, so there is nothing to yield to.
    settings: { ...settings, engine: 'local', nice: 0 },
    trigger: 'command',
    signal,
    onProgress: (state) => progress.update('Training', state.fraction, `(${state.phase})`),
  });
  const { status, code, reason } = await finished.finally(() => progress.stop());
  signal.throwIfAborted();
  if (status !== 'succeeded') throw new ShopError(code ?? status, `The training ${status}. ${reason}`);
}
