import { STATUS_CODES } from 'node:http';
import { z } from 'zod';

export const PROBLEM_TYPE = 'application/problem+json';

const fault = z.object({
  path: z.string().describe('The field at fault, such as `reviews[2].rating`'),
  detail: z.string(),
});
export type Fault = z.infer<typeof fault>;

export const problemSchema = z
  .object({
    type: z.string(),
    title: z.string(),
    status: z.int(),
    code: z.string().describe('Stable: match on this'),
    detail: z.string().describe('The cause and the remedy, for people'),
    path: fault.shape.path.optional(),
    errors: z.array(fault).optional().describe('The first twenty fields at fault'),
    trainingId: z.int().optional().describe('With `training_in_progress`: the run in progress'),
    position: z.int().optional().describe('With `invalid_filter`: the character at fault, counted from 1'),
  })
  .meta({ id: 'Problem', description: 'An error, by RFC 9457' });

/** An error reply. Throw it from any hook or handler. */
export class Problem extends Error {
  constructor(
    readonly status: number,
    readonly code: string,
    detail: string,
    readonly facts: { errors?: Fault[]; trainingId?: number; position?: number } = {},
  ) {
    super(detail);
  }

  toJSON(): z.infer<typeof problemSchema> {
    const { status, code, message: detail, facts } = this;
    const title = STATUS_CODES[status] ?? 'Error';
    return { type: 'about:blank', title, status, code, detail, path: facts.errors?.at(0)?.path, ...facts };
  }
}

export function invalid(faults: Fault[], total = faults.length): Problem {
  const [{ path, detail }] = faults;
  const more = total > 1 ? ` (and ${total - 1} more)` : '';
  return new Problem(400, 'invalid_request', `${path}: ${detail}${more}`, { errors: faults });
}

export function notFound(
  what:
    | 'item'
    | 'user'
    | 'order'
    | 'placement'
    | 'rule'
    | 'experiment'
    | 'training'
    | 'model'
    | 'key'
    | 'import'
    | 'account'
    | 'connection',
  id: string | number,
): Problem {
  return new Problem(404, `${what}_not_found`, `There is no ${what} ${JSON.stringify(id)}.`);
}

export function overloaded(): Problem {
  return new Problem(503, 'overloaded', 'The server has more requests than it can answer. Try again in a moment.');
}

export function databaseUnavailable(): Problem {
  return new Problem(503, 'database_unavailable', 'The database does not answer in time. Try again in a moment.');
}
