/** All that a run decides on held-out rows and at cuts in time: its settings and its rankers. */
import { fitImplicit } from '../../als/implicit.js';
import type { Interactions, RankedItems, SparseMatrix } from '../../domain.js';
import { meanWithInterval } from '../../evaluation/interval.js';
import { periodsOf, withTimes } from '../../ranker/cuts.js';
import { divide, type Holdout, holdOut } from '../../ranker/holdout.js';
import {
  type LearnedTask,
  type Learning,
  learnTask,
  scoreNetworks,
  trialFolds,
  tryTask,
} from '../../ranker/learner.js';
import type { Mlp } from '../../ranker/network/mlp.js';
import { FEWEST_SCORED, gainOf, type TaskScore } from '../../ranker/task-scores.js';
import { general } from '../../ranker/tasks/general.js';
import type { Splits, Task, TaskName } from '../../ranker/tasks/task.js';
import { rankBestSellers } from '../../signals/best-sellers.js';
import { factors } from '../../signals/factors/signal.js';
import { signalsOf } from '../../signals/index.js';
import { logUntil, mergeLog, type ShopLog, VISIT_GAP, withoutOrders } from '../../signals/log.js';
import { interestMatrix, type Interests, withMinimumCounts } from '../../signals/matrices.js';
import { chooseExplicit, chooseImplicit, type FullSettings } from './choose-settings.js';
import { FirstStage, type StageInput } from './first-stage.js';
import { listServer } from './served-lists.js';
import type { Engine, FitReport, Run } from './types.js';

/** Finalists are compared on at least so many cases: fewer cannot tell them apart. */
const FEWEST_TRIAL_CASES = 400;
/** Each finalist costs a first stage, which over more entries than this would take minutes. */
const MOST_TRIAL_ENTRIES = 3_000_000;
/** A task is scored on so many cases. A fold has no index, so a huge catalogue has fewer: together they scan so many items. */
const MOST_SCORED = 3000;
const MOST_SCANNED = 300_000_000;

interface Decisions extends Pick<FitReport, 'ranker' | 'scores' | 'tasks'> {
  implicit: Awaited<ReturnType<typeof chooseImplicit>>;
  explicit: Awaited<ReturnType<typeof chooseExplicit>>;
  networks: Partial<Record<TaskName, Mlp>>;
}

const GENERAL_RANKERS = { learned: 'learned', prior: 'preset', baseline: 'none' } as const;

const silent = (): void => undefined;

function inputOf(run: Run, data: Interactions, log: ShopLog | null): StageInput {
  const { pool, ordered, text, settings, snapshot } = run;
  const orders = log?.orders ?? withoutOrders(snapshot.baskets);
  return {
    pool,
    data,
    interests: interestMatrix(data, settings.interest),
    log,
    orders,
    ordered,
    text,
    onProgress: silent,
  };
}

/** On the pool, unless an engine is given. */
function fitStage(run: Run, stage: FirstStage, chosen: FullSettings, engine?: Engine) {
  const settings = { ...chosen, seed: run.settings.seed };
  return stage.fit(JSON.stringify([Boolean(engine), Object.entries(chosen).sort()]), (all) => {
    const weights = withMinimumCounts(all, chosen);
    return engine ? engine.fitImplicit(weights, settings, silent) : fitImplicit(run.pool, weights, settings);
  });
}

interface HeldOutRows {
  holdout: Holdout;
  /** Of the rows that are not held out. */
  interests: Interests;
  /** Gives the splits for any settings of the factors. All else in their first stages is fitted once. */
  splitsFor: (chosen: FullSettings, engine?: Engine) => Splits;
}

export function holdOutRows(run: Run): HeldOutRows {
  const { snapshot, tasks, ordered } = run;
  const { interest, seed } = run.settings;
  const orderSpan = tasks.some(({ name }) => name === 'next-order') ? VISIT_GAP : 0;
  const holdout = holdOut(snapshot.interactions, interest, ordered, seed, orderSpan);
  const input = inputOf(run, holdout.train, null);
  const stage = new FirstStage(() => input, general.features);
  const log = snapshot.log && withTimes(snapshot.log, seed);
  const read = tasks.flatMap((task) => (task === general ? [] : task.features));
  const cuts = log
    ? periodsOf(log).map((period) => {
        const inputAtCut = (): StageInput => {
          const past = logUntil(log, period.cut);
          return inputOf(run, mergeLog(past), past);
        };
        return { period, stage: new FirstStage(inputAtCut, read) };
      })
    : [];
  const splitsFor: HeldOutRows['splitsFor'] = (chosen, engine) => {
    const periods = cuts.map(({ period, stage }) => ({
      ...period,
      signals: () => fitStage(run, stage, chosen, engine),
    }));
    return {
      ordered,
      holdout: { ...holdout, signals: () => fitStage(run, stage, chosen, engine) },
      cuts: log ? { log, seed, periods } : null,
    };
  };
  return { holdout, interests: input.interests, splitsFor };
}

