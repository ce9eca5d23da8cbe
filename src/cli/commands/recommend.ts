import { Command, Option } from 'commander';
import { STRATEGIES, type Strategy } from '../../lists/list.js';
import { integerBetween } from '../arguments.js';
import { chooseIds } from '../batch/asked.js';
import { addListFlags, type ListFlags, listOptionsOf, repeatable } from '../batch/flags.js';
import { listSettings } from '../../settings/lists.js';

interface RecommendFlags extends ListFlags {
  user?: string[];
  users?: string;
  all?: boolean;
  strategy: Strategy;
  topCategories?: number;
  repeat?: boolean;
}

export function recommendCommand(): Command {
  const command = new Command('recommend')
    .description("write users' lists, as CSV with the columns user_id,rank,item_id,score")
    .option('--user <id>', 'for this user (repeatable)', repeatable)
    .option('--users <file>', 'for the users in this file: an id a line, or a user_id column; - is standard input')
    .option('--all', 'for every user')
    .addOption(new Option('--strategy <name>', 'how to rank').choices(STRATEGIES).default('blend'))
    .option('--top-categories <n>', 'how many favourite categories hybrid keeps to', integerBetween(1, 3))
    .option('--repeat', 'let bought items come back')
    .option('--no-repeat', 'keep bought items out, whatever ALSOBOUGHT_REPEAT_PURCHASES says');
  return addListFlags(command).action(async (flags: RecommendFlags) => {
    const source = chooseIds('user', flags.user, flags.users, flags.all);
    const { repeatPurchases, newItemShare } = listSettings.read();
    const { strategy, topCategories, repeat = repeatPurchases } = flags;
    const { writeBatch } = await import('../batch/write-batch.js');
    await writeBatch(
      { kind: 'recommend', ...listOptionsOf(flags), strategy, topCategories, repeat, newItemShare },
      source,
      flags,
    );
  });
}
