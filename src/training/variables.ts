/** The environment variables that give a training its settings. */
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { z } from 'zod';
import { DEFAULT_TRAINING, trainingFields, type TrainingSettings, withOverrides } from './settings.js';
import { defineSettings, type Setting } from '../settings/define.js';
import { databaseSettings } from '../settings/database.js';

const number = (rule: z.ZodNumber) => z.coerce.number().pipe(rule);

/** `0, 0.25, 0.75, 1, 1`. */
export const starWeightsText = z
  .string()
  .transform((text) => text.split(',').map((part) => (part.trim() === '' ? NaN : Number(part))))
  .pipe(trainingFields.starWeights);

/** A setting that a flag or the admin route can also give, and whose meaning is stated there. */
function overridable<Schema extends z.ZodType>(
  name: string,
  field: keyof typeof trainingFields,
  schema: Schema,
  unset: string | number,
): Setting<z.ZodOptional<Schema>> {
  return { name, schema: schema.optional(), unset: String(unset), meaning: `${trainingFields[field].description}.` };
}

type NumericField = {
  [Field in keyof typeof trainingFields]: (typeof trainingFields)[Field] extends z.ZodNumber ? Field : never;
}[keyof typeof trainingFields];

const numeric = (name: string, field: NumericField, unset: string | number) =>
  overridable(name, field, number(trainingFields[field]), unset);

const HUB_NAME = /^\w[\w.-]*\/\w[\w.-]*$/;
/** The original has no quantised ONNX file of the name that the runtime reads; this conversion of it has. */
const MINILM = { names: /^(sentence-transformers\/)?all-MiniLM-L6-v2$/i, onnx: 'Xenova/all-MiniLM-L6-v2' };

/** A name on Hugging Face, or else a folder's absolute path. A folder that exists goes first. */
function modelOf(text: string): string {
  if (existsSync(text)) return resolve(text);
  if (MINILM.names.test(text)) return MINILM.onnx;
  return HUB_NAME.test(text) ? text : resolve(text);
}

const { interest, seed, index, engine, keepModels, nice } = DEFAULT_TRAINING;

export const trainingSettings = defineSettings('Training', {
  rank: numeric('ALSOBOUGHT_RANK', 'rank', 'self-tuned'),
  regularization: numeric('ALSOBOUGHT_REGULARIZATION', 'regularization', 'self-tuned'),
  alpha: numeric('ALSOBOUGHT_ALPHA', 'alpha', 'self-tuned'),
  iterations: numeric('ALSOBOUGHT_ITERATIONS', 'iterations', 'self-tuned'),
  minUserCount: numeric('ALSOBOUGHT_MIN_USER_COUNT', 'minUserCount', 1),
  minItemCount: numeric('ALSOBOUGHT_MIN_ITEM_COUNT', 'minItemCount', 1),
  viewWeight: numeric('ALSOBOUGHT_VIEW_WEIGHT', 'viewWeight', interest.view),
  cartWeight: numeric('ALSOBOUGHT_CART_WEIGHT', 'cartWeight', interest.cart),
  purchaseWeight: numeric('ALSOBOUGHT_PURCHASE_WEIGHT', 'purchaseWeight', interest.purchase),
  starWeights: overridable('ALSOBOUGHT_STAR_WEIGHTS', 'starWeights', starWeightsText, interest.stars.join(',')),
  verifiedWeight: numeric('ALSOBOUGHT_VERIFIED_WEIGHT', 'verifiedWeight', interest.verified),
  seed: numeric('ALSOBOUGHT_SEED', 'seed', seed),
  threads: numeric('ALSOBOUGHT_THREADS', 'threads', 'one for each core, and at most one for each 256 MB of memory'),
  index: overridable('ALSOBOUGHT_INDEX', 'index', trainingFields.index, index),
  engine: overridable('ALSOBOUGHT_ENGINE', 'engine', trainingFields.engine, engine),
  embeddingModel: {
    name: 'ALSOBOUGHT_EMBEDDINGS',
    schema: z.string().transform(modelOf).optional(),
    unset: 'words alone',
    meaning: 'A sentence model that helps to infer categories: `all-MiniLM-L6-v2`, or a folder.',
  },
  keepModels: {
    name: 'ALSOBOUGHT_KEEP_MODELS',
    schema: number(z.int().min(1).max(1000)),
    default: String(keepModels),
    meaning: 'How many versions stay for rollback, the newest included.',
  },
  nice: {
    name: 'ALSOBOUGHT_TRAINING_NICE',
    schema: number(z.int().min(0).max(19)),
    default: String(nice),
    meaning: "How far below the server's a training's priority is, from 0 to 19.",
  },
  memoryLimitMb: {
    name: 'ALSOBOUGHT_TRAINING_MEMORY_MB',
    schema: number(z.int().min(1)).optional(),
    unset: 'no limit',
    meaning: 'A run fails as soon as its process holds more memory than this.',
  },
});

