/** Debian's PgBouncer, nginx and Postgres, and conda-forge's Caddy, on loopback, for as long as one test runs. */
import { once } from 'node:events';
import { chmodSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { connect, createServer, type AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import pg from 'pg';
import { onTestFinished, vi } from 'vitest';
import { startProgram } from './cli.js';
import { startRelay } from './relay.js';

const NOBODY = 65_534;

export async function freePort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

/** PgBouncer and Postgres refuse to run as root. */
async function start(
  program: string,
  args: string[],
  filesFor: (port: number) => Record<string, string>,
): Promise<{ port: number; output: { stderr: string } }> {
  const port = await freePort();
  const cwd = mkdtempSync(join(tmpdir(), 'shop-proxy-'));
  chmodSync(cwd, 0o777);
  for (const [name, text] of Object.entries(filesFor(port))) writeFileSync(join(cwd, name), text, { mode: 0o644 });
  const { child, finished, output } = startProgram(program, args, {
    cwd,
    env: { HOME: cwd },
    uid: process.getuid?.() === 0 && !program.endsWith('caddy') ? NOBODY : undefined,
  });
  onTestFinished(async () => {
    child.kill('SIGQUIT');
    await finished;
    rmSync(cwd, { recursive: true });
  });
  const listens = async () => {
    const socket = connect(port, '127.0.0.1');
    await once(socket, 'connect').finally(() => socket.destroy());
  };
  const ended = finished.then(({ stderr }) => Promise.reject(new Error(`${program} ended: ${stderr}`)));
  await Promise.race([vi.waitFor(listens, { timeout: 30_000 }), ended]);
  return { port, output };
}

/** Gives the address of the same database through a PgBouncer that has its default settings, but for `settings`. */
export async function startPgBouncer(databaseUrl: string, settings = ''): Promise<string> {
  // The embedded Postgres has only a socket, in a folder that another user cannot enter.
  const relay = await startRelay(databaseUrl);
  onTestFinished(relay.close);
  const { port: relayPort, user, password, database } = new pg.Client(relay.url);
  const { port } = await start('/usr/sbin/pgbouncer', ['pgbouncer.ini'], (port) => ({
    'users.txt': `"${user}" "${password ?? ''}"\n`,
    'pgbouncer.ini': `[databases]\n${database} = host=127.0.0.1 port=${relayPort}
[pgbouncer]\nlisten_addr = 127.0.0.1\nlisten_port = ${port}\nunix_socket_dir =\nauth_type = trust\nauth_file = users.txt\n${settings}\n`,
  }));
  return `postgres://${user}@127.0.0.1:${port}/${database}`;
}

/** `site` gives what stands in nginx's `http` block, for the address to listen on. */
export async function startNginx(site: (listen: string) => string): Promise<string> {
  const folders = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map((name) => `${name}_temp_path ${name};`);
  const { port } = await start('/usr/sbin/nginx', ['-p', './', '-e', 'stderr', '-c', 'nginx.conf'], (port) => ({
    'nginx.conf': `daemon off; pid nginx.pid; worker_shutdown_timeout 1s; events {}
      http { access_log off; ${folders.join(' ')} ${site(`127.0.0.1:${port}`)} }`,
  }));
  return `http://127.0.0.1:${port}`;
}

/** `caddyfile` gives the configuration, for the address to listen on. */
export async function startCaddy(caddyfile: (url: string) => string) {
  const { port, output } = await start(resolve('.cache/caddy/bin/caddy'), ['run', '--config', 'Caddyfile'], (port) => ({
    Caddyfile: caddyfile(`http://127.0.0.1:${port}`).replace('{\n', '{\n\tdefault_bind 127.0.0.1\n'),
  }));
  return { url: `http://127.0.0.1:${port}`, output };
}

export const SELF_SIGNED = 'req -x509 -newkey rsa:2048 -nodes -subj /CN=db -keyout server.key -out server.crt';

/** A Postgres with a self-signed certificate and these rules for logins. Gives its port. */
export async function startTlsPostgres(rules: string): Promise<number> {
  const bin = `/usr/lib/postgresql/${readdirSync('/usr/lib/postgresql')[0]}/bin`;
  const { port } = await start('/bin/sh', ['run.sh'], (port) => ({
    'hba.conf': rules,
    'run.sh': `set -e; ${bin}/initdb -D data -U admin -E UTF8 --locale=C --no-sync; cd data; cp ../hba.conf pg_hba.conf
      openssl ${SELF_SIGNED}; chmod 600 server.key
      exec ${bin}/postgres -D . -p ${port} -c listen_addresses=127.0.0.1 -c unix_socket_directories= -c ssl=on`,
  }));
  return port;
}
