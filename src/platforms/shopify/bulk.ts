/** Bulk operations: Shopify runs a query of any size outside its throttle, and leaves the result as JSON Lines. */
import { z } from 'zod';
import { ShopError } from '../../domain.js';
import { maybe, parseExactly, readPayload } from '../payload.js';
import { causeOf, pause } from '../request.js';
import { refusalOf, type AdminApi } from './admin-api.js';

const FIRST_POLL_MS = 100;
const LONGEST_POLL_MS = 5000;
const BATCH = 100;

const START = `mutation ($query: String!) {
  started: bulkOperationRunQuery(query: $query, groupObjects: true) { bulkOperation { id } userErrors { code message } }
}`;

const started = z.object({
  started: z.object({
    bulkOperation: z.object({ id: z.string() }).nullable(),
    userErrors: z.array(z.object({ code: z.string().nullable(), message: z.string() })),
  }),
});

const POLL = 'query ($id: ID!) { bulkOperation(id: $id) { status errorCode rootObjectCount url } }';

const polled = z.object({
  bulkOperation: z.object({
    status: z.string(),
    errorCode: z.string().nullable(),
    rootObjectCount: z.coerce.number(),
    url: z.url({ protocol: /^https?$/ }).nullable(),
  }),
});

const node = z.looseObject({ id: z.string(), __parentId: maybe(z.string()) });

/** A product with its variants, or an order with its lines. */
export interface Family {
  parent: unknown;
  children: unknown[];
}

export interface Families {
  families: Family[];
  fraction: number | null;
}

const WAITING: Families = { families: [], fraction: null };

async function* linesAt(url: string, signal: AbortSignal): AsyncGenerator<string> {
  try {
    const { status, body } = await fetch(url, { signal });
    if (status !== 200 || !body) throw new Error(`status ${status}`);
    let rest = '';
    for await (const text of body.pipeThrough(new TextDecoderStream())) {
      const lines = (rest + text).split('\n');
      rest = lines.pop() ?? '';
      yield* lines.filter(Boolean);
    }
    if (rest) yield rest;
  } catch (error) {
    signal.throwIfAborted();
    const remedy = 'What was loaded stays: run the command again.';
    throw new ShopError('shop_unavailable', `Shopify's export did not arrive whole (${causeOf(error)}). ${remedy}`);
  }
}

async function* readExport(url: string, total: number, signal: AbortSignal): AsyncGenerator<Families> {
  let families: Family[] = [];
  let parentId: string | undefined;
  let done = 0;
  for await (const line of linesAt(url, signal)) {
    const row = readPayload(node, parseExactly(line));
    if (row.__parentId !== null) {
      if (row.__parentId !== parentId) throw new ShopError('invalid_payload', "Shopify's export is not grouped.");
      families.at(-1)?.children.push(row);
      continue;
    }
    if (families.length === BATCH) {
      yield { families, fraction: Math.min((done += BATCH) / total, 1) };
      families = [];
    }
    parentId = row.id;
    families.push({ parent: row, children: [] });
  }
  yield { families, fraction: 1 };
}

/** While Shopify works, it yields empty batches. */
export async function* runInBulk(api: AdminApi, query: string): AsyncGenerator<Families> {
  let pollMs = FIRST_POLL_MS;
  let id: string | undefined;
  for (; ; pollMs = Math.min(pollMs * 2, LONGEST_POLL_MS)) {
    if (id === undefined) {
      const { bulkOperation, userErrors } = (await api.query(started, START, { query })).started;
      // The operations of interrupted runs go on until they are done.
      const refusal = userErrors.find(({ code }) => code !== 'OPERATION_IN_PROGRESS' && code !== 'LIMIT_REACHED');
      if (refusal) throw refusalOf(refusal.code, `Shopify refused an export: ${refusal.message}`);
      id = bulkOperation?.id;
    } else {
      const { status, errorCode, rootObjectCount, url } = (await api.query(polled, POLL, { id })).bulkOperation;
      // An empty result has no file.
      if (status === 'COMPLETED') return url ? yield* readExport(url, rootObjectCount, api.signal) : undefined;
      if (status !== 'CREATED' && status !== 'RUNNING') {
        throw refusalOf(errorCode, `Shopify's export ended as ${errorCode ?? status}. Run the command again.`);
      }
    }
    yield WAITING;
    await pause(pollMs, api.signal);
  }
}
