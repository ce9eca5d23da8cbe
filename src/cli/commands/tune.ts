import { Command, Option } from 'commander';
import { ShopError } from '../../domain.js';
import { DEFAULT_PLAN } from '../../evaluation/plan.js';
import { type TrainingSettings, withOverrides } from '../../training/settings.js';
import {
  type Axes,
  cellsOf,
  EXPLICIT_AXES,
  type ExplicitCell,
  IMPLICIT_AXES,
  type ImplicitCell,
} from '../../training/tune/grid.js';
import { numberBetween } from '../arguments.js';
import { addPlanFlags, askedPlan, fieldParser, flagOf, listOf, type PlanFlags } from '../evaluation/flags.js';
import { describeGrid } from '../evaluation/text.js';
import { printNote, printResult } from '../output.js';
import { readTrainingSettings } from '../../training/variables.js';
import { withDatabase } from '../with-database.js';

interface TuneFlags extends PlanFlags, Partial<Axes<ImplicitCell & ExplicitCell>> {
  objective: 'implicit' | 'explicit';
  apply?: boolean;
}

const AXES = [
  'rank',
  'regularization',
  'alpha',
  'biasRegularization',
  'iterations',
  'minUserCount',
  'minItemCount',
] as const;

function defaultsOf(name: string): string {
  const [implicit, explicit] = [IMPLICIT_AXES, EXPLICIT_AXES].map((axes) =>
    new Map(Object.entries(axes)).get(name)?.join(),
  );
  if (!implicit || !explicit) return `${implicit ?? explicit}; ${implicit ? 'implicit' : 'explicit'} only`;
  return implicit === explicit ? implicit : `${implicit}; explicit: ${explicit}`;
}

export function tuneCommand(): Command {
  const objective = new Option(
    '--objective <name>',
    'implicit orders lists, by NDCG@10; explicit predicts stars, by RMSE',
  );
  const command = new Command('tune')
    .description('score a grid of settings on validation rows')
    .addOption(objective.choices(['implicit', 'explicit']).default('implicit'));
  for (const name of AXES) {
    const parser = fieldParser(name === 'biasRegularization' ? 'regularization' : name);
    command.option(`${flagOf(name)} <list>`, `values to try (default: ${defaultsOf(name)})`, listOf(parser));
  }
  command.option('--apply', 'save the winner for later trainings');
  command.option(
    '--validation-share <share>',
    `the share of rows for validation (default: ${DEFAULT_PLAN.validationShare})`,
    numberBetween(0.001, 0.9),
  );
  return addPlanFlags(command).action(run);
}

async function run(flags: TuneFlags): Promise<void> {
  const { objective, seed, threads, apply: applied = false } = flags;
  const foreign = objective === 'implicit' ? 'biasRegularization' : 'alpha';
  if (flags[foreign]) throw new ShopError('usage', `${flagOf(foreign)} does not apply to the ${objective} objective.`);
  const asked = askedPlan(flags);
  const settings = withOverrides(readTrainingSettings(), { seed, threads });
  const { tuneExplicit, tuneImplicit } = await import('../../training/tune/tune.js');
  const grid =
    objective === 'implicit'
      ? { implicit: cellsOf(IMPLICIT_AXES, flags) }
      : { explicit: cellsOf(EXPLICIT_AXES, flags) };

  const { withShopInMemory } = await import('../evaluation/session.js');
  const { winner, ...found } = await withShopInMemory(asked, settings, async ({ pool, snapshot, plan, progress }) => {
    const onProgress = (fits: number, of: number) => progress.update('Tuning', fits / of, `(fit ${fits + 1} of ${of})`);
    const search = { pool, data: snapshot.interactions, plan, interest: settings.interest, onProgress };
    return {
      plan,
      ...(await (grid.implicit ? tuneImplicit(search, grid.implicit) : tuneExplicit(search, grid.explicit))),
    };
  });

  const { saveGrid } = await import('../../store/models/tuning-grids.js');
  const { saveTuned } = await import('../../store/models/tuning.js');
  const result = { objective, applied, ...found };
  await withDatabase(async (db) => {
    if (applied) await saveTuned(db, winner);
    await saveGrid(db, result);
  });
  if (applied) warnOfOverrides(objective, found.trials[0].settings, settings);
  printResult(result, flags, describeGrid);
}

/** Names the parts of the winner that a training will not take from what was saved. */
function warnOfOverrides(objective: string, best: ImplicitCell | ExplicitCell, settings: TrainingSettings): void {
  const set = new Map<string, unknown>(Object.entries(settings));
  for (const [name, value] of Object.entries(best)) {
    const variable = `ALSOBOUGHT_${flagOf(name).slice(2).replaceAll('-', '_').toUpperCase()}`;
    if (objective === 'implicit' && (set.get(name) ?? value) !== value) {
      printNote(`warning: ${variable} is set, and wins over the saved ${value}.`);
    } else if (objective === 'explicit' && name.startsWith('min') && (set.get(name) ?? 1) !== value) {
      printNote(
        `warning: both objectives share the minimum counts, so none was saved. Set ${variable}=${value} to use it.`,
      );
    }
  }
}
