/** Experiments as they are defined. The caller knows the shape of a variant. */
import { type Goal, ShopError } from '../../domain.js';
import { inTransaction, type Database } from '../connection/database.js';
import { isoTime } from '../connection/times.js';

const MOST_EXPERIMENTS = 1000;

export interface StoredExperiment<Variant> {
  id: number;
  name: string;
  placement: string;
  goal: Goal;
  variants: Variant[];
  salt: string;
  startedAt: string;
  stoppedAt: string | null;
  adopted: string | null;
  generated: boolean;
}

const COLUMNS = `id, name, placement, goal, variants, salt, ${isoTime('started_at')} AS "startedAt",
  ${isoTime('stopped_at')} AS "stoppedAt", adopted, generated`;

/** Newest first. */
export async function readExperiments<Variant>(
  db: Database,
  which: 'all' | 'running' | { name: string },
): Promise<StoredExperiment<Variant>[]> {
  const { rows } = await db.pool.query<StoredExperiment<Variant>>(
    `SELECT ${COLUMNS} FROM experiments WHERE ($1::text IS NULL OR name = $1) AND (NOT $2 OR stopped_at IS NULL)
     ORDER BY started_at DESC, id DESC`,
    [typeof which === 'object' ? which.name : null, which === 'running'],
  );
  return rows;
}

export async function startExperiment(
  db: Database,
  { name, placement, goal = 'revenue', variants }: { name: string; placement: string; goal?: Goal; variants: object[] },
): Promise<void> {
  const { rowCount } = await db.pool.query(
    `INSERT INTO experiments (name, placement, variants, goal)
     SELECT $1, $2, $3, $4 WHERE (SELECT count(*) FROM experiments) < ${MOST_EXPERIMENTS} ON CONFLICT DO NOTHING`,
    [name, placement, JSON.stringify(variants), goal],
  );
  if (rowCount === 1) return;
  const others = await readExperiments(db, 'all');
  if (others.some((other) => other.name === name)) {
    throw new ShopError('experiment_exists', `There is an experiment ${JSON.stringify(name)}. Choose another name.`);
  }
  const running = others.find((other) => other.placement === placement && other.stoppedAt === null);
  if (running) throw placementInExperiment(running.name);
  throw new ShopError('too_many_experiments', `A shop can have ${MOST_EXPERIMENTS} experiments. Remove one first.`);
}

export function placementInExperiment(name: string): ShopError {
  return new ShopError(
    'experiment_running',
    `The experiment ${JSON.stringify(name)} is running on this placement. Stop it first.`,
  );
}

/**
 * One that has stopped keeps its end, and may still be adopted. `adopt.change` gets its placement, or undefined where
 * that has been removed, and gives what the placement becomes. Where it throws, nothing changes.
 */
export function stopExperiment<Definition>(
  db: Database,
  { id, placement }: { id: number; placement: string },
  adopt?: { name: string; change: (definition: Definition | undefined) => Definition },
): Promise<void> {
  return inTransaction(db.pool, async (client) => {
    await client.query(
      'UPDATE experiments SET stopped_at = coalesce(stopped_at, now()), adopted = coalesce($2, adopted) WHERE id = $1',
      [id, adopt?.name],
    );
    if (!adopt) return;
    const { rows } = await client.query<{ definition: Definition }>(
      'SELECT definition FROM placements WHERE name = $1 FOR UPDATE',
      [placement],
    );
    const changed = JSON.stringify(adopt.change(rows.at(0)?.definition));
    await client.query('UPDATE placements SET definition = $2 WHERE name = $1', [placement, changed]);
  });
}

/** With its shoppers. False when there is none of that name. */
export async function deleteExperiment(db: Database, name: string): Promise<boolean> {
  return (await db.pool.query('DELETE FROM experiments WHERE name = $1', [name])).rowCount === 1;
}
