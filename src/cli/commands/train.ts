import { Command, InvalidArgumentError, Option } from 'commander';
import type { z } from 'zod';
import { ShopError } from '../../domain.js';
import type { Training } from '../../store/models/training-records.js';
import { trainingFields, type TrainingOverrides, withOverrides } from '../../training/settings.js';
import { formatCount, printNote, printResult } from '../output.js';
import { startProgress } from '../progress.js';
import { readTrainingSettings, starWeightsText } from '../../training/variables.js';
import { withDatabase } from '../with-database.js';

export function trainCommand(): Command {
  const command = new Command('train').description('train a new model, and make it the active one');
  const { starWeights, index, engine, retune, ...numbers } = trainingFields;
  for (const [name, rule] of Object.entries(numbers)) {
    const flag = name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
    command.option(`--${flag} <n>`, meaning(rule), (text) => checked(rule, text.trim() === '' ? NaN : Number(text)));
  }
  return command
    .option('--star-weights <a,b,c,d,e>', meaning(starWeights), (text) => checked(starWeightsText, text))
    .addOption(new Option('--index <kind>', meaning(index)).choices(index.options))
    .addOption(new Option('--engine <name>', meaning(engine)).choices(engine.options))
    .option('--retune', meaning(retune))
    .option('--json', 'print the record of the run as JSON')
    .action(train);
}

function meaning({ description = '' }: z.ZodType): string {
  return description.replace(/^[A-Z](?![A-Z])/, (letter) => letter.toLowerCase());
}

function checked<T>(rule: z.ZodType<T>, value: unknown): T {
  const result = rule.safeParse(value);
  if (!result.success) throw new InvalidArgumentError(`${result.error.issues[0].message}.`);
  return result.data;
}

async function train({ json, ...overrides }: TrainingOverrides & { json?: boolean }): Promise<void> {
  const settings = withOverrides(readTrainingSettings(), overrides);
  const { startTraining } = await import('../../training/trainer.js');
  const progress = startProgress();
  const training = await withDatabase(async (db, signal) => {
    const { finished } = await startTraining(db, {
      settings,
      trigger: 'command',
      signal,
      onProgress: (state) => progress.update('Training', state.fraction, `(${state.phase})`),
    });
    return finished;
  }).finally(() => progress.stop());

  for (const warning of training.warnings) printNote(`warning: ${warning}`);
  if (json || training.version !== null) printResult(training, { json }, describe);
  if (training.status !== 'succeeded') {
    throw new ShopError(
      training.code ?? training.status,
      `Training ${training.id} ${training.status}. ${training.reason}`,
    );
  }
}

function describe({ status, version, seconds, report }: Training): string {
  const total = Object.values(seconds).reduce((sum, part) => sum + part, 0);
  const phases = Object.entries(seconds).map(([phase, part]) => `${phase} ${part.toFixed(1)}`);
  const lines = [`Version ${version} is ${status === 'succeeded' ? 'active' : 'stored, and not active'}.`];
  if (report) {
    const { data, settings, scores, tasks = [] } = report;
    lines.push(
      `Data      ${formatCount(data.interactions)} interactions, ${formatCount(data.users)} users, ` +
        `${formatCount(data.items)} items`,
      `Settings  rank ${settings.rank}, regularization ${settings.regularization}, alpha ${settings.alpha}, ` +
        `${settings.iterations} iterations`,
      scores
        ? `NDCG@10   ${scores.blend.mean.toFixed(4)} (ALS alone ${scores.als.mean.toFixed(4)}, best sellers ` +
            `${scores.popular.mean.toFixed(4)}) on held-out rows of ${formatCount(scores.users)} users`
        : 'NDCG@10   too little data to judge',
      ...tasks.map(
        ({ task, served, baseline, cases }) =>
          `          ${served.mean.toFixed(4)} for ${task} (plain baseline ${baseline.mean.toFixed(4)}) on ${formatCount(cases)} cases after cuts in time`,
      ),
    );
  }
  return [...lines, `Seconds   ${total.toFixed(1)} (${phases.join(', ')})`].join('\n');
}
