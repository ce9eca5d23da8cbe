/** Placements and rules: documents by name. The caller knows their shape. */
import { hash } from 'node:crypto';
import { ShopError } from '../../domain.js';
import { inTransaction, type Database, type Queryable } from '../connection/database.js';

/** Every request looks at each rule. */
export const MOST_DEFINITIONS = { placements: 200, rules: 1000 } as const;

export type DefinitionTable = keyof typeof MOST_DEFINITIONS;

/** In the order of their names. */
export async function readDefinitions<Definition>(
  db: Database,
  table: DefinitionTable,
): Promise<Map<string, Definition>> {
  const { rows } = await db.pool.query<{ name: string; definition: Definition }>(`TABLE ${table} ORDER BY name`);
  return new Map(rows.map(({ name, definition }) => [name, definition]));
}

/** The entity tag of a definition as it was read from the database, which keeps its fields in one order. */
export const tagOf = (definition: object): string => `"${hash('sha1', JSON.stringify(definition), 'base64url')}"`;

/** The headers `If-Match` and `If-None-Match` of a write. */
export interface Preconditions {
  'if-match'?: string;
  'if-none-match'?: string;
}

/** A proxy that compresses a reply makes its tag a weak one. */
const names = (header: string, tag: string | undefined): boolean =>
  tag !== undefined && header.split(',').some((each) => ['*', tag, `W/${tag}`].includes(each.trim()));

function whileUnchanged<T>(
  db: Database,
  table: DefinitionTable,
  name: string,
  { 'if-match': match, 'if-none-match': noneMatch }: Preconditions,
  write: (client: Queryable) => Promise<T>,
): Promise<T> {
  if (match === undefined && noneMatch === undefined) return write(db.pool);
  return inTransaction(db.pool, async (client) => {
    await client.query(`LOCK ${table} IN SHARE ROW EXCLUSIVE MODE`);
    const { rows } = await client.query<{ definition: object }>(`SELECT definition FROM ${table} WHERE name = $1`, [
      name,
    ]);
    const tag = rows.length > 0 ? tagOf(rows[0].definition) : undefined;
    const quoted = JSON.stringify(name);
    if (noneMatch !== undefined && names(noneMatch, tag)) {
      throw new ShopError('changed_meanwhile', `The name ${quoted} is taken. Nothing was saved. Choose another.`);
    }
    if (match !== undefined && !names(match, tag)) {
      const fault = `${quoted} has been ${tag ? 'changed' : 'deleted'} since you read it. Nothing was saved.`;
      throw new ShopError('changed_meanwhile', fault);
    }
    return write(client);
  });
}

/** Gives its new tag. */
export function putDefinition(
  db: Database,
  table: DefinitionTable,
  name: string,
  definition: object,
  preconditions: Preconditions = {},
): Promise<string> {
  return whileUnchanged(db, table, name, preconditions, async (client) => {
    const { rows } = await client.query<{ definition: object }>(
      `INSERT INTO ${table} SELECT $1::text, $2 WHERE (SELECT count(*) FROM ${table} WHERE name <> $1::text) < $3
       ON CONFLICT (name) DO UPDATE SET definition = excluded.definition RETURNING definition`,
      [name, JSON.stringify(definition), MOST_DEFINITIONS[table]],
    );
    if (rows.length === 1) return tagOf(rows[0].definition);
    throw new ShopError(`too_many_${table}`, `A shop can have ${MOST_DEFINITIONS[table]} ${table}. Remove one first.`);
  });
}

/** False when there is none of that name. */
export function deleteDefinition(
  db: Database,
  table: DefinitionTable,
  name: string,
  preconditions: Preconditions = {},
): Promise<boolean> {
  return whileUnchanged(db, table, name, preconditions, async (client) => {
    return (await client.query(`DELETE FROM ${table} WHERE name = $1`, [name])).rowCount === 1;
  });
}
