/** The real shop: a server and its database, which a restart or a restore replaces. */
import { join } from 'node:path';
import { importFiles } from '../../src/ingest/import-files.js';
import { backUp } from '../../src/store/backup/backup.js';
import { restore } from '../../src/store/backup/restore.js';
import { ORIGIN } from '../http/shop.js';
import { lines, saved } from '../ingest/files.js';
import { SETTINGS } from '../platforms/payloads.js';
import { createTestDatabase, type TestDatabase } from '../support/database.js';
import { createTestFolder } from '../support/folder.js';
import { startTestServer, type Caller, type TestServer } from '../support/server.js';

export class Shop {
  private constructor(
    public server: TestServer,
    private readonly publicKey: string,
  ) {}

  static async open(): Promise<Shop> {
    const server = await serve(await createTestDatabase());
    const key = { role: 'public', origins: [ORIGIN], rateLimit: 100_000 };
    return new Shop(server, (await server.admin.post('/v1/admin/keys').send(key).expect(201)).body.key);
  }

  get api(): Caller {
    return this.server.storefront;
  }

  get browser(): Caller {
    return this.server.as(this.publicKey).set('origin', ORIGIN);
  }

  async importFile(...rows: string[]): Promise<void> {
    await importFiles(this.server.db, [saved(lines(...rows))]);
  }

  async restart(): Promise<void> {
    await this.server.close();
    this.server = await serve(this.server.db);
  }

  /** Goes on in a new database, restored from a backup of this one. */
  async moveByBackup(): Promise<void> {
    const [file, db] = [join(createTestFolder(), 'shop.backup'), await createTestDatabase()];
    await backUp(this.server.db.pool, file);
    await restore(db.pool, file);
    await this.close();
    this.server = await serve(db);
  }

  async close(): Promise<void> {
    await this.server.close();
    await this.server.db.close();
  }
}

const serve = (db: TestDatabase): Promise<TestServer> => startTestServer({ ...SETTINGS, db, logLevel: 'error' });
