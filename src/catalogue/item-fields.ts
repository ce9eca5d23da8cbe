/** An item's fields, declared once. The SQL, the HTTP schemas, imports, exports and the catalogue in memory read this. */
import type { Attributes, ItemKey } from '../domain.js';

/** The value of each kind of field. A `name`, a `line` and `prose` are texts of rising length. */
export interface FieldValues {
  id: string | null;
  name: string | null;
  line: string | null;
  prose: string | null;
  names: string[];
  amount: number | null;
  flag: boolean;
  attributes: Attributes;
  /** ISO 8601, in UTC. */
  time: string;
}

export type FieldKind = keyof FieldValues;

export interface ItemField {
  kind: FieldKind;
  /** In `items` and in exported files, where it is not the field's own name. */
  column?: string;
  /** The column's default, as SQL, where it cannot be null. */
  initial?: string;
  /** Every server holds it in memory. */
  held?: true;
  /** It outlasts the item's removal. */
  lasting?: true;
  /** For the API's document. */
  meaning?: string;
}

/** In the order of an exported file's columns, so a new field goes last. */
const ITEM_FIELDS = {
  title: { kind: 'line', held: true },
  description: { kind: 'prose' },
  categories: {
    kind: 'names',
    initial: `'{}'`,
    held: true,
    meaning: 'A path, `Makeup > Nails`, counts under each of its levels',
  },
  brand: { kind: 'name', held: true },
  price: { kind: 'amount', held: true },
  imageUrl: { kind: 'line', column: 'image_url', held: true },
  url: { kind: 'line', held: true },
  available: { kind: 'flag', initial: 'true', held: true, meaning: 'An unavailable item stands in no list' },
  hidden: {
    kind: 'flag',
    initial: 'false',
    held: true,
    lasting: true,
    meaning: 'Never recommend this. Only a request or a file that names this field changes it',
  },
  group: {
    kind: 'id',
    column: 'group_id',
    held: true,
    meaning: 'Items of one group are the same product in other sizes or colours. A list holds at most one of them',
  },
  attributes: {
    kind: 'attributes',
    initial: `'{}'`,
    held: true,
    meaning: 'Such as colour, size, tags or region. Filters read them',
  },
  createdAt: {
    kind: 'time',
    column: 'created_at',
    initial: `date_trunc('milliseconds', now())`,
    held: true,
    lasting: true,
    meaning: 'When the item went on sale; otherwise when it was first stored',
  },
  listPrice: { kind: 'amount', column: 'list_price', held: true, meaning: 'The price before a sale' },
} as const satisfies Record<string, ItemField>;

type Fields = typeof ITEM_FIELDS;
export type FieldName = keyof Fields;
export type KindOf<Name extends FieldName> = Fields[Name]['kind'];

export type ItemFields = { [Name in FieldName]: FieldValues[KindOf<Name>] };

/** Fields as a request or a file gives them: any may be left out or null, and a time is in Unix milliseconds. */
export type GivenFields = { [Name in FieldName]?: (KindOf<Name> extends 'time' ? number : ItemFields[Name]) | null };

type HeldName = { [Name in FieldName]: Fields[Name] extends { held: true } ? Name : never }[FieldName];

/** What lists need to know about an item. */
export interface CatalogueItem extends Pick<ItemFields, HeldName> {
  key: ItemKey;
  itemId: string;
  aliases: string[];
  inferredCategory: { name: string; confidence: number } | null;
  deleted: boolean;
}

/** An item of which nothing is known. */
export const BLANK_ITEM: Omit<CatalogueItem, 'key' | 'itemId'> = {
  title: null,
  categories: [],
  brand: null,
  price: null,
  listPrice: null,
  imageUrl: null,
  url: null,
  group: null,
  attributes: {},
  createdAt: new Date(0).toISOString(),
  available: true,
  hidden: false,
  aliases: [],
  inferredCategory: null,
  deleted: false,
};

const isFieldName = (name: string): name is FieldName => name in ITEM_FIELDS;

export type NamedField = ItemField & { name: FieldName; column: string };

export const FIELD_LIST: NamedField[] = Object.keys(ITEM_FIELDS)
  .filter(isFieldName)
  .map((name) => ({ name, column: name, ...ITEM_FIELDS[name] }));
