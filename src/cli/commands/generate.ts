import { existsSync } from 'node:fs';
import { Command, Option } from 'commander';
import { ShopError } from '../../domain.js';
import { MAX_SIZE, PRESETS, scaled, type ShopSize } from '../../synthetic/size.js';
import { integerBetween, numberBetween, parseDay } from '../arguments.js';
import { formatCount, formatTable, printResult } from '../output.js';
import { startProgress } from '../progress.js';
import { withInterrupt } from '../with-database.js';

interface GenerateFlags extends Partial<ShopSize> {
  out: string;
  preset: keyof typeof PRESETS;
  scale?: number;
  seed: number;
  until?: number;
  gzip?: boolean;
  force?: boolean;
  json?: boolean;
}

export function generateCommand(): Command {
  const preset = new Option('--preset <name>', 'small: 20,000 reviews, with events; reference: 8.9 million, without');
  const scale = new Option('--scale <factor>', "multiply the preset's users, items and reviews");
  return new Command('generate')
    .description('write a seeded synthetic shop, as files that import reads')
    .option('--out <folder>', 'where to write', 'generated-shop')
    .addOption(preset.choices(Object.keys(PRESETS)).default('small'))
    .addOption(scale.argParser(numberBetween(0.000001, 100_000)).conflicts('reviews'))
    .option(
      '--reviews <n>',
      'how many reviews; users and items follow unless given',
      integerBetween(1, MAX_SIZE.reviews),
    )
    .option('--users <n>', 'how many users', integerBetween(1, MAX_SIZE.users))
    .option('--items <n>', 'how many items', integerBetween(2, MAX_SIZE.items))
    .option('--events', 'also write views, carts and orders')
    .option('--no-events', 'write no events')
    .option('--seed <n>', 'another seed gives another shop', integerBetween(0, 2 ** 31 - 1), 1)
    .option('--until <date>', "the end of the shop's two years, as YYYY-MM-DD (default: today)", parseDay)
    .option('--gzip', 'compress the files')
    .option('--force', 'replace files of the same names')
    .option('--json', 'print the result as JSON')
    .action(generate);
}

function sizeOf({ preset, scale, users, items, reviews, events }: GenerateFlags): ShopSize {
  const base = PRESETS[preset];
  const size = scaled(base, scale ?? (reviews ? reviews / base.reviews : users ? users / base.users : 1));
  return {
    users: users ?? size.users,
    items: items ?? size.items,
    reviews: reviews ?? size.reviews,
    events: events ?? size.events,
  };
}

async function generate(flags: GenerateFlags): Promise<void> {
  const { generateShop } = await import('../../synthetic/shop.js');
  const { shopFile, writeShop } = await import('../../synthetic/files.js');
  const { out, seed, gzip, until = parseDay(new Date().toJSON().slice(0, 10)) } = flags;
  const size = sizeOf(flags);
  const taken = (['items', 'reviews', 'events'] as const).map((kind) => shopFile(out, kind, gzip)).find(existsSync);
  if (taken && !flags.force) {
    throw new ShopError(
      'file_exists',
      `${taken} exists. Choose another folder with --out, or replace it with --force.`,
    );
  }
  const shop = generateShop({ ...size, seed, until });
  const progress = startProgress();
  const files = await withInterrupt((signal) =>
    writeShop(shop, out, {
      gzip,
      signal,
      onProgress: (kind, rows) =>
        progress.update(`Writing ${kind}`, kind === 'events' ? null : rows / size[kind], `(${formatCount(rows)} rows)`),
    }),
  ).finally(() => progress.stop());
  printResult({ users: size.users, seed, files }, flags, () =>
    formatTable(files.map(({ file, kind, rows }) => [file, `${formatCount(rows)} ${kind}`])),
  );
}
