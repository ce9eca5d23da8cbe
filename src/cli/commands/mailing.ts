import { Command } from 'commander';
import { integerBetween } from '../arguments.js';
import { formatCount, printable, printNote, printResult } from '../output.js';
import { withDatabase } from '../with-database.js';

interface MailingFlags {
  placement: string;
  limit?: number;
  after?: string[];
  out?: string;
  threads?: number;
  json?: boolean;
}

async function mail(file: string, { placement, limit, after = [], ...flags }: MailingFlags): Promise<void> {
  const { writeRows } = await import('../../ingest/output/csv-output.js');
  const { Scratch } = await import('../../ingest/read/scratch.js');
  const { openMailingFiles, startMailing } = await import('../../service/mailing.js');
  const { shopSettings } = await import('../../settings/shop.js');
  const { readStoredSettings } = await import('../../store/settings.js');
  const { openCommandBatch } = await import('../batch/write-batch.js');
  const { startProgress } = await import('../progress.js');
  const out = flags.out === '-' ? undefined : flags.out;

  const counts = await withDatabase(async (db, signal) => {
    const [scratch, progress] = [new Scratch(signal), startProgress()];
    try {
      const files = await openMailingFiles(file, after, scratch);
      const { shopUrl } = shopSettings.read(process.env, await readStoredSettings(db));
      const batch = await openCommandBatch(db, { kind: 'mailing', placement, limit, shopUrl }, flags.threads);
      const { columns, rows, counts } = startMailing(files, batch, limit);
      async function* reported(): typeof rows {
        for await (const some of rows) {
          yield some;
          const done = `(${formatCount(counts.recipients)} recipients)`;
          if (out !== undefined) progress.update('Writing', counts.recipients / files.recipients.count, done);
        }
      }
      await writeRows(out, columns, reported(), { signal });
      return counts;
    } finally {
      progress.stop();
      await scratch.remove();
    }
  });

  if (counts.empty > 0) printNote(`warning: ${formatCount(counts.empty)} recipients got no item.`);
  if (out === undefined) return;
  const [all, known] = [counts.recipients, counts.known].map(formatCount);
  printResult(
    { file: out, ...counts },
    flags,
    () => `Wrote ${all} recipients to ${printable(out)}. The shop knows ${known} of them.`,
  );
}

export function mailingCommand(): Command {
  return new Command('mailing')
    .description("give a newsletter's file of recipients back, with each person's products as columns")
    .argument('<recipients>', 'a file with a column email or user_id; - is standard input')
    .requiredOption('--placement <name>', 'the row that each person gets')
    .option('--limit <n>', "items for each person (default: the placement's)", integerBetween(1, 100))
    .option('--after <file...>', 'earlier mailings: what a person got in them is left out')
    .option('--out <file>', 'write to this file: .csv or .jsonl, and .gz to compress (default: standard output)')
    .option('--threads <n>', 'worker threads (default: one for each core)', integerBetween(1, 256))
    .option('--json', 'with --out, print the summary as JSON')
    .action(mail);
}
