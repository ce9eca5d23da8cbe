/** One training, from the snapshot to the stored version. */
import { inferCategories } from '../../content/category-vote.js';
import { ShopError } from '../../domain.js';
import { encodeModel } from '../../model/format.js';
import { Pool } from '../../pool/pool.js';
import { fittedRows } from '../../signals/factors/user-index.js';
import type { Database } from '../../store/connection/database.js';
import { saveInferredCategories } from '../../store/catalogue/inferred-categories.js';
import { listModels, storeModel } from '../../store/models/models.js';
import { readSnapshot } from '../../store/snapshot/snapshot.js';
import type { StoredModel, TrainingProgress, TrainingReport } from '../../store/models/training-records.js';
import { readTuned, saveTuned } from '../../store/models/tuning.js';
import { fitModel } from '../fit/fit-model.js';
import type { Model } from '../../model/model.js';
import type { FitReport, Snapshot } from '../fit/types.js';
import { judge } from '../gate.js';
import type { TrainingSettings } from '../settings.js';
import { openSparkEngine } from '../spark/engine.js';
import { PhaseClock } from './phases.js';

export async function runTraining(
  db: Database,
  trainingId: number,
  settings: TrainingSettings,
  onProgress: (state: TrainingProgress) => void,
): Promise<void> {
  const clock = new PhaseClock(onProgress);
  const pool = new Pool(settings.threads);
  const engine = settings.engine === 'spark' ? await openSparkEngine(db, pool, settings.spark) : undefined;

  clock.at('snapshot');
  const snapshot = await readSnapshot(db, (fraction) => clock.at('snapshot', fraction));

  clock.at('categories');
  const votes = await inferCategories(pool, snapshot.texts, {
    embeddings: settings.embeddings,
    onProgress: (done) => clock.at('categories', done),
  });
  await saveInferredCategories(
    db,
    votes.map(({ item, name, confidence }) => ({ key: snapshot.itemKeys[item], name, confidence })),
  );
  const hasText = snapshot.texts.some(({ title, brand, description }) => Boolean(title || brand || description));
  // Text alone makes a model, though not one to replace a model that knows what people buy.
  if (interactionsIn(snapshot) === 0 && (!hasText || (await activeModel(db))?.report.data.interactions)) {
    throw new ShopError('no_data', 'There are no reviews or events to learn from. Import or post some, then train.');
  }

  const fit = await fitModel(snapshot, settings, {
    pool,
    engine,
    tuned: settings.retune ? null : await readTuned(db),
    onProgress: (phase, fraction) => clock.at(phase, fraction),
  });

  clock.at('storing');
  const report = reportOf(snapshot, settings, fit);
  const verdict = judge(report, await activeModel(db));
  // Settings that gave a rejected model are not handed on: the next run would repeat it.
  if (verdict.rejection === null) await saveTuned(db, fit.report.tuned, { replaceApplied: settings.retune });
  await storeModel(db, {
    trainingId,
    chunks: encodeModel(fit.model),
    report,
    ...verdict,
    keep: settings.keepModels,
    seconds: () => clock.seconds(),
  });
}

async function activeModel(db: Database): Promise<StoredModel | undefined> {
  return (await listModels(db)).find((model) => model.active);
}

/** Each guest's order is taken for a user. */
function interactionsIn({ interactions, baskets: { users, offsets } }: Snapshot): number {
  const addGuest = (sum: number, user: number, at: number): number =>
    sum + (user < 0 ? offsets[at + 1] - offsets[at] : 0);
  return users.reduce(addGuest, interactions.item.length);
}

function reportOf(
  snapshot: Snapshot,
  { engine, seed }: TrainingSettings,
  fit: { model: Model; report: FitReport },
): TrainingReport {
  const { users, items } = snapshot.interactions;
  const data = { users, items, interactions: interactionsIn(snapshot) };
  const { settings, ranker, scores, tasks, trials, finalists } = fit.report;
  const fittedItems = fittedRows(fit.model.signals).length;
  return { engine, seed, data, fittedItems, settings, ranker, scores, tasks, trials, finalists };
}
