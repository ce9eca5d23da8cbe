/** Random visits in two tabs, against a model of the manual's rules that shares no code with the widget. */
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { shopperToken } from '../../support/shopper-token.js';
import { events, forgetEvents, go, plainTag, settled, stored, tabIn, type AnyPage, type Engine } from './site.js';

const tab = fc.constantFrom(0, 1);
const shopper = fc.constantFrom('', '', 'ann', 'bob');
const consent = fc.constantFrom('', 'granted', 'granted', 'denied');
const track = fc.record({ does: fc.constant('track' as const), tab });
const action = fc.oneof(
  {
    weight: 3,
    arbitrary: fc.record({ does: fc.constantFrom('open' as const, 'swap' as const), tab, shopper, consent }),
  },
  { weight: 1, arbitrary: fc.record({ does: fc.constant('answer' as const), tab, yes: fc.boolean() }) },
  { weight: 3, arbitrary: track },
);
type Action = typeof action extends fc.Arbitrary<infer Each> ? Each : never;

class Model {
  /** Whose each tracked item is: a shopper's, or a guest's. */
  readonly owners = new Map<string, string>();
  refusal = '';
  isRemembered = false;
  /** Who signed in last, in any tab. */
  account = '';
  /** What the remembered guest has done. */
  trail: string[] = [];
  /** `loose` was done on that page while nobody was remembered. */
  readonly tabs = [0, 1].map(() => ({ shopper: '', saidNo: false, loose: [] as string[] }));

  refuse(at: number, by: string): void {
    if (this.refusal !== 'call') this.refusal = by;
    [this.isRemembered, this.trail] = [false, []];
    Object.assign(this.tabs[at], { saidNo: true, loose: [] });
  }

  grant(at: number): void {
    this.refusal = '';
    this.tabs[at].saidNo = false;
    if (this.isRemembered) return;
    [this.isRemembered, this.account, this.trail] = [true, this.tabs[at].shopper, this.tabs[at].loose.splice(0)];
  }

  apply(given: Action, item: string): void {
    const here = this.tabs[given.tab];
    if (given.does === 'track') {
      if (this.refusal || here.saidNo) return;
      const isStale = this.isRemembered && this.account !== here.shopper;
      const owner = isStale ? '' : here.shopper;
      this.owners.set(item, owner || 'guest');
      if (!owner) (this.isRemembered && !isStale ? this.trail : here.loose).push(item);
      return;
    }
    if (given.does === 'answer') {
      if (given.yes) this.grant(given.tab);
      else this.refuse(given.tab, 'call');
    } else {
      if (given.does === 'open' || given.shopper !== here.shopper) here.loose = [];
      Object.assign(here, { shopper: given.shopper, saidNo: false });
      this.account = given.shopper;
      if (given.consent === 'denied') this.refuse(given.tab, 'page');
      if (given.consent === 'granted' && this.refusal !== 'call') this.grant(given.tab);
    }
    if (this.account) for (const each of this.trail.splice(0)) this.owners.set(each, this.account);
  }
}

async function perform(page: AnyPage, given: Action, item: string): Promise<void> {
  if (given.does === 'track') await page.evaluate(`alsobought.track('cart', '${item}')`);
  else if (given.does === 'answer') await page.evaluate(`alsobought.consent(${given.yes})`);
  else {
    const settings = `data-consent="${given.consent}" data-shopper="${given.shopper && shopperToken(given.shopper)}"`;
    if (given.does === 'open') return go(page, '/', '', { settings });
    await page.evaluate(`{
      const body = document.createElement('body');
      body.append(document.createRange().createContextualFragment(${JSON.stringify(plainTag(settings))}));
      document.body.replaceWith(body);
    }`);
  }
  await settled(page);
}

test.each<[Engine, number]>([
  ['Chromium', 25],
  ['Firefox', 2],
])(
  'events reach the right person or nobody, and an id never returns or serves two people (%s)',
  async (engine, numRuns) => {
    const { context, page: first } = await tabIn(engine);
    const tabs = [first, await context.newPage()];
    const visits = fc.asyncProperty(fc.array(action, { minLength: 8, maxLength: 24, size: 'max' }), async (actions) => {
      for (const page of tabs) await go(page, '/', '');
      await first.evaluate(
        `for (const pair of document.cookie.split('; ')) document.cookie = pair + '; Max-Age=0; Path=/'`,
      );
      await forgetEvents();
      const model = new Model();
      const [ids, users] = [[] as (string | undefined)[], new Map<string, string>()];
      for (const [at, given] of actions.entries()) {
        await perform(tabs[given.tab], given, `i${at}`);
        model.apply(given, `i${at}`);
        const { alsobought_visitor: id, ...others } = await stored(tabs[given.tab]);
        expect(Boolean(id)).toBe(model.isRemembered);
        if (!id) expect(Object.keys(others)).toEqual(model.refusal ? ['alsobought_refused'] : []);
        if (id && id !== ids.at(-1)) expect(ids).not.toContain(id);
        ids.push(id);
        if (id && users.has(id)) expect(users.get(id)).toBe(model.account);
        if (id && model.account) users.set(id, model.account);
      }
      const found = (await events()).map(
        ({ item, who }) => [item, who.startsWith('visitor:') ? 'guest' : who] as const,
      );
      expect(new Map(found)).toEqual(model.owners);
    });
    await fc.assert(visits, { numRuns, seed: 25, endOnFailure: true });
  },
);
