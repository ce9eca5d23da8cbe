/** What is wrong with the items and events that a shop sends. */
import { isPrivateAttribute, USUAL_PRIVATE_ATTRIBUTES } from '../../settings/private-attributes.js';
import { STAPLE_SHARE } from '../../signals/orders/companions.js';
import { readAttributeNames, type Share, type Symptoms } from '../../store/statistics/symptoms.js';
import type { Service } from '../service.js';
import { count, daysSince, type Finding, ok } from './finding.js';

/** A small shop can have a quiet weekend, and a week without an order. */
const QUIET_DAYS = { events: 3, purchases: 14 };
/** With fewer, any item may be in most of them by chance. */
const FEWEST_ORDERS = 50;
/** From this share of the events or items on, a flaw is a problem. */
const WIDESPREAD = 0.2;

const weightOf = ({ count, of }: Share): Finding['status'] => (count >= WIDESPREAD * of ? 'problem' : 'warning');

export function events({ lastEventAt, lastPurchaseAt, reviewsAlone }: Symptoms): Finding {
  if (reviewsAlone) return ok('The shop has reviews alone, so no events are expected');
  if (!lastEventAt || daysSince(lastEventAt) >= QUIET_DAYS.events) {
    return {
      status: 'problem',
      title: 'No recent events',
      detail: `${lastEventAt ? `The last view, cart or purchase was ${count(daysSince(lastEventAt))} days ago.` : 'No view, cart or purchase with a date has arrived.'} Lists cannot follow what shoppers do now, and no revenue is counted.`,
      remedy:
        'Ask whoever looks after your storefront to check that it sends events and orders, with a key that has not been revoked. Meanwhile you can import your latest orders from a file.',
    };
  }
  if (lastPurchaseAt && daysSince(lastPurchaseAt) < QUIET_DAYS.purchases) return ok('Events and orders are arriving');
  return {
    status: 'warning',
    title: 'No recent orders',
    detail: `Shoppers are browsing, but no purchase has arrived for ${QUIET_DAYS.purchases} days or more, so no revenue is counted.`,
    remedy:
      'Orders come from your shop’s back end or its webhooks, never from a browser. Ask whoever looks after the shop to check that they are sent, or import them from a file.',
  };
}

export function unknownItems({ unknown }: Symptoms): Finding {
  if (unknown.count === 0) return ok('No recent event is for an unknown item');
  return {
    status: weightOf(unknown),
    title: 'Events for unknown items',
    detail: `Of the last ${count(unknown.of)} events, ${count(unknown.count)} named an item that is not in your catalogue, and so has no title or picture to show.`,
    remedy:
      'Import your current catalogue. If these are SKUs or variants of products that it has, include them in the file, and their history moves to the products. Hide any that are no products.',
    items: unknown.examples,
  };
}

export function lacking(share: Share, what: string, harm: string): Finding {
  if (share.count === 0) return ok(`No item on sale lacks ${what}`);
  return {
    status: weightOf(share),
    title: `Items without ${what}`,
    detail: `Of ${count(share.of)} items on sale that were checked, ${count(share.count)} ${share.count === 1 ? 'has' : 'have'} none that is a web address. ${harm}`,
    remedy: `Import a catalogue that gives each item ${what}, or hide these items.`,
    items: share.examples,
  };
}

export function staples({ orders, ordered }: Symptoms, { catalogue, merchandising }: Service): Finding {
  const { hides } = merchandising.rules.inForce({ time: Date.now() / 1000 });
  const found = ordered.filter(
    ({ item, orders: own }) => own > STAPLE_SHARE * orders && catalogue.isAvailable(item) && !hides?.(item),
  );
  if (orders < FEWEST_ORDERS || found.length === 0) return ok('No item that lists can show is in most orders');
  const share = `${Math.round((100 * found[0].orders) / orders)}% of the last ${count(orders)} orders`;
  return {
    status: 'warning',
    title: found.length === 1 ? 'An item is in most orders' : 'Some items are in most orders',
    detail: `${found.length === 1 ? 'It' : 'The first'} is in ${share}. Such an item is often a bag, a gift or a fee, and it leads the best sellers.`,
    remedy: 'Hide it, unless it is a product that you want recommended.',
    items: found.map(({ item }) => item),
  };
}

export async function privateAttributes({ reads, settings }: Service): Promise<Finding> {
  const exposed = (await readAttributeNames(reads)).filter(
    (name) =>
      isPrivateAttribute(name, USUAL_PRIVATE_ATTRIBUTES) && !isPrivateAttribute(name, settings.privateAttributes),
  );
  if (exposed.length === 0) return ok('No attribute that looks private is open to visitors');
  const names = exposed.slice(0, 20).map((name) => `\`${name}\``);
  return {
    status: 'warning',
    title: 'Visitors can read attributes that look private',
    detail: `Anyone who opens your shop can find out each product’s ${names.join(', ')}.`,
    remedy: `Add ${names.join(', ')} to the private attributes on the Settings page. Rows and rules can still use them.`,
  };
}
