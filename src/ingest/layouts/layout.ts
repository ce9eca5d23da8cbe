import type { EventType } from '../../domain.js';
import type { Entry, ItemEntry, OrderEntry } from '../../store/imports/entries.js';
import type { Lookup } from '../../store/imports/item-lookup.js';
import type { DateOrder } from '../cells/dates.js';
import type { Clues } from '../evidence/clues.js';
import type { Values } from '../evidence/values.js';
import type { Table } from '../read/table.js';
import type { Row } from '../row.js';
import type { Notes } from './notes.js';

/** An item as an order or a review names it. */
export interface ItemReference {
  /** Tried in order. */
  aliases: Lookup[];
  /** The id of the item to create where none fits. Null rejects the row instead. */
  newId: string | null;
  /** Stands in for `newId` in a shop that has no catalogue, where a name is all the id there is. */
  newName?: string | null;
  /** The line's name, where it is that of a fee. It is one, unless the catalogue has such a product. */
  feeName?: string;
}

/** With an `itemId` of its own, it counts even where the row is rejected. */
export type Mention = Pick<ItemEntry, 'title' | 'categories' | 'brand' | 'price'> & { itemId?: string | null };

/** What one row says. */
export type Draft = Entry<string | ItemReference>;

export interface Context {
  /** What the layout's `surveys` found, anywhere in the file. */
  notes: Notes;
  /** The type of events whose file names none. */
  type?: EventType;
  /** The storefront's address, without a slash at its end. */
  shopUrl?: string;
}

export type Survey = (row: Row, notes: Notes) => void;

/** One kind of file: how to know it, and what its rows mean. */
export interface Layout {
  /** For `--format` and reports. */
  name: string;
  kind: 'ids' | 'items' | 'reviews' | 'events';
  /** Field → the names that its column may have, the surest first. A column serves the first field that wants it. */
  columns: Record<string, string[]>;
  /** Field → what its first cells must be like, where a column of that name may hold something else. */
  fits?: Record<string, (cells: string[]) => boolean>;
  /** Field → how to know its column where it has none of those names. */
  clues?: Clues;
  /** The layout for a file whose columns, by field, hold these values. */
  adapt?(read: Map<string, Values>): Layout;
  /** One field of each list must have a column. */
  needs: string[][];
  /** One name of each list must be among the columns. */
  signs?: string[][];
  /** None of these names may be. */
  unless?: string[];
  /** The file has the first name of each field, and no other column. Its cells are read verbatim. */
  exact?: boolean;
  /** The columns of an exact layout that files of earlier releases lack. */
  later?: string[];
  /** A sign in the first rows, where names are not enough. */
  suits?(rows: Row[], context: Context): boolean;
  /** Gives each product a row of its own, before columns are matched. Undefined for a file of another kind. */
  split?(table: Table, options: { format?: string; map: Map<string, string> }): Promise<Table | undefined>;
  /** What the report should say of every such file. */
  remark?(row: Row, context: Context): string | undefined;
  /** False where a `"` in a tab-separated file is just a character. */
  quotes?: boolean;
  /** Its rows may end anywhere after this field's column. */
  endsAfter?: string;
  /** Its `user` column holds people's names. */
  usersAreNames?: boolean;
  /** The words for statuses that it gives as numbers. */
  statuses?: Record<string, string>;
  /** The best rating, where it is known. */
  scale?: number;
  /** For dates that leave it open. */
  dateOrder?: DateOrder;
  /** Fields that only the first row of an order may give. */
  carried?: string[];
  /** Its ids are numbers that id maps in the same command turn into the real ones. */
  numbered?: boolean;
  /** Its place among the files of a command, where that is not its kind's. */
  loaded?: 'before-events' | 'last';
  /** Each takes a pass of its own, and notes what other rows need. */
  surveys?: Survey[];
  /** Null for a row that it has rejected. */
  read(row: Row, context: Context): Draft | null;
  /** What a row of a review or an event tells of its item. It fills blanks only. */
  mention?(row: Row): Mention;
  /** What a line tells of its order as a whole. */
  order?(row: Row, context: Context): OrderEntry | undefined;
}
