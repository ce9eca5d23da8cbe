/** The merchant's rules, and what they ask of one list. */
import type { Catalogue } from '../../catalogue/catalogue.js';
import { compileFilter, type ItemTest } from '../../catalogue/filters/compile.js';
import { parseFilter, type Filter } from '../../catalogue/filters/parse.js';
import { selectionOf, type Selection } from '../../catalogue/filters/selection.js';
import type { ItemKey } from '../../domain.js';
import type { ListOptions, Pin } from '../list.js';

export const RULE_ACTIONS = ['pin', 'boost', 'bury', 'hide'] as const;

export interface Rule {
  action: (typeof RULE_ACTIONS)[number];
  /** It has these or a `filter`. */
  items?: string[];
  filter?: string;
  position?: number;
  strength?: number;
  /** The times are ISO 8601; `until` is the first moment without the rule. */
  when?: { placements?: string[]; item?: string; from?: string; until?: string };
}

/** Where a list will stand. Outside a page it has no placement. */
export interface Occasion {
  placement?: string;
  /** The item that the list, or its page, is about. */
  about?: ItemKey;
}

export const DEFAULT_STRENGTH = 0.5;

/** Of the rules that pick an item, the one with the lowest rank decides: hide, then bury, then the strongest boost. */
const rankOf = ({ action, strength = DEFAULT_STRENGTH }: Rule): number =>
  action === 'hide' ? -3 : action === 'bury' ? -2 : -strength;

interface ParsedRule {
  given: Rule;
  /** As `Steering` counts it. */
  strength: number;
  rank: number;
  filter?: Filter;
  onPages?: Filter;
  from: number;
  until: number;
}

/** A rule in the keys of the catalogue as it now is. */
interface BoundRule extends ParsedRule {
  holdsOn?: ItemTest;
  picks(about: ItemKey | undefined): ItemKey[] | Selection;
  test(about: ItemKey | undefined): ItemTest;
}

function parse(given: Rule): ParsedRule {
  const { action, filter, strength = DEFAULT_STRENGTH, when = {} } = given;
  return {
    ...{ given, rank: rankOf(given), strength: action === 'boost' ? strength : -1 },
    filter: filter === undefined ? undefined : parseFilter(filter),
    onPages: when.item === undefined ? undefined : parseFilter(when.item),
    from: when.from ? Date.parse(when.from) : -Infinity,
    until: when.until ? Date.parse(when.until) : Infinity,
  };
}

function bind(catalogue: Catalogue, rule: ParsedRule): BoundRule {
  const { given, filter, onPages } = rule;
  // In `when.item`, a plain field and one behind `item.` are the same.
  const fixedPages = onPages?.aboutAt === null ? compileFilter(catalogue, onPages) : undefined;
  const holdsOn = fixedPages ?? (onPages && ((item: ItemKey) => compileFilter(catalogue, onPages, item)(item)));
  if (!filter) {
    const items = (given.items ?? []).flatMap((itemId) => catalogue.keyOf(itemId) ?? []);
    const set = new Set(items);
    return { ...rule, holdsOn, picks: () => items, test: () => (item) => set.has(item) };
  }
  const select = (about?: ItemKey): Selection => selectionOf(catalogue, compileFilter(catalogue, filter, about));
  const fixed = filter.aboutAt === null ? select() : undefined;
  const picks = (about?: ItemKey): Selection => fixed ?? select(about);
  return { ...rule, holdsOn, picks, test: (about) => picks(about).passes };
}

type Decider = (item: ItemKey) => BoundRule | undefined;

/** Gives the place of the first rule that picks an item, or −1. */
function firstThatPicks(rules: BoundRule[], about?: ItemKey): (item: ItemKey) => number {
  const tests = rules.map((rule) => rule.test(about));
  return (item) => tests.findIndex((test) => test(item));
}

/** The same for rules that are kept. The items that they name are looked up at once, so only the filters are tried. */
function firstThatPicksOften(rules: BoundRule[]): (item: ItemKey) => number {
  const named = new Map<ItemKey, number>();
  const filters: { place: number; test: ItemTest }[] = [];
  rules.forEach((rule, place) => {
    const picked = rule.picks(undefined);
    if (!Array.isArray(picked)) filters.push({ place, test: picked.passes });
    else for (const item of picked) if (!named.has(item)) named.set(item, place);
  });
  return (item) => {
    const byName = named.get(item);
    for (const { place, test } of filters) {
      if (byName !== undefined && byName < place) break;
      if (test(item)) return place;
    }
    return byName ?? -1;
  };
}

/** The rules in force in one placement, until the catalogue changes or a rule begins or ends. */
interface InForce {
  pins: BoundRule[];
  /** Those that are the same on every page. Each item meets them once. */
  general: BoundRule[];
  decide: Decider;
  byPage: BoundRule[];
}

