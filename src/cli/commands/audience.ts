import { Command } from 'commander';
import { ShopError } from '../../domain.js';
import { integerBetween } from '../arguments.js';
import { formatCount, printable, printResult } from '../output.js';
import { withDatabase } from '../with-database.js';

interface AudienceFlags {
  item: string;
  limit?: number;
  out?: string;
  json?: boolean;
}

async function writeAudience({ item: itemId, limit, out, json }: AudienceFlags): Promise<void> {
  const { writeRows } = await import('../../ingest/output/csv-output.js');
  const { audienceWeights } = await import('../../lists/audience.js');
  const { DEFAULT_AUDIENCE, readAudience } = await import('../../store/merchandising/audience.js');
  const { openCommandBatch } = await import('../batch/write-batch.js');
  const users = await withDatabase(async (db) => {
    const shop = (await openCommandBatch(db, { kind: 'similar', options: {} })).open();
    const item = shop.recommender.catalogue.keyOf(itemId);
    if (item === undefined)
      throw new ShopError('item_not_found', `The catalogue has no item ${JSON.stringify(itemId)}.`);
    return readAudience(db, item, audienceWeights(shop, item, shop.time), limit ?? DEFAULT_AUDIENCE);
  });
  const file = out === '-' ? undefined : out;
  if (json && file === undefined) return printResult({ users }, { json }, String);
  await writeRows(file, ['user_id', 'score'], [users.map(({ userId, score }) => [userId, score])]);
  if (file === undefined) return;
  printResult(
    { file, users: users.length },
    { json },
    () => `Wrote ${formatCount(users.length)} users to ${printable(file)}.`,
  );
}

export function audienceCommand(): Command {
  return new Command('audience')
    .description('write who is likeliest to buy an item and has not, as CSV with the columns user_id,score')
    .requiredOption('--item <id>', 'the item')
    .option('--limit <n>', 'how many users (default: 100)', integerBetween(1, 10_000_000))
    .option('--out <file>', 'write to this file: .csv or .jsonl, and .gz to compress (default: standard output)')
    .option('--json', 'print the users as JSON; with --out, a summary')
    .action(writeAudience);
}
