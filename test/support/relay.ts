import { once } from 'node:events';
import { connect, createServer, type AddressInfo, type Socket } from 'node:net';
import pg from 'pg';

export interface Relay {
  /** The same database, reached through the relay. */
  url: string;
  /** Passes nothing on, and closes nothing, until `resume`. */
  freeze(): void;
  resume(): void;
  close(): void;
}

/** A loopback TCP relay to a test database, to make it fall silent as a hung server or a broken network would. */
export async function startRelay(databaseUrl: string): Promise<Relay> {
  const { host, port } = new pg.Client(databaseUrl);
  const sockets = new Set<Socket>();
  let frozen = false;
  const server = createServer((near) => {
    const far = host.startsWith('/') ? connect(`${host}/.s.PGSQL.${port}`) : connect(port, host);
    for (const [from, to] of [
      [near, far],
      [far, near],
    ]) {
      sockets.add(from);
      from.on('data', (bytes) => to.write(bytes)).on('error', () => {});
      from.on('close', () => (sockets.delete(from), to.end()));
      if (frozen) from.pause();
    }
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const url = new URL(databaseUrl);
  url.searchParams.delete('host');
  url.host = `127.0.0.1:${(server.address() as AddressInfo).port}`;
  return {
    url: url.href,
    freeze: () => ((frozen = true), sockets.forEach((socket) => socket.pause())),
    resume: () => ((frozen = false), sockets.forEach((socket) => socket.resume())),
    close: () => (server.close(), sockets.forEach((socket) => socket.destroy())),
  };
}