/** A set of rules. It costs a list about the same however many there are, but for those that depend on the page. */
export class RuleBook {
  readonly #rules: ParsedRule[];
  readonly #inForce = new Map<string | undefined, InForce>();
  #bound: BoundRule[] = [];
  #revision = -1;
  #validUntil = -Infinity;

  constructor(
    private readonly catalogue: Catalogue,
    rules: Iterable<Rule>,
  ) {
    this.#rules = [...rules].map(parse).sort((a, b) => a.rank - b.rank);
  }

  /** The options of a list, with what the rules add to them. */
  steer<Options extends ListOptions>(options: Options, occasion: Occasion): Options {
    if (this.#rules.length === 0) return options;
    const { pins, rules, decide } = this.#applying(occasion);
    const steered: Options = { ...options };
    if (rules.some(({ given }) => given.action === 'hide')) {
      const { hides } = options;
      steered.hides = (item) => decide(item)?.given.action === 'hide' || (hides?.(item) ?? false);
    }
    const nudges = rules.some(({ given }) => given.action !== 'hide');
    if (nudges || pins.length > 0) {
      steered.steering = { pins, strengthOf: nudges ? (item) => decide(item)?.strength ?? 0 : undefined };
    }
    return steered;
  }

  /** Gives the rule that decides an item's place in a list. `pinned` are the list's pinned items, in its order. */
  explain(occasion: Occasion, pinned: ItemKey[]): (item: ItemKey) => Rule | undefined {
    const { pins, decide } = this.#applying(occasion);
    const pinnedBy = new Map<ItemKey, Rule>();
    // Pins take their places in order: a list of items as many as it can, and a filter one.
    for (const { items, given } of pins) {
      for (const item of pinned.slice(pinnedBy.size, Array.isArray(items) ? undefined : pinnedBy.size + 1)) {
        if (!(Array.isArray(items) ? items.includes(item) : items.passes(item))) break;
        pinnedBy.set(item, given);
      }
    }
    return (item) => pinnedBy.get(item) ?? decide(item)?.given;
  }

  #applying({ placement, about }: Occasion): { pins: (Pin & { given: Rule })[]; rules: BoundRule[]; decide: Decider } {
    const inForce = this.#inForceAt(placement);
    const holds = ({ holdsOn }: BoundRule): boolean => !holdsOn || (about !== undefined && holdsOn(about));
    const pins = inForce.pins
      .filter(holds)
      .map((pin) => ({ position: pin.given.position ?? 1, items: pin.picks(about), given: pin.given }));
    const here = inForce.byPage.filter(holds);
    if (here.length === 0) return { pins, rules: inForce.general, decide: inForce.decide };
    const firstHere = firstThatPicks(here, about);
    const decide: Decider = (item) => {
      const [general, place] = [inForce.decide(item), firstHere(item)];
      return place < 0 || (general && general.rank <= here[place].rank) ? general : here[place];
    };
    return { pins, rules: inForce.general.concat(here), decide };
  }

  #inForceAt(placement: string | undefined): InForce {
    const now = Date.now();
    if (this.#revision !== this.catalogue.revision || now >= this.#validUntil) this.#renew(now);
    const known = this.#inForce.get(placement);
    if (known) return known;
    const rules = this.#bound.filter(
      ({ given: { when } }) => !when?.placements || when.placements.some((name) => name === placement),
    );
    const pins = rules.filter(({ given }) => given.action === 'pin');
    const others = rules.filter(({ given }) => given.action !== 'pin');
    const dependsOnPage = ({ onPages, filter }: BoundRule): boolean => Boolean(onPages ?? filter?.aboutAt);
    const general = others.filter((rule) => !dependsOnPage(rule));
    const first = firstThatPicksOften(general);
    // 0 is not yet known, 1 is no rule, and the rest count the rules from 2.
    const verdicts = new Uint16Array(general.length > 0 ? this.catalogue.keyLimit : 0);
    const inForce: InForce = {
      pins: pins.sort((a, b) => (a.given.position ?? 1) - (b.given.position ?? 1)),
      general,
      decide: (item) => {
        // An item may have arrived while the request waited for its history.
        const verdict = item < verdicts.length ? (verdicts[item] ||= 2 + first(item)) : 2 + first(item);
        return verdict > 1 ? general[verdict - 2] : undefined;
      },
      byPage: others.filter(dependsOnPage),
    };
    this.#inForce.set(placement, inForce);
    return inForce;
  }

  #renew(now: number): void {
    this.#revision = this.catalogue.revision;
    this.#validUntil = Math.min(
      ...this.#rules.flatMap(({ from, until }) => [from, until]).filter((time) => time > now),
    );
    const current = this.#rules.filter(({ from, until, strength }) => from <= now && now < until && strength !== 0);
    this.#bound = current.map((rule) => bind(this.catalogue, rule));
    this.#inForce.clear();
  }
}
