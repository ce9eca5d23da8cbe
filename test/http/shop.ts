/** What the HTTP tests share: short ways to write to a shop and to read its lists. */
import type { Response } from 'supertest';
import { listReply, type ListReply } from '../../src/http/schemas/lists.js';
import { importFiles } from '../../src/ingest/import-files.js';
import { writeShop } from '../../src/synthetic/files.js';
import { generateShop, type ShopOptions } from '../../src/synthetic/shop.js';
import { createTestDatabase, type TestDatabase } from '../support/database.js';
import { createTestFolder } from '../support/folder.js';
import { insertTwoTastes } from '../support/rows.js';
import { startTestServer, type Caller, type TestServer } from '../support/server.js';
import { holdTable } from '../support/training.js';

export const ORIGIN = 'https://shop.example';

/** The shop of `insertTwoTastes`, trained. */
export function startTrainedShop(size?: Parameters<typeof insertTwoTastes>[1]): Promise<TestServer> {
  return startFilled((db) => insertTwoTastes(db, size));
}

/** The generated shop of `alsobought demo`, trained. */
export function startDemoShop(size: ShopOptions = {}): Promise<TestServer> {
  return startFilled(async (db) => {
    const files = await writeShop(generateShop(size), createTestFolder());
    await importFiles(
      db,
      files.map(({ file }) => file),
    );
  });
}

async function startFilled(fill: (db: TestDatabase) => Promise<void>): Promise<TestServer> {
  const db = await createTestDatabase();
  await fill(db);
  const server = await startTestServer({ db });
  await server.train();
  return { ...server, close: () => server.close().finally(() => db.close()) };
}

/** Runs `work` while every use of `table` is held up. */
export async function whileHolding<T>(server: TestServer, table: string, work: () => Promise<T>): Promise<T> {
  const release = await holdTable(server.db, table);
  return work().finally(release);
}

export const isTea = (itemId: string): boolean => /^i\d*[02468]$/.test(itemId);

export const range = (length: number): number[] => Array.from({ length }, (_, at) => at);

export async function write(server: TestServer, kind: 'reviews' | 'events' | 'items', rows: object[]): Promise<void> {
  await server.storefront
    .post(`/v1/${kind}`)
    .send({ [kind]: rows })
    .expect(200, { accepted: rows.length });
}

export async function listOf(request: PromiseLike<Response>): Promise<ListReply> {
  const { status, body, text } = await request;
  if (status !== 200) throw new Error(`Expected a list, but got ${status}: ${text}`);
  return listReply.parse(body);
}

export async function idsOf(request: PromiseLike<Response>): Promise<string[]> {
  return (await listOf(request)).items.map(({ itemId }) => itemId);
}

export async function publicCaller(server: TestServer, rateLimit?: number): Promise<Caller> {
  const { body } = await server.admin
    .post('/v1/admin/keys')
    .send({ role: 'public', origins: [ORIGIN], rateLimit })
    .expect(201);
  return server.as(body.key).set('origin', ORIGIN);
}