/** `serveWith` gives the function that serves some best sellers in place of a task's lists. */
export function learningOf(run: Run): Learning & { serveWith: (bestSellers: RankedItems) => Learning['serve'] } {
  const { interest, seed, withoutFeatures: without } = run.settings;
  const serveWith = listServer(run);
  const mostScored = Math.min(MOST_SCORED, Math.ceil(MOST_SCANNED / run.snapshot.itemKeys.length));
  return { pool: run.pool, interest, seed, without, mostScored, serve: serveWith(), serveWith };
}

/** Scores settings by the tasks at the cuts that read the factors, and by the general ranker where those lack the cases. */
function servedScorer(run: Run, learning: Learning, { splitsFor }: HeldOutRows, favourite: FullSettings) {
  const foldsOf = (task: Task, chosen: FullSettings) => trialFolds(task.foldsOf(splitsFor(chosen)), learning.seed);
  const casesIn = (tasks: Task[]): number =>
    tasks.flatMap((task) => foldsOf(task, favourite)).reduce((sum, { validation }) => sum + validation.length, 0);
  const atCuts = run.tasks.filter((task) => task !== general && signalsOf(task.features).includes(factors));
  const judges = [atCuts, [general]].find((tasks) => casesIn(tasks) >= FEWEST_TRIAL_CASES);
  if (!judges) return null;
  return async (chosen: FullSettings): Promise<number[]> => {
    const scores: number[] = [];
    for (const task of judges) scores.push(...(await tryTask(learning, task, foldsOf(task, chosen))));
    return scores;
  };
}

function taskScoreOf({ name }: Task, { origin, served, baseline }: LearnedTask): TaskScore {
  return {
    task: name,
    ranker: origin === 'learned' ? 'learned' : 'preset',
    servesBaseline: origin === 'baseline',
    cases: served.scores.length,
    served: meanWithInterval(served.scores),
    baseline: meanWithInterval(baseline.scores),
    gain: gainOf(served.scores, baseline.scores),
    distinctItems: new Set(served.lists.flatMap((list) => [...list])).size,
  };
}

async function generalScoresOf(
  learning: ReturnType<typeof learningOf>,
  splits: Splits,
  { served, baseline }: LearnedTask,
): Promise<FitReport['scores']> {
  const serve = learning.serveWith(rankBestSellers(splits.holdout.train, null, learning.interest));
  const [popular] = await scoreNetworks({ ...learning, serve }, general, general.foldsOf(splits), [null]);
  return {
    users: served.scores.length,
    blend: meanWithInterval(served.scores),
    als: meanWithInterval(baseline.scores),
    popular: meanWithInterval(popular.scores),
    gain: gainOf(served.scores, popular.scores),
  };
}

/** Its copies of the data are let go before the final fits. */
export async function validate(run: Run, interests: Interests, ratings: SparseMatrix): Promise<Decisions> {
  const { pool, settings, tuned, begin, tasks } = run;
  const tuning = begin('tuning');
  const rows = holdOutRows(run);
  const learning = learningOf(run);
  const { training, validation } = divide(rows.holdout);
  const canBeJudged = validation.users.length >= FEWEST_SCORED;
  const implicit = await chooseImplicit(
    { settings, tuned, onProgress: (done) => tuning(0.7 * done) },
    interests,
    canBeJudged
      ? {
          trainingUsers: { pool, interest: settings.interest, holdout: training },
          interests: rows.interests,
          servedScorer: (favourite) =>
            interests.values.length > MOST_TRIAL_ENTRIES ? null : servedScorer(run, learning, rows, favourite),
        }
      : null,
  );
  const explicit = await chooseExplicit(
    { settings, tuned, onProgress: (done) => tuning(0.8 + 0.2 * done) },
    pool,
    ratings,
  );

  const ranked = begin('ranker');
  // Another engine takes longer to start than the pool takes to fit so small a shop.
  const splits = rows.splitsFor(implicit.settings, canBeJudged ? run.engine : undefined);
  const decisions: Decisions = { implicit, explicit, networks: {}, ranker: 'preset', scores: null, tasks: [] };
  for (const [done, task] of tasks.entries()) {
    ranked(done / tasks.length);
    const learned = await learnTask(learning, task, task.foldsOf(splits));
    const isScored = learned.served.scores.length >= FEWEST_SCORED;
    if (learned.network) decisions.networks[task.name] = learned.network;
    if (task === general) {
      decisions.ranker = GENERAL_RANKERS[learned.origin];
      if (isScored) decisions.scores = await generalScoresOf(learning, splits, learned);
    } else if (isScored) decisions.tasks.push(taskScoreOf(task, learned));
  }
  return decisions;
}
