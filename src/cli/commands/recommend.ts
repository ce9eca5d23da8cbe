import { Command } from 'commander';
import { chooseIds } from '../batch/asked.js';
import { addListFlags, type ListFlags, listBatchOf, repeatable } from '../batch/flags.js';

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
