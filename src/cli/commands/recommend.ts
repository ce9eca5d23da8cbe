import { Command } from 'commander';
import { chooseIds } from '../batch/asked.js';
import { addListFlags, type ListFlags, listBatchOf, repeatable } from '../batch/flags.js';
import { integerBetween } from '../arguments.js';
import { printResult } from '../output.js';
import { withDatabase } from '../with-database.js';

interface RecommendFlags extends ListFlags {
  user?: string[];
  users?: string;
  all?: boolean;
}

export function recommendCommand(): Command {
  const command = new Command('recommend')
    .description("write users' lists, as CSV with the columns user_id,rank,item_id,score")
    .option('--user <id>', 'for this user (repeatable)', repeatable)
    .option('--users <file>', 'for the users in this file: an id a line, or a user_id column; - is standard input')
    .option('--all', 'for every user');
  return addListFlags(command, 'for-you').action(async ({ user, users, all, ...flags }: RecommendFlags) => {
    const source = chooseIds('user', user, users, all);
    const { writeBatch } = await import('../batch/write-batch.js');
    await writeBatch(listBatchOf('recommend', flags), source, flags);
  });
}

export function profileCommand(): Command {
  return new Command('profile')
    .description("print the time that each step of a list takes, on this shop's own data; nothing is stored")
    .option('--placement <name>', "time this placement's row (default: a user's list)")
    .option('--lists <n>', 'how many lists to time', integerBetween(1, 100_000), 1000)
    .option('--json', 'print the result as JSON')
    .action(async (flags: { placement?: string; lists: number; json?: boolean }) => {
      const { describeProfile, profileLists } = await import('../batch/profile.js');
      printResult(await withDatabase((db, signal) => profileLists(db, flags, signal)), flags, describeProfile);
    });
}
