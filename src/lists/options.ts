/** The options of a list, declared once. Routes, placements and the flags of commands are made from this. */

export const STRATEGIES = ['blend', 'als', 'hybrid'] as const;
export type Strategy = (typeof STRATEGIES)[number];

export const DEFAULT_LIMIT = 10;

/** The value of each kind of option. A `share` runs from 0 to 1. */
export interface OptionValues {
  names: string[];
  ids: string[];
  price: number;
  share: number;
  count: number;
  flag: boolean;
  filter: string;
  strategy: Strategy;
}

export type OptionKind = keyof OptionValues;

export interface ListOption {
  kind: OptionKind;
  meaning: string;
  /** Every kind of list takes it. A kind names the others that it takes. */
  common?: true;
  /** A placement may set it. */
  placed?: true;
  /** It shapes a reply, and so is no flag of a command. */
  ofReply?: true;
}

export const LIST_OPTIONS = {
  category: { kind: 'names', common: true, meaning: 'Only items in one of these categories, in any letter case' },
  brand: { kind: 'names', common: true, meaning: 'Only items of one of these brands, in any letter case' },
  minPrice: { kind: 'price', common: true, meaning: 'Only items that have a price, and cost at least this' },
  maxPrice: { kind: 'price', common: true, meaning: 'Only items that have a price, and cost at most this' },
  exclude: { kind: 'ids', common: true, meaning: 'Items to leave out' },
  filter: {
    kind: 'filter',
    common: true,
    placed: true,
    meaning: 'Only items that pass this, such as `color = "red" AND price < 50`',
  },
  diversity: {
    kind: 'share',
    common: true,
    placed: true,
    meaning: 'From 0 (by score alone) to 1 (as varied as can be)',
  },
  fallback: {
    kind: 'flag',
    common: true,
    placed: true,
    meaning: 'Fill the list with other items where its own evidence ends. On unless turned off',
  },
  explain: {
    kind: 'flag',
    common: true,
    ofReply: true,
    meaning: 'False leaves `because` empty, and the reply comes sooner',
  },
  predict: {
    kind: 'flag',
    common: true,
    ofReply: true,
    meaning: 'False leaves `predictedRating` null, and the reply comes sooner',
  },
  attributes: {
    kind: 'names',
    common: true,
    ofReply: true,
    meaning: 'The attributes to give back with each item. A public key gets no private one',
  },
  strategy: {
    kind: 'strategy',
    meaning: "`blend`: the model's best ranking; `als`: the factorisation alone; `hybrid`: favourite categories",
  },
  topCategories: { kind: 'count', meaning: 'How many favourite categories `hybrid` takes; 3 unless given' },
  repeat: {
    kind: 'flag',
    placed: true,
    meaning: "Let what was bought, or seen in this visit, come back. The shop's setting, unless given",
  },
  due: { kind: 'flag', placed: true, meaning: 'For `buy-again`: only what is due now' },
  newItemShare: {
    kind: 'share',
    placed: true,
    meaning: 'The share of the places that new items, which have no sales yet, may take',
  },
} as const satisfies Record<string, ListOption>;

type Options = typeof LIST_OPTIONS;
export type OptionName = keyof Options;
export type KindOfOption<Name extends OptionName> = Options[Name]['kind'];

/** The names of the options that have a mark. */
export type Marked<Mark extends keyof ListOption> = {
  [Name in OptionName]: Options[Name] extends Record<Mark, true> ? Name : never;
}[OptionName];

export type ListOptions = { [Name in OptionName]?: OptionValues[KindOfOption<Name>] };

export const OPTION_NAMES = Object.keys(LIST_OPTIONS).filter((name): name is OptionName => name in LIST_OPTIONS);

export function optionsMarked<Mark extends 'common' | 'placed' | 'ofReply'>(mark: Mark): Marked<Mark>[] {
  return OPTION_NAMES.filter((name): name is Marked<Mark> => mark in LIST_OPTIONS[name]);
}
