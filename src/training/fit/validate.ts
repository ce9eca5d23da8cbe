/** All that a run decides on held-out rows and at cuts in time: its settings and its rankers. */
import { fitImplicit } from '../../als/implicit.js';
import type { Interactions, SparseMatrix } from '../../domain.js';
import { periodsOf } from '../../ranker/cuts.js';
import { canBeJudged, divide, fitRanker, type FittedRanker, presetRanker, tryRanker } from '../../ranker/fit-ranker.js';
import { holdOut } from '../../ranker/holdout.js';
import { fitSimilarity } from '../../ranker/similar/fit.js';
import { fitTaskRankers, type TaskTraining, trialCases, tryTaskRankers } from '../../ranker/task-rankers.js';
import { logUntil, mergeLog, type ShopLog, VISIT_GAP } from '../../signals/log.js';
import { interestMatrix, type Interests, withMinimumCounts } from '../../signals/matrices.js';
import type { Task } from '../../signals/signal.js';
import type { TextModel } from '../../signals/text/model.js';
import { chooseExplicit, chooseImplicit, type FullSettings } from './choose-settings.js';
import { FirstStage, type StageInput } from './first-stage.js';
import type { Engine, FitContext, FitPhase, FitSettings, Snapshot } from './types.js';

/** Finalists are compared on at least so many cases: fewer cannot tell them apart. */
const FEWEST_TRIAL_CASES = 400;
/** Each finalist costs a first stage, which over more entries than this would take minutes. */
const MOST_TRIAL_ENTRIES = 3_000_000;

export interface Run extends FitContext {
  snapshot: Snapshot;
  settings: FitSettings;
  /** Announces a phase, and gives the function that takes its progress, from 0 to 1. */
  begin: (phase: FitPhase) => (fraction: number) => void;
  ordered: boolean;
  tasks: Task[];
  text: TextModel;
}

interface Decisions {
  implicit: Awaited<ReturnType<typeof chooseImplicit>>;
  explicit: Awaited<ReturnType<typeof chooseExplicit>>;
  ranking: FittedRanker;
  byTask: Awaited<ReturnType<typeof fitTaskRankers>> | undefined;
  similarity: Awaited<ReturnType<typeof fitSimilarity>>;
}

const silent = (): void => undefined;

function inputOf({ pool, ordered, text, settings }: Run, data: Interactions, log: ShopLog | null): StageInput {
  return { pool, data, interests: interestMatrix(data, settings.interest), log, ordered, text, onProgress: silent };
}

/** On the pool, unless an engine is given. */
function fitStage(
  run: Run,
  stage: FirstStage,
  chosen: FullSettings,
  engine?: Engine,
  onProgress?: (done: number) => void,
) {
  const settings = { ...chosen, seed: run.settings.seed };
  return stage.fit(JSON.stringify([Boolean(engine), Object.entries(chosen).sort()]), (all) => {
    const weights = withMinimumCounts(all, chosen);
    return engine
      ? engine.fitImplicit(weights, settings, onProgress ?? silent)
      : fitImplicit(run.pool, weights, settings, onProgress);
  });
}

/** Gives the tasks' training for any settings of the factors. Null for a shop without tasks. */
export function taskTrainer(run: Run): ((chosen: FullSettings, engine?: Engine) => TaskTraining) | null {
  const { pool, snapshot, tasks, settings } = run;
  const { log } = snapshot;
  if (!log || tasks.length === 0) return null;
  const cuts = periodsOf(log).map((period) => {
    const input = (): StageInput => {
      const past = logUntil(log, period.cut);
      return inputOf(run, mergeLog(past), past);
    };
    return { period, stage: new FirstStage(input, tasks) };
  });
  return (chosen, engine) => ({
    ...{ pool, log, tasks, interest: settings.interest, seed: settings.seed },
    presetOf: (task) => presetRanker(snapshot.interactions, task).network,
    periods: cuts.map(({ period, stage }) => ({ ...period, signals: () => fitStage(run, stage, chosen, engine) })),
  });
}

/** Its copies of the data are let go before the final fits. */
export async function validate(run: Run, interests: Interests, ratings: SparseMatrix): Promise<Decisions> {
  const { pool, snapshot, settings, tuned, begin, ordered, engine, tasks } = run;
  const { interest, seed, withoutFeatures: without = [] } = settings;
  const tuning = begin('tuning');
  const orderSpan = tasks.includes('next-order') ? VISIT_GAP : 0;
  const everyone = { pool, interest, holdout: holdOut(snapshot.interactions, interest, ordered, seed, orderSpan) };
  const input = canBeJudged(everyone) ? inputOf(run, everyone.holdout.train, null) : null;
  const stage = input && new FirstStage(() => input);
  const { trainingUsers } = divide(everyone);
  const trainerOf = taskTrainer(run);

  /** By the tasks where they have the cases for it, and otherwise by the general ranker. */
  function servedScorer(favourite: FullSettings): ((chosen: FullSettings) => Promise<number[]>) | null {
    if (!stage || interests.values.length > MOST_TRIAL_ENTRIES) return null;
    const trials = trainerOf ? trialCases(trainerOf(favourite)) : [];
    if (trainerOf && trials.flatMap(({ tried }) => tried).length >= FEWEST_TRIAL_CASES)
      return (chosen) => tryTaskRankers(trainerOf(chosen), trials);
    if (trainingUsers.holdout.users.length < 2 * FEWEST_TRIAL_CASES) return null;
    return async (chosen) => tryRanker(trainingUsers, await fitStage(run, stage, chosen), seed);
  }

  const implicit = await chooseImplicit(
    { settings, tuned, onProgress: (done) => tuning(0.7 * done) },
    interests,
    input && { trainingUsers, interests: input.interests, servedScorer },
  );
  const explicit = await chooseExplicit(
    { settings, tuned, onProgress: (done) => tuning(0.8 + 0.2 * done) },
    pool,
    ratings,
  );

  const ranked = begin('ranker');
  const share = trainerOf ? 0.3 : 1;
  const ranking = stage
    ? await fitRanker(
        everyone,
        await fitStage(run, stage, implicit.settings, engine, (done) => ranked(share * 0.3 * done)),
        { seed, without, onProgress: (done) => ranked(share * (0.4 + 0.6 * done)) },
      )
    : presetRanker(snapshot.interactions);
  const training = trainerOf?.(implicit.settings, engine);
  const byTask = training && (await fitTaskRankers(training, without, (done) => ranked(share + (1 - share) * done)));
  const similarity = await fitSimilarity(training && tasks.includes('next-click') ? training : null);
  return { implicit, explicit, ranking, byTask, similarity };
}
