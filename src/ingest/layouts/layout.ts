import type { EventType } from '../../domain.js';
import type { Entry, ItemEntry } from '../../store/imports/entries.js';
import type { Lookup } from '../../store/imports/item-lookup.js';
import type { Row } from '../row.js';

/** An item as an order or a review names it. */
export interface ItemReference {
  /** Tried in order. */
  aliases: Lookup[];
  /** The id of the item to create where none fits. Null rejects the row instead. */
  newId: string | null;
  /** Stands in for `newId` in a shop that has no catalogue, where a name is all the id there is. */
  newName?: string | null;
}

/** With an `itemId` of its own, it counts even where the row is rejected. */
export type Mention = Pick<ItemEntry, 'title' | 'categories' | 'brand' | 'price'> & { itemId?: string | null };

/** What one row says. */
export type Draft = Entry<string | ItemReference>;

export interface Context {
  /** What `note` gave first for each key, anywhere in the file. */
  notes: Map<string, { line: number; text: string }>;
  /** The type of events whose file names none. */
  type?: EventType;
}

/** One kind of file: how to know it, and what its rows mean. */
export interface Layout {
  /** For `--format` and reports. */
  name: string;
  kind: 'ids' | 'items' | 'reviews' | 'events';
  /** Field → the names that its column may have, the surest first. A column serves the first field that wants it. */
  columns: Record<string, string[]>;
  /** One field of each list must have a column. */
  needs: string[][];
  /** One name of each list must be among the columns. */
  signs?: string[][];
  /** None of these names may be. */
  unless?: string[];
  /** The file has the first name of each field, and no other column. Its cells are read verbatim. */
  exact?: boolean;
  /** A sign in the first rows, where names are not enough. */
  suits?(rows: Row[], context: Context): boolean;
  /** False where a `"` in a tab-separated file is just a character. */
  quotes?: boolean;
  /** The best rating, where it is known. */
  scale?: number;
  /** Fields that only the first row of an order may give. */
  carried?: string[];
  /** Its ids are numbers that id maps in the same command turn into the real ones. */
  numbered?: boolean;
  /** It describes the items that other files bring, so it is loaded after them. */
  loadedLast?: boolean;
  /** A key and a text that other rows need. It takes a pass of its own. */
  note?(row: Row): [key: string, text: string] | null;
  /** Null for a row that it has rejected. */
  read(row: Row, context: Context): Draft | null;
  /** What a row of a review or an event tells of its item. It fills blanks only. */
  mention?(row: Row): Mention;
}
