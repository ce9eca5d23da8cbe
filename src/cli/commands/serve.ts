import cluster from 'node:cluster';
import { once } from 'node:events';
import { Command } from 'commander';
import type { ServerSettings } from '../../service/settings.js';
import { SAFE_KEY, weakKeys } from '../../access/weak-keys.js';
import { hasAccounts } from '../../store/access/accounts.js';
import { makeCode } from '../../store/access/one-time-codes.js';
import type { Database } from '../../store/connection/database.js';
import { integerBetween } from '../arguments.js';
import { formatTable, printNote, printResult } from '../output.js';
import { withDatabase } from '../with-database.js';

/** Keys go to standard output, so that they stay out of the log. */
async function showFirstKeys(db: Database, settings: ServerSettings): Promise<void> {
  const { createFirstKeys } = await import('../../store/access/keys.js');
  const given = { admin: settings.adminKey, storefront: settings.storefrontKey };
  const roles = ['admin', 'storefront'] as const;
  for (const name of weakKeys(settings))
    printNote(`warning: ${name} is short or plain enough to guess. Use ${SAFE_KEY}.`);
  const made = await createFirstKeys(
    db,
    roles.filter((role) => given[role] === undefined),
  );
  if (made.length === 0) return;
  const table = formatTable(made.map(({ role, key }) => [`  ${role}`, key]));
  printResult(made, {}, () => `These keys are shown only now. \`alsobought keys create\` makes more.\n${table}`);
}

async function serve(db: Database, signal: AbortSignal, settings: ServerSettings, workers: number): Promise<void> {
  const { startServer } = await import('../../http/server.js');
  const { serveAsWorker, startWorkers } = await import('../../http/workers/cluster.js');
  if (cluster.isWorker) return serveAsWorker((modelFolder) => startServer(db, { ...settings, modelFolder }), signal);
  await showFirstKeys(db, settings);
  const setup = (await hasAccounts(db.pool)) ? undefined : await makeCode(db.pool, 'setup');
  const server = workers > 1 ? await startWorkers(workers, settings) : await startServer(db, settings);
  printResult(server.url, {}, (url) => {
    const listening = `Listening on ${url} (the API is described at ${url}/docs)`;
    const link = `${settings.publicUrl ?? url}/dashboard/#setup=${setup?.code}`;
    return setup ? `${listening}\nTo make the owner's account, open ${link}` : listening;
  });
  if (!signal.aborted) await once(signal, 'abort');
  await server.close();
}

export function serveCommand(): Command {
  return new Command('serve')
    .description('answer HTTP requests, and train on schedule')
    .option('--workers <n>', 'processes that share the port and the model', integerBetween(1, 256), 1)
    .action(async ({ workers }: { workers: number }) => {
      const { readServerSettings } = await import('../../service/settings.js');
      const settings = readServerSettings();
      await withDatabase((db, signal) => serve(db, signal, settings, workers), { patienceSeconds: 4 }).finally(() =>
        cluster.worker?.disconnect(),
      );
    });
}
