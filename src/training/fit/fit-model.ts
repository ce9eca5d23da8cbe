/** From a snapshot to a model, in memory. Trainings and evaluations both come through here. */
import { fitExplicit } from '../../als/explicit.js';
import { fitImplicit } from '../../als/implicit.js';
import type { SparseMatrix } from '../../domain.js';
import { hasTimes } from '../../evaluation/splits.js';
import type { Model } from '../../model/model.js';
import type { Pool } from '../../pool/pool.js';
import { toShared } from '../../pool/shared.js';
import { tasksOf } from '../../ranker/cases.js';
import { similarLists } from '../../ranker/similar/lists.js';
import { withCorrections } from '../../ratings/corrections.js';
import type { Ratings } from '../../ratings/ratings.js';
import { indexIfNeeded } from '../../signals/factors/user-index.js';
import { fitSignals, type SignalArrays } from '../../signals/index.js';
import { interestMatrix, ratingMatrix, withMinimumCounts } from '../../signals/matrices.js';
import { countCompanions } from '../../signals/orders/companions.js';
import { rankByStat, Stat } from '../../signals/popularity.js';
import { fitText } from '../../signals/text/model.js';
import type { Engine, FitContext, FitReport, FitSettings, Snapshot } from './types.js';
import { type Run, validate } from './validate.js';

/** Bought-together lists lie between plain counts, which best sellers lead, and a cosine, which rarities do. */
const TOGETHER_DAMPING = 0.25;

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
  const tasks = snapshot.log ? tasksOf(snapshot.log) : [];
  return { ...context, snapshot, settings, begin, ordered: hasTimes(snapshot.interactions), tasks, text };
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
  const { implicit, explicit, ranking, byTask, similarity } = await validate(run, interests, stars);
  const chosen = { ...implicit.settings, explicit: explicit.settings };

  const signals = await fitSignals(
    {
      pool,
      data,
      interests,
      log,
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
    tasks,
  );
  const together = await countCompanions(pool, baskets, { damping: TOGETHER_DAMPING });
  const ratings = await fitRatings(run, engine, stars, signals, chosen);
  const [index, similar] = await Promise.all([
    indexIfNeeded(pool, signals, settings),
    similarLists({ pool, signals, network: similarity.network, settings, onProgress: begin('indexes') }),
  ]);

  const model: Model = {
    itemKeys: toShared(itemKeys),
    interest: settings.interest,
    signals,
    ranker: ranking.network,
    index,
    ratings,
    vocabulary: text.vocabulary,
    textIndex: text.textIndex,
    bestSellers: rankByStat(signals.itemStats, Stat.popularity, data.items),
    similar,
    similarity: similarity.network,
    ...(arrivals?.length && { arrivals: toShared(arrivals) }),
    together,
    ...(byTask && { taskRankers: byTask.rankers }),
  };
  const report: FitReport = {
    settings: chosen,
    tuned: { implicit: implicit.kept, explicit: explicit.kept },
    trials: [...implicit.trials, ...explicit.trials],
    finalists: implicit.finalists ?? [],
    ranker: ranking.ranker,
    scores: ranking.scores,
    tasks: [...(byTask?.scores ?? []), ...(similarity.score ? [similarity.score] : [])],
  };
  return { model, report };
}
