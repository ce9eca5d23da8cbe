/** Gives a newsletter's file of recipients back with each person's products. Nothing is stored. */
import { ShopError } from '../domain.js';
import { FileFault } from '../ingest/faults.js';
import type { OutputRow } from '../ingest/output/csv-output.js';
import type { Scratch } from '../ingest/read/scratch.js';
import type { Input } from '../ingest/read/sources.js';
import { openRecipients, type Recipient, type Recipients } from '../ingest/recipients.js';
import { kindOf } from '../lists/kinds/index.js';
import { DEFAULT_LIMIT } from '../lists/options.js';
import type { Row } from '../lists/placements/placement.js';
import type { Batch } from '../training/batch/batch.js';
import { MAILED_FIELDS } from '../training/batch/rows.js';

const ITEM_COLUMN = new RegExp(`^item\\d+_(${MAILED_FIELDS.join('|')})$`, 'i');

export interface MailingFiles {
  recipients: Recipients;
  /** The items of earlier mailings, by a person's id and by the hash of their address. */
  mailed: Map<string, string[]>;
}

export interface Mailing {
  columns: string[];
  rows: AsyncGenerator<OutputRow[]>;
  /** So far: the recipients who are done, those of them who have a history, and those who got no item. */
  counts: { recipients: number; known: number; empty: number };
}

const namesOf = ({ userId, addressId }: Recipient): string[] => [userId, addressId].filter(Boolean);

export async function openMailingFiles(file: Input, after: Input[], scratch: Scratch): Promise<MailingFiles> {
  const recipients = await openRecipients(file, scratch);
  const mailed = new Map<string, string[]>();
  // Many got the same item, so its id is held once.
  const itemIds = new Map<string, string>();
  for (const input of after) {
    const earlier = await openRecipients(input, scratch);
    const places = earlier.columns.flatMap((name, at) => (/^item\d+_id$/i.test(name) ? at : []));
    if (places.length === 0) {
      const fault = new FileFault('unknown_format', 'it has no column item1_id, so it is no earlier mailing.');
      throw fault.in(typeof input === 'string' ? input : input.name);
    }
    for await (const batch of earlier.read()) {
      for (const recipient of batch) {
        const given = places.map((at) => recipient.cells[at]).filter(Boolean);
        const items = given.map((id) => itemIds.get(id) ?? (itemIds.set(id, id), id));
        for (const name of namesOf(recipient)) mailed.set(name, items.concat(mailed.get(name) ?? []));
      }
    }
  }
  return { recipients, mailed };
}

function checkRow({ name, list, about, show }: Row): void {
  const { needs } = kindOf(list);
  const isLacking = needs === 'cart' || (needs === 'item' && !about);
  if (show !== false && !isLacking) return;
  const fault = isLacking
    ? `needs ${needs === 'cart' ? 'a cart' : "a page's item"}, which a mail does not have. Choose one that is about the customer`
    : 'is switched off. Switch it on, or choose another';
  throw new ShopError('placement_unfit', `The placement ${JSON.stringify(name)} ${fault}.`);
}

/** `batch` was opened for a request of the kind `mailing`, with this `limit`. */
export function startMailing(
  { recipients, mailed }: MailingFiles,
  batch: Pick<Batch, 'row' | 'run'>,
  limit?: number,
): Mailing {
  checkRow(batch.row);
  // An earlier mailing may serve as the list of recipients. Its items make way for the new ones.
  const kept = recipients.columns.flatMap((name, at) => (ITEM_COLUMN.test(name) ? [] : at));
  const added = Array.from({ length: limit ?? batch.row.limit ?? DEFAULT_LIMIT }, (_, at) =>
    MAILED_FIELDS.map((field) => `item${at + 1}_${field}`),
  ).flat();
  const counts = { recipients: 0, known: 0, empty: 0 };
  const waiting: string[][] = [];

  async function* asked(): AsyncGenerator<string[][]> {
    for await (const some of recipients.read()) {
      yield some.map((recipient) => {
        const { cells, userId, address, addressId } = recipient;
        waiting.push(kept.map((at) => cells[at]));
        return [userId, address, addressId, ...new Set(namesOf(recipient).flatMap((name) => mailed.get(name) ?? []))];
      });
    }
  }

  async function* rows(): AsyncGenerator<OutputRow[]> {
    for await (const { rows: lists, known = 0 } of batch.run(asked())) {
      counts.recipients += lists.length;
      counts.known += known;
      counts.empty += lists.filter((cells) => cells.length === 0).length;
      yield waiting
        .splice(0, lists.length)
        .map((own, at) => [...own, ...added.map((_, cell) => lists[at][cell] ?? null)]);
    }
  }

  return { columns: [...kept.map((at) => recipients.columns[at]), ...added], rows: rows(), counts };
}
