/** Keeps the newest fact on each thing. */
import type { Queryable } from '../connection/database.js';
import { FOR_GOOD, type Changes, type Fact, type Platform, type Version } from './changes.js';

export type About = 'product' | 'order' | 'category';

/** All that is known of one product, order or category, by slot. */
export type Known = Map<string, Fact>;

export interface Subject {
  id: string;
  before: Known;
  after: Known;
  /** The given facts that count. */
  news: Fact[];
}

const ABOUT = {
  stock: 'product',
  tracking: 'product',
  variation: 'product',
  giftCard: 'product',
  refund: 'order',
} as const;

function aboutOf(fact: Fact): About {
  if (fact.kind === 'presence') return fact.of;
  return fact.kind === 'product' || fact.kind === 'order' || fact.kind === 'category' ? fact.kind : ABOUT[fact.kind];
}

function slotOf(fact: Fact): string {
  if ('variantId' in fact) return `${fact.kind}:${fact.variantId}`;
  if ('refundId' in fact) return `${fact.kind}:${fact.refundId}`;
  return fact.kind === 'presence' || fact.kind === 'giftCard' ? fact.kind : 'copy';
}

export function factsOf<Kind extends Fact['kind']>(known: Known, kind: Kind): Extract<Fact, { kind: Kind }>[] {
  return [...known.values()].filter((fact): fact is Extract<Fact, { kind: Kind }> => fact.kind === kind);
}

export function isRemoved(known: Known): boolean {
  const presence = factsOf(known, 'presence').at(0);
  return presence?.removed === true && presence.version[0] >= (known.get('copy')?.version[0] ?? 0);
}

function isOlder(version: Version, than: Version): boolean {
  const differs = version.findIndex((part, at) => part !== than[at]);
  return differs >= 0 && version[differs] < than[differs];
}

/** Our own clock dates a presence. One that was set ahead must not outrank all that follows. */
const isMisdated = ({ kind, version: [at] }: Fact): boolean =>
  kind === 'presence' && at !== FOR_GOOD && at > Date.now() + 5 * 60_000;

export async function readFacts(
  db: Queryable,
  platform: Platform,
  about: About,
  ids: string[],
): Promise<Map<string, Known>> {
  const known = new Map(ids.map((id): [string, Known] => [id, new Map()]));
  if (ids.length === 0) return known;
  const { rows } = await db.query<{ subject: string; slot: string; fact: Fact }>(
    'SELECT subject, slot, fact FROM platform_facts WHERE platform = $1 AND about = $2 AND subject = ANY ($3)',
    [platform, about, [...known.keys()]],
  );
  for (const { subject, slot, fact } of rows) known.get(subject)?.set(slot, fact);
  return known;
}

const OLD_SLOTS = `
  SELECT subject, slot FROM platform_facts WHERE platform = $1 AND about = $2 AND subject = ANY ($3) AND stored_at < $4`;

/**
 * A fact that did not come from the shop, as from a staging copy of it, may be dated later than the true one. So what a
 * full sync reads takes the place of old facts whatever their dates, and its product loses the variations that it lacks.
 */
async function dropOverruled(
  db: Queryable,
  [platform, about]: [Platform, About],
  known: Map<string, Known>,
  facts: Fact[],
  until: Date,
): Promise<void> {
  const { rows } = await db.query<{ subject: string; slot: string }>(OLD_SLOTS, [
    platform,
    about,
    [...known.keys()],
    until,
  ]);
  const given = new Map(facts.map((fact) => [`${fact.id} ${slotOf(fact)}`, fact]));
  for (const { subject, slot } of rows) {
    const [old, copy] = [known.get(subject)?.get(slot), given.get(`${subject} copy`)];
    // That a thing is present counts only against a stored removal, which it outdates anyway.
    const isReplaced = old?.kind !== 'presence' && given.has(`${subject} ${slot}`);
    const isGone = old?.kind === 'variation' && copy?.kind === 'product' && !copy.variationIds?.includes(old.variantId);
    if (isReplaced || isGone) known.get(subject)?.delete(slot);
    if (isGone) await db.query(DELETE, [platform, about, subject, slot]);
  }
}

const DELETE = 'DELETE FROM platform_facts WHERE (platform, about, subject, slot) = ($1, $2, $3, $4)';

/** Sets the given facts beside the stored ones, for their subjects and `others`. It stores none. */
export async function weighFacts(
  db: Queryable,
  platform: Platform,
  about: About,
  { facts: given = [], overrulesUntil }: Changes,
  others: string[] = [],
): Promise<Subject[]> {
  const facts = given.filter((fact) => aboutOf(fact) === about);
  const stored = await readFacts(db, platform, about, [...facts.map(({ id }) => id), ...others]);
  const merged = new Map([...stored].map(([id, known]) => [id, new Map(known)]));
  if (overrulesUntil) await dropOverruled(db, [platform, about], merged, facts, overrulesUntil);
  for (const fact of facts) {
    const known = merged.get(fact.id);
    const rival = known?.get(slotOf(fact));
    // That a thing is present is news only where it was once removed.
    const counts = rival
      ? !isOlder(fact.version, rival.version) || isMisdated(rival)
      : fact.kind !== 'presence' || fact.removed;
    if (counts) known?.set(slotOf(fact), fact);
  }
  return [...stored].map(([id, before]) => {
    const after = merged.get(id) ?? before;
    return { id, before, after, news: [...after].flatMap(([slot, fact]) => (fact === before.get(slot) ? [] : fact)) };
  });
}

const WRITE = `
  INSERT INTO platform_facts (platform, about, subject, slot, fact, order_id)
  SELECT $1, * FROM jsonb_to_recordset($2) AS given (about text, subject text, slot text, fact jsonb, "orderId" text)
  ON CONFLICT (platform, about, subject, slot) DO UPDATE SET fact = excluded.fact, order_id = excluded.order_id, stored_at = now()
  WHERE platform_facts.fact <> excluded.fact`;

/** The copy of an order needs the order to be stored. */
export async function writeFacts(db: Queryable, platform: Platform, facts: Fact[]): Promise<void> {
  if (facts.length === 0) return;
  const rows = facts.map((fact) => ({
    about: aboutOf(fact),
    subject: fact.id,
    slot: slotOf(fact),
    fact,
    orderId: fact.kind === 'order' ? fact.orderId : null,
  }));
  await db.query(WRITE, [platform, JSON.stringify(rows)]);
}
