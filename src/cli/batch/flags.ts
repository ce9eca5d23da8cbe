/** The flags that `recommend`, `similar` and `predict` share. */
import { type Command, Option } from 'commander';
import { ShopError } from '../../domain.js';
import { type ListName, optionsOf } from '../../lists/kinds/index.js';
import {
  DEFAULT_LIMIT,
  LIST_OPTIONS,
  type ListOption,
  type ListOptions,
  type OptionKind,
  type OptionName,
  STRATEGIES,
} from '../../lists/options.js';
import type { ListBatch } from '../../training/batch/rows.js';
import { integerBetween, numberBetween } from '../arguments.js';

export interface OutputFlags {
  out?: string;
  format?: 'csv' | 'jsonl';
  json?: boolean;
  threads?: number;
}

export interface ListFlags extends OutputFlags, ListOptions {
  placement?: string;
  limit?: number;
  details?: boolean;
}

export function repeatable(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

export function addOutputFlags(command: Command): Command {
  const format = new Option('--format <format>', "what to write, where the file's name does not say");
  return command
    .option('--out <file>', 'write to this file: .csv or .jsonl, and .gz to compress (default: standard output)')
    .addOption(format.choices(['csv', 'jsonl']))
    .option('--json', 'print the rows as one JSON array; with --out, a summary')
    .option('--threads <n>', 'worker threads (default: one for each core)', integerBetween(1, 256));
}

const VALUES: Record<Exclude<OptionKind, 'flag'>, [string, (option: Option) => Option]> = {
  names: ['name', (option) => option.argParser<string[]>(repeatable)],
  ids: ['id', (option) => option.argParser<string[]>(repeatable)],
  price: ['n', (option) => option.argParser(numberBetween(0, Number.MAX_SAFE_INTEGER))],
  share: ['n', (option) => option.argParser(numberBetween(0, 1))],
  count: ['n', (option) => option.argParser(integerBetween(1, 100))],
  filter: ['expression', (option) => option],
  strategy: ['name', (option) => option.choices(STRATEGIES)],
};

function flagsOf(name: OptionName): Option[] {
  const { kind, meaning, ofReply }: ListOption = LIST_OPTIONS[name];
  if (ofReply) return [];
  const flag = name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
  const help = meaning.replace(/^[A-Z]/, (letter) => letter.toLowerCase());
  if (kind === 'flag') return [new Option(`--${flag}`, help), new Option(`--no-${flag}`, `turn --${flag} off`)];
  const [value, parsed] = VALUES[kind];
  return [parsed(new Option(`--${flag} <${value}>`, ['names', 'ids'].includes(kind) ? `${help} (repeatable)` : help))];
}

/** `list` is the kind of list that the command writes without a placement. */
export function addListFlags(command: Command, list: ListName): Command {
  command
    .option('--placement <name>', 'write the row of this placement, as a page gets it')
    .option(
      '--limit <n>',
      `items in each list (default: the placement's, or ${DEFAULT_LIMIT})`,
      integerBetween(1, 1000),
    );
  for (const option of optionsOf(list).flatMap(flagsOf)) command.addOption(option);
  command.option(
    '--details',
    "add each item's source, title, addresses and price; for users its stars and reasons; and for a placement the list's id",
  );
  return addOutputFlags(command);
}

export function listBatchOf(kind: ListBatch['kind'], flags: ListFlags): ListBatch {
  const { placement, limit, details, out, format, json, threads, ...options } = flags;
  if ((options.minPrice ?? 0) > (options.maxPrice ?? Infinity))
    throw new ShopError('usage', '--min-price is above --max-price.');
  return { kind, placement, limit, details, options };
}
