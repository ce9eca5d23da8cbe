import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { connect, createServer, type AddressInfo } from 'node:net';
import { join } from 'node:path';
import { connect as connectTls, TLSSocket } from 'node:tls';
import pg from 'pg';
import { expect, onTestFinished, test } from 'vitest';
import { openDatabase } from '../../src/store/connection/database.js';
import { createTestFolder } from '../support/folder.js';
import { SELF_SIGNED, startTlsPostgres } from '../support/proxies.js';
import { startTestServer } from '../support/server.js';
import { insertTwoTastes } from '../support/rows.js';

const PASSWORD = 'the-password';

/** Ends TLS with a certificate of its own, and passes everything on to the test's Postgres. `seen` is what clients sent. */
async function startMiddleman(port: number) {
  const cwd = createTestFolder();
  execFileSync('openssl', SELF_SIGNED.split(' '), { cwd, stdio: 'ignore' });
  const [key, cert] = ['server.key', 'server.crt'].map((name) => readFileSync(join(cwd, name)));
  const seen: Buffer[] = [];
  const server = createServer(async (client) => {
    const plain = connect(port, '127.0.0.1');
    plain.write((await once(client, 'data'))[0]);
    client.write((await once(plain, 'data'))[0]);
    const near = new TLSSocket(client, { isServer: true, key, cert }).on('data', (bytes) => seen.push(bytes));
    const far = connectTls({ socket: plain, rejectUnauthorized: false });
    for (const end of [near, far]) end.on('error', () => {}).on('close', () => (near.destroy(), far.destroy()));
    near.pipe(far).pipe(near);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  return { port: (server.address() as AddressInfo).port, seen: () => Buffer.concat(seen).toString('latin1') };
}

test('with channel_binding=require, only the server that knows the password is used, and no other learns it', async () => {
  const methods = { admin: 'trust', shop: 'scram-sha-256', cleartext: 'password' };
  const rules = Object.entries(methods).map(([role, method]) => `hostssl all ${role} 127.0.0.1/32 ${method}\n`);
  const port = await startTlsPostgres(rules.join(''));
  const admin = new pg.Pool({
    host: '127.0.0.1',
    port,
    user: 'admin',
    database: 'postgres',
    ssl: { rejectUnauthorized: false },
  });
  await expect.poll(() => admin.query('SELECT')).toBeTruthy();
  for (const role of ['shop', 'cleartext']) await admin.query(`CREATE ROLE ${role} LOGIN PASSWORD '${PASSWORD}'`);
  await admin.query('CREATE DATABASE shop OWNER shop');
  await admin.end();
  const urlOf = (role: string, at: number, query = 'sslmode=require&channel_binding=require') =>
    `postgres://${role}:${PASSWORD}@127.0.0.1:${at}/shop?${query}`;
  const open = (url: string) => openDatabase({ url, dataDir: '' });

  const db = { ...(await open(urlOf('shop', port))), url: urlOf('shop', port) };
  await insertTwoTastes(db);
  const server = await startTestServer({ db });
  onTestFinished(() => server.close().then(() => db.close()));
  expect(await server.train()).toBe(1);
  await (await open(urlOf('shop', port, 'channel_binding=require'))).close();

  const middleman = await startMiddleman(port);
  await (await open(urlOf('shop', middleman.port, 'sslmode=require'))).close();
  await expect(open(urlOf('shop', middleman.port))).rejects.toThrow('channel binding');
  await expect(open(urlOf('cleartext', middleman.port))).rejects.toThrow('did not prove its identity');
  await expect(open(urlOf('admin', middleman.port))).rejects.toThrow('did not prove its identity');
  expect(middleman.seen()).toContain('cleartext');
  expect(middleman.seen()).not.toContain(PASSWORD);
});