/** Splits at spaces, except inside quotes. No shell sees the result. */
function splitArguments(text = ''): string[] {
  const words = text.match(/(?:[^\s"']|"[^"]*"|'[^']*')+/g) ?? [];
  return words.map((word) => word.replace(/"([^"]*)"|'([^']*)'/g, '$1$2'));
}

export const sparkSettings = defineSettings('Spark', {
  submit: {
    name: 'ALSOBOUGHT_SPARK_SUBMIT',
    schema: z.string().optional(),
    unset: 'the one in `SPARK_HOME`, or else on `PATH`',
    meaning: 'The `spark-submit` program.',
  },
  master: {
    name: 'ALSOBOUGHT_SPARK_MASTER',
    schema: z.string().optional(),
    unset: "Spark's own default",
    meaning: 'The master, such as `spark://host:7077` or `yarn`.',
  },
  args: {
    name: 'ALSOBOUGHT_SPARK_ARGS',
    secret: true,
    schema: z.string().optional().transform(splitArguments),
    unset: 'none',
    meaning: 'More arguments for `spark-submit`, such as `--executor-memory 8g`.',
  },
  blocks: {
    name: 'ALSOBOUGHT_SPARK_BLOCKS',
    schema: number(z.int().min(1).max(10_000)).optional(),
    unset: 'one for every million interactions, at least 2',
    meaning: 'The number of user blocks, of item blocks and of JDBC partitions.',
  },
  checkpointDir: {
    name: 'ALSOBOUGHT_SPARK_CHECKPOINT_DIR',
    schema: z.string().optional(),
    unset: 'a temporary folder, if the master is on this machine',
    meaning: 'A folder that the driver and every executor share, such as `hdfs:///tmp/alsobought`.',
  },
  jdbcJar: {
    name: 'ALSOBOUGHT_SPARK_JDBC_JAR',
    schema: z.string().optional(),
    unset: 'Spark fetches it by `--packages`',
    meaning: "The file of Postgres's JDBC driver.",
  },
  jdbcUrl: {
    name: 'ALSOBOUGHT_SPARK_JDBC_URL',
    schema: z
      .string()
      .regex(/^jdbc:postgresql:/, 'expected jdbc:postgresql://HOST:PORT/DATABASE')
      .refine((url) => !/password=/i.test(url), 'leave the password out, since Spark would log it')
      .optional(),
    unset: 'made from `DATABASE_URL`',
    meaning: 'The database as the executors reach it. The user and password are those of `DATABASE_URL`.',
  },
  log: {
    name: 'ALSOBOUGHT_SPARK_LOG',
    schema: z.string().optional(),
    unset: 'none',
    meaning: "A file to which the driver's output is appended.",
  },
});

export function readTrainingSettings(env: NodeJS.ProcessEnv = process.env): TrainingSettings {
  const { keepModels, nice, memoryLimitMb, embeddingModel: model, ...overrides } = trainingSettings.read(env);
  const spark = sparkSettings.read(env);
  const submit =
    spark.submit ?? (env.SPARK_HOME ? `${env.SPARK_HOME}/bin/spark-submit` : DEFAULT_TRAINING.spark.submit);
  const embeddings = model ? { model, cacheDir: resolve(databaseSettings.read(env).dataDir, 'embeddings') } : undefined;
  const base = { ...DEFAULT_TRAINING, keepModels, nice, memoryLimitMb, embeddings, spark: { ...spark, submit } };
  return withOverrides(base, overrides);
}
