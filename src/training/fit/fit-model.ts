/** From a snapshot to a model, in memory. Trainings and evaluations both come through here. */
import { fitExplicit } from '../../als/explicit.js';
import { fitImplicit } from '../../als/implicit.js';
import type { SparseMatrix } from '../../domain.js';
import { hasTimes } from '../../evaluation/splits.js';
import { type Model, type Ratings, type Signals, Trait } from '../../model/model.js';
import type { Pool } from '../../pool/pool.js';
import { toShared } from '../../pool/shared.js';
import { chooseExplicit, chooseImplicit } from './choose-settings.js';
import { type Content, fitContent, signalsOf } from './first-stage.js';
import { holdOut } from './holdout.js';
import { countLinks } from './links.js';
import { interestMatrix, type Interests, ratingMatrix, withMinimumCounts } from './matrices.js';
import { buildNeighbourhoods } from './neighbourhoods.js';
import { learnCorrections, priorsOf } from './rating-corrections.js';
import { canBeJudged, divide, fitSecondStage, presetStage, type SecondStage } from './second-stage.js';
import { countTogether } from './together.js';
import { rankByTrait } from './traits.js';
import type { Engine, FitContext, FitPhase, FitReport, FitSettings, Snapshot } from './types.js';

function localEngine(pool: Pool): Engine {
  return {
    fitImplicit: (weights, settings, onProgress) => fitImplicit(pool, weights, settings, onProgress),
    fitExplicit: (ratings, settings, onProgress) => fitExplicit(pool, ratings, settings, onProgress),
  };
}

interface Run extends FitContext {
  snapshot: Snapshot;
  settings: FitSettings;
  engine: Engine;
  /** Announces a phase, and gives the function that takes its progress, from 0 to 1. */
  begin: (phase: FitPhase) => (fraction: number) => void;
  ordered: boolean;
}

/** All that is decided on held-out rows. Its copies of the data are let go before the final fits. */
async function rehearse(run: Run, content: Content, interests: Interests, ratings: SparseMatrix) {
  const { pool, snapshot, settings, tuned, engine, begin, ordered } = run;
  const { interest, seed, withoutFeatures: without = [] } = settings;
  const tuning = begin('tuning');
  const everyone = { pool, interest, holdout: holdOut(snapshot.interactions, interest, ordered, seed) };
  const data = everyone.holdout.train;
  const heldOut = canBeJudged(everyone)
    ? { pupils: divide(everyone).pupils, interests: interestMatrix(data, interest) }
    : null;
  const implicit = await chooseImplicit(
    { settings, tuned, onProgress: (done) => tuning(0.8 * done) },
    interests,
    heldOut,
  );
  const explicit = await chooseExplicit(
    { settings, tuned, onProgress: (done) => tuning(0.8 + 0.2 * done) },
    pool,
    ratings,
  );

  const learning = begin('ranker');
  let second: SecondStage = presetStage(snapshot.interactions);
  if (heldOut) {
    const weights = withMinimumCounts(heldOut.interests, implicit.settings);
    const factors = await engine.fitImplicit(weights, { ...implicit.settings, seed }, (done) => learning(0.3 * done));
    const links = await countLinks(pool, heldOut.interests, ordered, (done) => learning(0.3 + 0.1 * done));
    const signals = signalsOf({ data, interests: heldOut.interests, ordered, content, factors, links });
    second = await fitSecondStage(everyone, signals, {
      seed,
      without,
      onProgress: (done) => learning(0.4 + 0.6 * done),
    });
  }
  return { implicit, explicit, second };
}

async function fitRatings(
  run: Run,
  ratings: SparseMatrix,
  signals: Signals,
  chosen: FitReport['settings'],
): Promise<Ratings | null> {
  const onProgress = run.begin('ratings');
  if (!chosen.explicit) return null;
  const kept = withMinimumCounts(ratings, chosen);
  const settings = { ...chosen.explicit, seed: run.settings.seed };
  const factors = await run.engine.fitExplicit(kept.values.length > 0 ? kept : ratings, settings, onProgress);
  const corrections = await learnCorrections(run.pool, ratings, signals, settings);
  return {
    factors,
    priors: priorsOf(factors, ratings, signals),
    corrections,
    lowest: ratings.values.reduce((lowest, rating) => Math.min(lowest, rating), 1),
  };
}

export async function fitModel(
  snapshot: Snapshot,
  settings: FitSettings,
  context: FitContext,
): Promise<{ model: Model; report: FitReport }> {
  const { interactions: data, itemKeys, texts, baskets } = snapshot;
  const { pool, engine = localEngine(pool) } = context;
  const begin: Run['begin'] = (phase) => {
    context.onProgress?.(phase, 0);
    return (fraction) => context.onProgress?.(phase, fraction);
  };
  const ordered = hasTimes(data);
  const run = { ...context, snapshot, settings, engine, begin, ordered };

  begin('text');
  const content = await fitContent(pool, texts);
  const interests = interestMatrix(data, settings.interest);
  const stars = ratingMatrix(data);
  const { implicit, explicit, second } = await rehearse(run, content, interests, stars);
  const chosen = { ...implicit.settings, explicit: explicit.settings };

  const weights = withMinimumCounts(interests, chosen);
  const factors = await engine.fitImplicit(weights, { ...implicit.settings, seed: settings.seed }, begin('als'));

  const links = await countLinks(pool, interests, ordered, begin('cooccurrence'));
  const together = await countTogether(pool, baskets);
  const signals = signalsOf({ data, interests, ordered, content, factors, links });
  const ratings = await fitRatings(run, stars, signals, chosen);
  const { index, similar } = await buildNeighbourhoods({ pool, signals, settings, onProgress: begin('indexes') });

  const model: Model = {
    itemKeys: toShared(itemKeys),
    interest: settings.interest,
    signals,
    ranker: second.network,
    index,
    ratings,
    vocabulary: content.vocabulary,
    textIndex: content.textIndex,
    bestSellers: rankByTrait(signals.traits, Trait.popularity, data.items),
    similar,
    together,
  };
  const report: FitReport = {
    settings: chosen,
    tuned: { implicit: implicit.kept, explicit: explicit.kept },
    trials: [...implicit.trials, ...explicit.trials],
    ranker: second.ranker,
    scores: second.scores,
  };
  return { model, report };
}
