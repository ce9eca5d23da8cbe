/** Passwords are hashed by scrypt (RFC 7914), at one of the costs that OWASP recommends: 32 MiB, three times over. */
import { randomBytes, scrypt, timingSafeEqual } from 'node:crypto';
import { ShopError } from '../domain.js';

export const [SHORTEST_PASSWORD, LONGEST_PASSWORD] = [10, 1000];

const COST = { N: 2 ** 15, r: 8, p: 3 };
const MOST_WAITING = 20;

let last: Promise<unknown> = Promise.resolve();
let waiting = 0;

/** One at a time, so that a flood of guesses takes neither the server's memory nor all of its threads. */
function derive(password: string, salt: Buffer, cost: typeof COST): Promise<Buffer> {
  if (waiting >= MOST_WAITING) throw new ShopError('overloaded', 'Too many are signing in. Try again in a moment.');
  const options = { ...cost, maxmem: 256 * cost.N * cost.r };
  const derived = last.then(
    () =>
      new Promise<Buffer>((resolve, reject) => {
        // Keyboards differ in how they encode the same letter.
        scrypt(password.normalize('NFKC'), salt, 32, options, (error, key) => (error ? reject(error) : resolve(key)));
      }),
  );
  waiting++;
  last = derived.catch(() => undefined).then(() => waiting--);
  return derived;
}

/** `scrypt$N$r$p$SALT$KEY` */
export async function hashPassword(password: string): Promise<string> {
  const salt = randomBytes(16);
  const key = await derive(password, salt, COST);
  return ['scrypt', COST.N, COST.r, COST.p, salt.toString('base64'), key.toString('base64')].join('$');
}

/** Without a hash it takes as long, so that the time does not tell who has an account. */
export async function isPassword(password: string, hash: string | undefined): Promise<boolean> {
  if (hash === undefined) return hashPassword(password).then(() => false);
  const [, N, r, p, salt, key] = hash.split('$');
  const derived = await derive(password, Buffer.from(salt, 'base64'), { N: Number(N), r: Number(r), p: Number(p) });
  return timingSafeEqual(derived, Buffer.from(key, 'base64'));
}
