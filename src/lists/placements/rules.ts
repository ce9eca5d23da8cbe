/** The merchant's rules, and what they ask of one list. */
import type { Catalogue } from '../../catalogue/catalogue.js';
import { acquire, emptyDictionary } from '../../catalogue/dictionary.js';
import { compileComparison, compileCondition, type ItemTest } from '../../catalogue/filters/compile.js';
import { type Comparison, type Condition, conjunctsOf, parseFilter, reads } from '../../catalogue/filters/parse.js';
import { selectionOf, type Selection } from '../../catalogue/filters/selection.js';
import type { ItemKey } from '../../domain.js';
import type { Pin, Steering } from '../list.js';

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

/** Where and when a list will stand. Outside a page it has no placement. */
export interface Occasion {
  /** Unix seconds. */
  time: number;
  placement?: string;
  /** The item that the list, or its page, is about. */
  about?: ItemKey;
  /** The list says what the shopper has done, so only a pin that names its placement holds. */
  statesFact?: boolean;
}

/** What the rules ask of one list. */
export interface RulesInForce {
  hides?: ItemTest;
  steering?: Omit<Steering, 'pins'> & { pins: (Pin & { rule: Rule })[] };
  /** The rule that hides, buries or boosts an item. */
  decide: (item: ItemKey) => Rule | undefined;
}

export const DEFAULT_STRENGTH = 0.5;

/** Of the rules that pick an item, the one with the lowest rank decides: hide, then bury, then the strongest boost. */
const rankOf = ({ action, strength = DEFAULT_STRENGTH }: Rule): number =>
  action === 'hide' ? -3 : action === 'bury' ? -2 : -strength;

/** A rule's filter is split by what each of its conditions reads, so that each is judged as seldom as it can be. */
interface ParsedRule {
  rule: Rule;
  /** Unix seconds. */
  from: number;
  until: number;
  /** `when.item`, in which a plain field and one behind `item.` are the same. */
  onPages?: Condition;
  filter?: Condition;
  /** These read only the judged item; only the page's; and both. */
  ofItem: Condition[];
  ofPage: Condition[];
  ofBoth: number[];
}

/** Compiles each comparison once, however many rules have it. */
function compiler(catalogue: Catalogue, about?: ItemKey): (condition: Condition) => ItemTest {
  const tests = new Map<string, ItemTest>();
  const compile = (comparison: Comparison): ItemTest => {
    let test = tests.get(comparison.text);
    if (!test) tests.set(comparison.text, (test = compileComparison(catalogue, comparison, about)));
    return test;
  };
  return (condition) => compileCondition(condition, compile);
}

/** The condition as a test of the page's item: `item.brand = "Acme"` becomes `brand = "Acme"`. Null where it cannot be. */
function aboutPage(condition: Condition): Condition | null {
  if ('not' in condition) {
    const not = aboutPage(condition.not);
    return not && { not };
  }
  if ('operator' in condition) {
    if (!('values' in condition.left || 'values' in condition.right)) return null;
    const [left, right] = [condition.left, condition.right].map((side) =>
      'about' in side ? { field: side.about } : side,
    );
    return { ...condition, left, right, text: `page ${condition.text}` };
  }
  const parts = ('all' in condition ? condition.all : condition.any).map(aboutPage);
  if (!parts.every((part) => part !== null)) return null;
  return 'all' in condition ? { all: parts } : { any: parts };
}

/** The rules in the keys of the catalogue as it now is. */
interface Bound {
  revision: number;
  /** By rule. Whether it holds on a page, and what it pins. */
  holdsOn: ((about: ItemKey | undefined) => boolean)[];
  pinned: ((about: ItemKey | undefined) => ItemKey[] | Selection)[];
  /** The rules that may pick an item on some page, in their order. Each item meets the rules once. */
  candidatesOf: (item: ItemKey) => number[];
}

const NONE: RulesInForce = { decide: () => undefined };

/** A set of rules. A list costs about the same however many there are. */
export class RuleBook {
  readonly #rules: ParsedRule[];
  /** The conditions that read both items. Rules that have the same one share its number. */
  readonly #ofBoth: Condition[] = [];
  #bound: Bound | undefined;

