import { pino, type DestinationStream, type Logger } from 'pino';
import { codeOf } from '../store/connection/faults.js';
import type { ServerSettings } from '../service/settings.js';

/** A Postgres error also carries the row at fault, with its ids and review text, so only these fields are kept. */
function describeError(error: unknown): object {
  if (!(error instanceof Error)) return { message: String(error) };
  return { message: error.message, code: codeOf(error), stack: error.stack };
}

/** JSON lines. Of a request they hold the route's pattern, and never its URL, headers or body. */
export function createLog(level: ServerSettings['logLevel'], destination: DestinationStream = process.stderr): Logger {
  return pino(
    {
      level,
      timestamp: pino.stdTimeFunctions.isoTime,
      formatters: { level: (label) => ({ level: label }) },
      serializers: { err: describeError },
      redact: { paths: ['req', 'res'], remove: true },
    },
    destination,
  );
}
