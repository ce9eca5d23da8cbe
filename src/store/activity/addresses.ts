/** Finds users by what a newsletter or a merchant knows of them: an id, or the hash of an e-mail address. */
import type { Queryable } from '../connection/database.js';

/** A customer who is not a user yet is passed over. Their first order names the address again. */
export async function noteAddresses(db: Queryable, given: { customerId: string; addressId: string }[]): Promise<void> {
  if (given.length === 0) return;
  await db.query(
    `INSERT INTO user_addresses
     SELECT users.id, "addressId" FROM jsonb_to_recordset($1) AS given ("addressId" text, "customerId" text)
     JOIN users ON external_id = "customerId" COLLATE "C" FOR KEY SHARE OF users ON CONFLICT DO NOTHING`,
    [JSON.stringify(given)],
  );
}

/** An address that many accounts have given, such as a shop assistant's, stands for no more than these. */
const USERS_OF_A_NAME = 5;

const NAMED = `
  SELECT name, ARRAY(
    SELECT external_id FROM users WHERE external_id = name COLLATE "C"
    UNION SELECT external_id FROM former_user_ids JOIN users ON id = user_id WHERE former_id = name COLLATE "C"
    UNION SELECT external_id FROM user_addresses JOIN users ON id = user_id WHERE address_id = name COLLATE "C"
    ORDER BY 1 LIMIT ${USERS_OF_A_NAME}) AS users
  FROM unnest($1::text[]) name`;

/** For each name, the ids of the users who have it as their id, had it before a merge, or gave it as their address. */
export async function findUsers(db: Queryable, names: string[]): Promise<Map<string, string[]>> {
  const { rows } = await db.query<{ name: string; users: string[] }>(NAMED, [names]);
  return new Map(rows.map(({ name, users }) => [name, users]));
}
