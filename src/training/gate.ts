/** Decides whether a new model may replace the active one. */
import type { StoredModel, TrainingReport } from '../store/models/training-records.js';

/** Below this share of the active version's figure, a fall is sharp. */
const SHARP_FALL = 0.75;

/** Lists are hardly personal where so many top tens, from so large a catalogue, hold fewer different items. */
const IMPERSONAL = { cases: 100, items: 200, distinct: 25 };

const TEXT_ALONE = "There are no reviews or events, so the model has learned from the items' text alone.";

type Figures = Pick<TrainingReport, 'data' | 'scores' | 'tasks' | 'fittedItems'> & {
  settings?: Pick<TrainingReport['settings'], 'minUserCount' | 'minItemCount'>;
};

export interface Verdict {
  /** Null when the model passes. */
  rejection: string | null;
  warnings: string[];
}

const ndcg = (score: number): string => score.toFixed(4);
const count = (number: number): string => number.toLocaleString('en-US');

type TaskFigures = NonNullable<Figures['tasks']>[number];
type Score = TaskFigures['served'];

const fellSharply = (now: Score, then: Score): boolean => now.mean < SHARP_FALL * then.mean && now.high < then.low;

/** Why a model is worse than having none, or null. Where a task serves the shop's users, the cuts in time decide. */
function faultOf({ scores, tasks = [] }: Figures): string | null {
  const behind = tasks.filter(({ gain }) => gain.high < 0).map(({ task }) => task);
  if (2 * behind.length > tasks.length) return `The new model scores below a plain baseline for ${behind.join(', ')}.`;
  if (tasks.some(({ task }) => task.startsWith('next-'))) return null;
  return scores && scores.gain.high < 0
    ? `The new model scores NDCG@10 ${ndcg(scores.blend.mean)} on held-out rows, and best sellers score ${ndcg(scores.popular.mean)}.`
    : null;
}

function fitWarnings({ fittedItems, settings }: Figures): string[] {
  if (fittedItems !== 0 || !settings || Math.max(settings.minUserCount, settings.minItemCount) <= 1) return [];
  return [
    `The minimum counts (${count(settings.minUserCount)} per user, ${count(settings.minItemCount)} per item) left nothing ` +
      "to fit, so the model knows nothing of people's tastes. Lower them, and train again.",
  ];
}

function taskWarnings(figures: TaskFigures, items: number): string[] {
  const { task, cases, served, baseline, gain, distinctItems, servesBaseline } = figures;
  const warnings: string[] = [];
  if (servesBaseline)
    warnings.push(`For ${task}, a plain baseline scored higher than the ranker, and serves in its place.`);
  if (gain.high < 0)
    warnings.push(`For ${task}, NDCG@10 is ${ndcg(served.mean)}, and a plain baseline scores ${ndcg(baseline.mean)}.`);
  if (cases >= IMPERSONAL.cases && items >= IMPERSONAL.items && distinctItems < IMPERSONAL.distinct) {
    warnings.push(
      `For ${task}, lists are hardly personal: ${count(cases)} top tens hold ${distinctItems} different items.`,
    );
  }
  return warnings;
}

/**
 * The first model of a shop's interactions always passes, since the shop has nothing better; so does one with too little
 * data for `scores`.
 */
export function judge(
  figures: Figures,
  active: (Pick<StoredModel, 'version'> & { report: Figures }) | undefined,
): Verdict {
  const { data, scores, tasks = [] } = figures;
  if (data.interactions === 0) return { rejection: null, warnings: [TEXT_ALONE] };
  const warnings = [...fitWarnings(figures), ...tasks.flatMap((task) => taskWarnings(task, data.items))];
  if (!active || active.report.data.interactions === 0) return { rejection: null, warnings };
  const before = active.report;

  if (data.interactions < SHARP_FALL * before.data.interactions) {
    warnings.push(
      `The data fell from ${count(before.data.interactions)} interactions in version ${active.version} to ` +
        `${count(data.interactions)}.`,
    );
  }
  if (scores && before.scores) {
    const [now, then] = [scores.blend, before.scores.blend];
    if (fellSharply(now, then)) {
      warnings.push(`NDCG@10 fell from ${ndcg(then.mean)} in version ${active.version} to ${ndcg(now.mean)}.`);
    }
  }
  for (const { task, served: now } of tasks) {
    const then = before.tasks?.find((each) => each.task === task)?.served;
    if (then && fellSharply(now, then))
      warnings.push(
        `For ${task}, NDCG@10 fell from ${ndcg(then.mean)} in version ${active.version} to ${ndcg(now.mean)}.`,
      );
  }

  const fault = faultOf(figures);
  const rejection =
    fault && `${fault} Version ${active.version} stays active; an admin can still activate the new one.`;
  return { rejection, warnings };
}
