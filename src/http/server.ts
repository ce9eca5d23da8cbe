import { isIPv6 } from 'node:net';
import type { DestinationStream } from 'pino';
import { ShopError } from '../domain.js';
import type { Database } from '../store/connection/database.js';
import { codeOf } from '../store/connection/faults.js';
import type { App } from './app-type.js';
import { buildApp } from './app.js';
import { createLog } from './log.js';
import type { ServerSettings } from '../service/settings.js';
import { Service } from '../service/service.js';

/** How long open requests may take to finish. Docker waits ten seconds before it kills. */
const GRACE_MS = 8000;
const IDLE_SWEEP_MS = 20;
/** A connection that finds the queue full is not refused: its client tries again after seconds. */
const BACKLOG = 4096;

export interface RunningServer {
  url: string;
  app: App;
  service: Service;
  /** Finishes open requests, interrupts its jobs, and leaves `db` open. */
  close(): Promise<void>;
}

export function listenFault(error: unknown, { host, port }: ServerSettings): unknown {
  switch (codeOf(error)) {
    case 'EADDRINUSE':
      return new ShopError(
        'port_in_use',
        `Port ${port} on ${host} is in use. Stop what uses it, or set PORT to another.`,
      );
    case 'EACCES':
      return new ShopError('port_not_allowed', `This user may not listen on port ${port}. Set PORT to 1024 or above.`);
    case 'EADDRNOTAVAIL':
    case 'ENOTFOUND':
    case 'EAI_AGAIN':
      return new ShopError(
        'bad_host',
        `HOST is ${host}, which is no address of this machine. Try 127.0.0.1 or 0.0.0.0.`,
      );
    default:
      return error;
  }
}

function urlOf(listening: string, host: string): string {
  const reachable = host === '0.0.0.0' || host === '::' ? '127.0.0.1' : host;
  return `http://${isIPv6(reachable) ? `[${reachable}]` : reachable}${listening.slice(listening.lastIndexOf(':'))}`;
}

async function finishRequests(app: App): Promise<void> {
  // A kept-alive connection that is busy now would stay open, idle, for over a minute.
  const sweep = setInterval(() => {
    app.server.closeIdleConnections();
  }, IDLE_SWEEP_MS);
  const deadline = setTimeout(() => {
    app.server.closeAllConnections();
  }, GRACE_MS);
  try {
    await app.close();
  } finally {
    clearInterval(sweep);
    clearTimeout(deadline);
  }
}

/** Loads the catalogue, the keys and the active model, then listens and runs the recurring jobs. */
export async function startServer(
  db: Database,
  settings: ServerSettings,
  logTo?: DestinationStream,
  addRoutes?: (app: App, service: Service) => void,
): Promise<RunningServer> {
  const service = new Service(db, settings, createLog(settings.logLevel, logTo));
  const app = await buildApp(service);
  addRoutes?.(app, service);
  let closing: Promise<void> | undefined;
  const close = (): Promise<void> => (closing ??= finishRequests(app).finally(() => service.stop()));
  try {
    await service.start();
    // For this name Fastify opens a second server, which neither answers errors as ours does nor is waited for at a stop.
    const host = settings.host === 'localhost' ? '127.0.0.1' : settings.host;
    const listening = await app.listen({ host, port: settings.port, backlog: BACKLOG }).catch((error: unknown) => {
      throw listenFault(error, settings);
    });
    service.jobs.start();
    return { url: urlOf(listening, settings.host), app, service, close };
  } catch (error) {
    await close();
    throw error;
  }
}
