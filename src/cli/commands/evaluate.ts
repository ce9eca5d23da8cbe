import { Command, InvalidArgumentError, Option } from 'commander';
import { ShopError } from '../../domain.js';
import { MAX_K } from '../../evaluation/metrics.js';
import { STRATEGIES, type Strategy } from '../../lists/options.js';
import { type TrainingOverrides, withOverrides } from '../../training/settings.js';
import { integerBetween } from '../arguments.js';
import { addPlanFlags, askedPlan, fieldParser, flagOf, listOf, type PlanFlags } from '../evaluation/flags.js';
import { describeEvaluation } from '../evaluation/text.js';
import { printResult } from '../output.js';
import { readTrainingSettings } from '../../training/variables.js';

interface EvaluateFlags extends PlanFlags, TrainingOverrides {
  test?: string;
  k?: number[];
  strategy?: Strategy[];
  hnsw: boolean;
}

/** Each k keeps five numbers for every user and strategy. */
const MOST_KS = 20;

export function evaluateCommand(): Command {
  const test = new Option(
    '--test <file>',
    "train on all of the shop's rows, and score on these: user_id, item_id and optionally rating",
  );
  const command = new Command('evaluate')
    .description('train without some rows, and score lists and predicted ratings on them; the active model stays')
    .addOption(test.conflicts(['split', 'testShare', 'cut', 'folds', 'relevantEvent']))
    .option('-k, --k <list>', `list lengths, up to ${MAX_K} (default: 10)`, listOf(integerBetween(1, MAX_K)))
    .option(
      '--strategy <list>',
      `what to score beside the baselines (default: ${STRATEGIES.join()})`,
      listOf(parseStrategy),
    )
    .option('--no-hnsw', 'do not compare HNSW with exact search');
  for (const name of ['rank', 'regularization', 'alpha', 'iterations', 'minUserCount', 'minItemCount'] as const) {
    command.option(`${flagOf(name)} <n>`, 'as for train', fieldParser(name));
  }
  return addPlanFlags(command).action(run);
}

function parseStrategy(text: string): Strategy {
  const strategy = STRATEGIES.find((name) => name === text);
  if (!strategy) throw new InvalidArgumentError(`Expected some of ${STRATEGIES.join(', ')}.`);
  return strategy;
}

async function run(flags: EvaluateFlags): Promise<void> {
  const { k: ks = [10], strategy: strategies = [...STRATEGIES], hnsw: compareIndex } = flags;
  if (ks.length > MOST_KS) throw new ShopError('usage', `--k takes ${MOST_KS} values at most.`);
  const asked = {
    ...askedPlan(flags),
    ...(flags.test !== undefined && { split: 'file' as const, testFile: flags.test }),
  };
  if (asked.split === 'k-fold' && asked.testShare !== undefined) {
    throw new ShopError('usage', '--test-share does not apply to the k-fold split: every row is tested once.');
  }
  const settings = withOverrides(readTrainingSettings(), flags);
  const { withShopInMemory } = await import('../evaluation/session.js');
  const { evaluate } = await import('../../training/evaluate/evaluate.js');
  const evaluation = await withShopInMemory(
    asked,
    settings,
    ({ pool, snapshot, tuned, lists, plan, given, progress }) =>
      evaluate(pool, snapshot, {
        plan,
        given,
        settings,
        tuned,
        strategies,
        ks: ks.toSorted((a, b) => a - b),
        compareIndex,
        lists,
        onProgress: (label, fraction) => progress.update('Evaluating', fraction, `(${label})`),
      }),
  );
  printResult(evaluation, flags, describeEvaluation);
}
