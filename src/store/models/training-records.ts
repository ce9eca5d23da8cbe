/** What is kept about trainings and models. The schemas check stored JSON, and describe it in the API. */
import { z } from 'zod';

const estimate = z.object({ mean: z.number(), low: z.number(), high: z.number() }).describe('With its 95% interval');

const implicitSettings = z.object({
  rank: z.int(),
  regularization: z.number(),
  alpha: z.number(),
  iterations: z.int(),
});
const explicitSettings = z.object({
  rank: z.int(),
  regularization: z.number(),
  biasRegularization: z.number(),
  iterations: z.int(),
});
const minimumCounts = z.object({ minUserCount: z.int(), minItemCount: z.int() });
const searched = z.object({ interactions: z.number(), applied: z.boolean().optional() });

export const tunedSchema = z.object({
  implicit: searched.extend({ settings: implicitSettings.extend(minimumCounts.partial().shape) }).optional(),
  explicit: searched.extend({ settings: explicitSettings }).optional(),
});

const reportSchema = z.object({
  engine: z.enum(['local', 'spark']),
  seed: z.int(),
  data: z
    .object({ users: z.int(), items: z.int(), interactions: z.int() })
    .describe('The size of the snapshot. An interaction is all that one user did with one item'),
  fittedItems: z.int().optional().describe('How many items the factorisation knows'),
  settings: implicitSettings.extend({ ...minimumCounts.shape, explicit: explicitSettings.nullable() }),
  ranker: z.enum(['learned', 'preset', 'none']),
  scores: z
    .object({ users: z.int(), blend: estimate, als: estimate, popular: estimate, gain: estimate })
    .nullable()
    .describe('NDCG@10 on held-out rows; `gain` is `blend` less `popular`. Null with too little data to judge'),
  tasks: z
    .array(
      z.object({
        task: z.string().describe('`next-order`, `next-new`, `cart`, `bought-together`, `next-click` or `similar`'),
        ranker: z.enum(['learned', 'preset']),
        servesBaseline: z
          .boolean()
          .optional()
          .describe('The baseline scored higher than the ranker, and serves in its place'),
        cases: z.int(),
        served: estimate,
        baseline: estimate,
        gain: estimate,
        distinctItems: z.int().describe("In all the cases' top tens"),
      }),
    )
    .optional()
    .describe('NDCG@10 after a cut in time, beside a plain baseline, for each task that has enough cases'),
  trials: z
    .array(
      z.discriminatedUnion('objective', [
        z.object({ objective: z.literal('implicit'), settings: implicitSettings, ndcg: z.number() }),
        z.object({ objective: z.literal('explicit'), settings: explicitSettings, rmse: z.number() }),
      ]),
    )
    .describe('The settings that self-tuning tried. Empty when the run reused an earlier search'),
  finalists: z
    .array(z.object({ settings: implicitSettings, ndcg: z.number(), chosen: z.boolean() }))
    .optional()
    .describe('The best of `trials` and its challengers, by NDCG@10 of the lists that they would serve'),
});

export const trainingSchema = z.object({
  id: z.int(),
  status: z.enum(['running', 'succeeded', 'failed', 'cancelled', 'rejected']),
  trigger: z.enum(['command', 'api', 'schedule']),
  startedAt: z.iso.datetime(),
  finishedAt: z.iso.datetime().nullable(),
  phase: z.string().nullable().describe('The phase in hand, or the one in which the run stopped'),
  progress: z.number().describe('Of the whole run, from 0 to 1'),
  seconds: z.record(z.string(), z.number()).describe('By phase. `als` is the final implicit fit'),
  code: z.string().nullable().describe('A stable name for `reason`, such as `no_data` or `out_of_memory`'),
  reason: z.string().nullable().describe('Why the run did not succeed'),
  warnings: z.array(z.string()),
  version: z.int().nullable().describe('The model that the run made'),
  report: reportSchema.nullable(),
});

export const modelSchema = z.object({
  version: z.int(),
  trainingId: z.int(),
  createdAt: z.iso.datetime(),
  active: z.boolean(),
  rejected: z.boolean().describe('It scored below a plain baseline, and has not been activated since'),
  bytes: z.int(),
  report: reportSchema,
});

export type StoredTuned = z.infer<typeof tunedSchema>;
export type TrainingReport = z.infer<typeof reportSchema>;
export type Training = z.infer<typeof trainingSchema>;
export type StoredModel = z.infer<typeof modelSchema>;
export type TrainingProgress = Pick<Training, 'phase' | 'seconds'> & { fraction: number };
