import { Command } from 'commander';
import { chooseIds } from '../batch/asked.js';
import { addListFlags, type ListFlags, listBatchOf, repeatable } from '../batch/flags.js';

interface SimilarFlags extends ListFlags {
  item?: string[];
  items?: string;
  all?: boolean;
}

export function similarCommand(): Command {
  const command = new Command('similar')
    .description('write similar items, as CSV with the columns item_id,rank,similar_item_id,score')
    .option('--item <id>', 'for this item (repeatable)', repeatable)
    .option('--items <file>', 'for the items in this file: an id a line, or an item_id column; - is standard input')
    .option('--all', 'for every item');
  return addListFlags(command, 'similar').action(async ({ item, items, all, ...flags }: SimilarFlags) => {
    const source = chooseIds('item', item, items, all);
    const { writeBatch } = await import('../batch/write-batch.js');
    await writeBatch(listBatchOf('similar', flags), source, flags);
  });
}
