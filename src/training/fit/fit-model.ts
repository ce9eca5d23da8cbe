/** From a snapshot to a model, in memory. Trainings and evaluations both come through here. */
import { fitExplicit } from '../../als/explicit.js';
import { fitImplicit } from '../../als/implicit.js';
import type { SparseMatrix } from '../../domain.js';
import { hasTimes } from '../../evaluation/splits.js';
import type { Model } from '../../model/model.js';
import type { Pool } from '../../pool/pool.js';
import { toShared } from '../../pool/shared.js';
import { similarLists } from '../../ranker/similar/lists.js';
import { asSimilarity } from '../../ranker/similar/similarity.js';
import { tasksOf } from '../../ranker/tasks/index.js';
import { withCorrections } from '../../ratings/corrections.js';
import type { Ratings } from '../../ratings/ratings.js';
import { rankBestSellers } from '../../signals/best-sellers.js';
import { indexIfNeeded } from '../../signals/factors/user-index.js';
import { fitSignals, type SignalArrays } from '../../signals/index.js';
import { interestMatrix, ratingMatrix, withMinimumCounts } from '../../signals/matrices.js';
import { provenCompanions } from '../../signals/orders/companions.js';
import { fitText } from '../../signals/text/model.js';
import type { Engine, FitContext, FitReport, FitSettings, Run, Snapshot } from './types.js';
import { validate } from './validate.js';

function localEngine(pool: Pool): Engine {
  return {
    fitImplicit: (weights, settings, onProgress) => fitImplicit(pool, weights, settings, onProgress),
    fitExplicit: (ratings, settings, onProgress) => fitExplicit(pool, ratings, settings, onProgress),
  };
}

export async function beginRun(snapshot: Snapshot, settings: FitSettings, context: FitContext): Promise<Run> {
  const begin: Run['begin'] = (phase) => {
    context.onProgress?.(phase, 0);
    return (fraction) => context.onProgress?.(phase, fraction);
  };
  begin('text');
  const text = await fitText(context.pool, snapshot.texts);
  const tasks = tasksOf(snapshot.interactions, snapshot.log ?? null);
  // A shop that has no rows yet will have times.
  const ordered = snapshot.interactions.item.length === 0 || hasTimes(snapshot.interactions);
  return { ...context, snapshot, settings, begin, ordered, tasks, text };
}

async function fitRatings(
  run: Run,
  engine: Engine,
  ratings: SparseMatrix,
  signals: SignalArrays,
  chosen: FitReport['settings'],
): Promise<Ratings | null> {
  const onProgress = run.begin('ratings');
  if (!chosen.explicit) return null;
  const kept = withMinimumCounts(ratings, chosen);
  const settings = { ...chosen.explicit, seed: run.settings.seed };
  const factors = await engine.fitExplicit(kept.values.length > 0 ? kept : ratings, settings, onProgress);
  return withCorrections(run.pool, factors, ratings, signals, settings);
}

export async function fitModel(
  snapshot: Snapshot,
  settings: FitSettings,
  context: FitContext,
): Promise<{ model: Model; report: FitReport }> {
  const { interactions: data, itemKeys, baskets, log = null, arrivals } = snapshot;
  const { pool, engine = localEngine(pool) } = context;
  const run = await beginRun(snapshot, settings, context);
  const { begin, ordered, tasks, text } = run;
  const interests = interestMatrix(data, settings.interest);
  const stars = ratingMatrix(data);
  const { implicit, explicit, networks, ...judged } = await validate(run, interests, stars);
  const { general = null, similar: bySimilarity, ...taskRankers } = networks;
  const similarity = bySimilarity && asSimilarity(bySimilarity);
  const chosen = { ...implicit.settings, explicit: explicit.settings };

  const signals = await fitSignals(
    {
      pool,
      data,
      interests,
      log,
      orders: baskets,
      ordered,
      text,
      factorise: (weights) =>
        engine.fitImplicit(
          withMinimumCounts(weights, chosen),
          { ...implicit.settings, seed: settings.seed },
          begin('als'),
        ),
      onProgress: (done) => context.onProgress?.('cooccurrence', done),
    },
    tasks.flatMap(({ features }) => features),
  );
  const together = signals.basket ? undefined : await provenCompanions(pool, baskets);
  const ratings = await fitRatings(run, engine, stars, signals, chosen);
  const [index, similar] = await Promise.all([
    indexIfNeeded(pool, signals, settings),
    similarLists({ pool, signals, network: similarity, settings, onProgress: begin('indexes') }),
  ]);

  const model: Model = {
    itemKeys: toShared(itemKeys),
    interest: settings.interest,
    signals,
    ranker: general,
    index,
    ratings,
    vocabulary: text.vocabulary,
    textIndex: text.textIndex,
    bestSellers: rankBestSellers(data, baskets, settings.interest),
    similar,
    similarity,
    ...(arrivals?.length && { arrivals: toShared(arrivals) }),
    together,
    taskRankers,
  };
  const report: FitReport = {
    settings: chosen,
    tuned: { implicit: implicit.kept, explicit: explicit.kept },
    trials: [...implicit.trials, ...explicit.trials],
    finalists: implicit.finalists ?? [],
    ...judged,
  };
  return { model, report };
}
