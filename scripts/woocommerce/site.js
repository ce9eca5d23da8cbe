// WordPress with WooCommerce and MariaDB, in a folder of their own. They listen on loopback, and call nothing else.
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, mkdirSync, openSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { userInfo } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';

const run = promisify(execFile);
const here = (name) => fileURLToPath(new URL(name, import.meta.url));
const PHP_FLAGS = ['memory_limit=1G', 'sendmail_path=/bin/true', 'max_execution_time=0'].flatMap((flag) => [
  '-d',
  flag,
]);
const PATIENCE_MS = 120_000;

const started = [];

/** In a process group of its own, since PHP's server has workers. */
export function startService(log, program, args, env = {}) {
  const output = openSync(log, 'a');
  const PATH = `${process.env.PATH}:/usr/sbin`;
  const child = spawn(program, args, { env: { PATH, ...env }, stdio: ['ignore', output, output], detached: true });
  started.push(child);
  return child;
}

export async function stopService(child) {
  if (child.exitCode !== null || child.signalCode !== null) return;
  process.kill(-child.pid, 'SIGTERM');
  await once(child, 'exit');
}

export const stopServices = () => Promise.all(started.map(stopService));

export async function until(what, holds) {
  for (const end = Date.now() + PATIENCE_MS; !(await holds()); await sleep(250)) {
    if (Date.now() > end) throw new Error(`Waited in vain for ${what}.`);
  }
}

export const answers = (url) =>
  fetch(url).then(
    ({ ok }) => ok,
    () => false,
  );

export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  server.close();
  return port;
}

async function startDatabase(folder) {
  const socket = join(folder, 'mariadb.sock');
  const shared = ['--no-defaults', `--datadir=${join(folder, 'mariadb')}`, `--user=${userInfo().username}`];
  await run('mariadb-install-db', [...shared, '--auth-root-authentication-method=normal']);
  const own = ['--skip-networking', `--socket=${socket}`, '--innodb-flush-log-at-trx-commit=0'];
  startService(join(folder, 'mariadb.log'), 'mariadbd', [...shared, ...own]);
  await until('MariaDB', () => existsSync(socket));
  await run('mariadb', ['--no-defaults', `--socket=${socket}`, '--user=root', '--execute=CREATE DATABASE wordpress']);
  return socket;
}

function configuration(constants) {
  const lines = Object.entries(constants).map(([name, value]) => `define('${name}', ${JSON.stringify(value)});`);
  return `<?php\n${lines.join('\n')}\n$table_prefix = 'wp_';\nrequire_once __DIR__ . '/wp-settings.php';\n`;
}

/** Gives the shop's address, and a function that does one of the tasks of shop.php there. */
export async function startShop(folder, { wordpress, ...additions }) {
  const root = join(folder, 'wordpress');
  const url = `http://127.0.0.1:${await freePort()}`;
  cpSync(wordpress, root, { recursive: true });
  for (const [name, source] of Object.entries(additions)) {
    cpSync(source, join(root, 'wp-content', name === 'storefront' ? 'themes' : 'plugins', name), { recursive: true });
  }
  mkdirSync(join(root, 'wp-content/mu-plugins'));
  cpSync(here('loopback.php'), join(root, 'wp-content/mu-plugins/loopback.php'));
  const constants = {
    ...{ DB_NAME: 'wordpress', DB_USER: 'root', DB_PASSWORD: '', DB_CHARSET: 'utf8mb4' },
    DB_HOST: `localhost:${await startDatabase(folder)}`,
    ...{ WP_HOME: url, WP_SITEURL: url, FS_METHOD: 'direct', WP_CACHE: true },
    ...{ WP_HTTP_BLOCK_EXTERNAL: true, AUTOMATIC_UPDATER_DISABLED: true, DISABLE_WP_CRON: true },
    ...{ WP_DEBUG: true, WP_DEBUG_DISPLAY: false, WP_DEBUG_LOG: join(folder, 'wordpress.log') },
  };
  writeFileSync(join(root, 'wp-config.php'), configuration(constants));

  async function task(name, argument = null) {
    const { stdout } = await run('php', [...PHP_FLAGS, here('shop.php'), root, name, JSON.stringify(argument)]);
    return JSON.parse(stdout);
  }
  for (const name of ['install', 'activate', 'configure']) await task(name);
  const args = [
    ...PHP_FLAGS,
    '-d',
    'opcache.enable_cli=1',
    '-d',
    'opcache.memory_consumption=256',
    '-S',
    new URL(url).host,
    '-t',
    root,
  ];
  startService(join(folder, 'php.log'), 'php', args, { PHP_CLI_SERVER_WORKERS: '3' });
  await until('WordPress', () => answers(`${url}/wp-login.php`));
  return { url, task };
}

export const passed = (what) => console.log(`ok  ${what}`);