  constructor(
    private readonly catalogue: Catalogue,
    rules: Iterable<Rule>,
  ) {
    const numbers = new Map<string, number>();
    const numberOf = (condition: Condition): number => {
      const json = JSON.stringify(condition);
      if (!numbers.has(json)) numbers.set(json, this.#ofBoth.push(condition) - 1);
      return numbers.get(json) ?? 0;
    };
    const parse = (rule: Rule): ParsedRule => {
      const { from, until, item } = rule.when ?? {};
      const filter = rule.filter === undefined ? undefined : parseFilter(rule.filter).condition;
      const parts = filter && rule.action !== 'pin' ? conjunctsOf(filter) : [];
      const isOfPage = (part: Condition): boolean => !reads(part, 'field') && aboutPage(part) !== null;
      return {
        rule,
        from: from ? Date.parse(from) / 1000 : -Infinity,
        until: until ? Date.parse(until) / 1000 : Infinity,
        onPages: item === undefined ? undefined : parseFilter(item).condition,
        filter,
        ofItem: parts.filter((part) => !reads(part, 'about')),
        ofPage: parts.filter(isOfPage),
        ofBoth: parts.filter((part) => reads(part, 'about') && !isOfPage(part)).map(numberOf),
      };
    };
    this.#rules = [...rules]
      .filter(({ strength }) => strength !== 0)
      .sort((a, b) => rankOf(a) - rankOf(b) || (a.position ?? 1) - (b.position ?? 1))
      .map(parse);
  }

  inForce({ time, placement, about, statesFact }: Occasion): RulesInForce {
    const rules = this.#rules;
    if (rules.length === 0) return NONE;
    if (this.#bound?.revision !== this.catalogue.revision) this.#bound = this.#bind();
    const { holdsOn, pinned, candidatesOf } = this.#bound;
    const holds: boolean[] = [];
    const pins: (Pin & { rule: Rule })[] = [];
    let [hides, nudges] = [false, false];
    rules.forEach(({ rule, from, until }, at) => {
      const placements = rule.when?.placements;
      const isHere = placements
        ? placements.some((name) => name === placement)
        : !(statesFact && rule.action === 'pin');
      if (!(holds[at] = isHere && from <= time && time < until && holdsOn[at](about))) return;
      if (rule.action === 'pin') pins.push({ position: rule.position ?? 1, items: pinned[at](about), rule });
      else if (rule.action === 'hide') hides = true;
      else nudges = true;
    });

    const passes = this.#testOfBoth(about);
    const decide = (item: ItemKey): Rule | undefined => {
      for (const at of candidatesOf(item)) if (holds[at] && passes(rules[at].ofBoth, item)) return rules[at].rule;
      return undefined;
    };
    const strengthOf = (item: ItemKey): number => {
      const rule = decide(item);
      return !rule ? 0 : rule.action === 'boost' ? (rule.strength ?? DEFAULT_STRENGTH) : -1;
    };
    return {
      decide,
      hides: hides ? (item) => decide(item)?.action === 'hide' : undefined,
      steering: nudges || pins.length > 0 ? { pins, strengthOf: nudges ? strengthOf : undefined } : undefined,
    };
  }

  /** Whether an item passes some of the conditions that read both items. Each is judged once for the item at hand. */
  #testOfBoth(about: ItemKey | undefined): (conditions: number[], item: ItemKey) => boolean {
    const compile = compiler(this.catalogue, about);
    const known: { test: ItemTest; item: ItemKey; passes: boolean }[] = [];
    return (conditions, item) => {
      for (const number of conditions) {
        const last = (known[number] ??= { test: compile(this.#ofBoth[number]), item: -1, passes: false });
        if (last.item !== item) [last.item, last.passes] = [item, last.test(item)];
        if (!last.passes) return false;
      }
      return true;
    };
  }

  #bind(): Bound {
    const { catalogue } = this;
    const compile = compiler(catalogue);
    const onPage = (condition: Condition): ItemTest => {
      const turned = aboutPage(condition);
      return turned ? compile(turned) : (about) => compiler(catalogue, about)(condition)(about);
    };
    const holdsOn = this.#rules.map(({ onPages, ofPage }) => {
      const [when, tests] = [onPages && onPage(onPages), ofPage.map(onPage)];
      // Without an item, every field behind `item.` is missing.
      const withoutItem = !when && ofPage.every((part) => compile(part)(-1));
      return (about: ItemKey | undefined) =>
        about === undefined ? withoutItem : (when?.(about) ?? true) && tests.every((test) => test(about));
    });
    const pinned = this.#rules.map(({ rule, filter }) => {
      if (rule.action !== 'pin') return () => [];
      if (filter && reads(filter, 'about')) return (about?: ItemKey) => selectionOf(catalogue, filter, about);
      const fixed = filter ? selectionOf(catalogue, filter) : catalogue.keysOf(rule.items);
      return () => fixed;
    });
    return { revision: catalogue.revision, holdsOn, pinned, candidatesOf: this.#candidates(compile) };
  }

  #candidates(compile: (condition: Condition) => ItemTest): Bound['candidatesOf'] {
    const { catalogue } = this;
    const naming = new Map<ItemKey, number[]>();
    const filters: { at: number; tests: ItemTest[] }[] = [];
    this.#rules.forEach(({ rule, filter, ofItem }, at) => {
      if (rule.action === 'pin') return;
      if (filter) filters.push({ at, tests: ofItem.map(compile) });
      else for (const item of catalogue.keysOf(rule.items)) naming.set(item, [...(naming.get(item) ?? []), at]);
    });
    // Items that the same rules may pick share one list. In `numbers`, 0 is an item that has not met the rules yet.
    const [numbers, lists] = [new Int32Array(catalogue.slotCount), emptyDictionary<number[]>([])];
    const meet = (item: ItemKey): number => {
      const passed = filters.filter(({ tests }) => tests.every((test) => test(item))).map(({ at }) => at);
      const found = passed.concat(naming.get(item) ?? []).sort((a, b) => a - b);
      return 1 + acquire(lists, found.join(), () => found);
    };
    return (item) => lists.values[(numbers[catalogue.slotOf(item)] ||= meet(item)) - 1];
  }
}
