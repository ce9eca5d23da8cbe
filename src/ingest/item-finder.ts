import { describeCatalogue, findItems, indexItemNames, type Lookup } from '../store/imports/item-lookup.js';
import type { ImportSession } from '../store/imports/session.js';
import { detached } from './cells/text.js';
import type { CheckedRow } from './check-rows.js';
import { Rejection } from './faults.js';
import { idFault } from './fields.js';
import type { Guesses } from './guesses.js';
import { FEE } from './layouts/drafts.js';
import type { ItemReference } from './layouts/layout.js';

const MOST_REMEMBERED = 500_000;
/** A name that fits more products than this rejects its row at once. */
const MOST_NAMESAKES = 200;
const SEVERAL = new Rejection('the name or SKU fits more than one product');
export const NONE = new Rejection('no product has this SKU or name: import the products first, or in the same command');

const keyOf = ({ kind, text }: Lookup): string => `${kind}:${text}`;

/** Finds the product that an order's line or a review means, by its id, handle, SKU or name. */
export class ItemFinder {
  private readonly found = new Map<string, string[]>();
  private indexed = false;

  private constructor(
    private readonly session: ImportSession,
    private readonly catalogue: { hasAliases: boolean; hasTitles: boolean },
    private readonly verbatim: boolean,
  ) {}

  /** With `verbatim`, an id is never taken for an alias. */
  static async open(session: ImportSession, verbatim: boolean): Promise<ItemFinder> {
    return new ItemFinder(session, await describeCatalogue(session), verbatim);
  }

  /** Looks up a batch's items in one query, before `idOf` is asked for each. */
  async prepare(batch: CheckedRow[]): Promise<void> {
    if (this.found.size > MOST_REMEMBERED) this.found.clear();
    const wanted = new Map<string, Lookup>();
    for (const { outcome } of batch) {
      if (!('item' in outcome) || this.plainId(outcome.item) !== null) continue;
      for (const alias of referenceOf(outcome.item).aliases)
        if (!this.found.has(keyOf(alias))) wanted.set(keyOf(alias), alias);
    }
    if (wanted.size === 0) return;
    if (!this.indexed) await indexItemNames(this.session);
    this.indexed = true;
    const found = await findItems(this.session, [...wanted.values()]);
    [...wanted.keys()].forEach((key, at) => this.found.set(detached(key), found[at]));
  }

  /** `onStranger` is called for an item that a shop's own catalogue should have had. */
  idOf(item: string | ItemReference, guesses: Guesses, onStranger?: (itemId: string) => void): string | Rejection {
    const plain = this.plainId(item);
    if (plain !== null) return plain;
    const { aliases, newId, newName = null, feeName } = referenceOf(item);
    let several: string[] | undefined;
    for (const alias of aliases) {
      // A name may tell apart the products that share a SKU.
      const found = this.found.get(keyOf(alias)) ?? [];
      if (found.length > MOST_NAMESAKES) return SEVERAL;
      const earlier = new Set(several && found.length > 0 ? several : []);
      const fitting = several ? found.filter((id) => earlier.has(id)) : found;
      if (fitting.length === 1) {
        if (feeName !== undefined) guesses.countFee(feeName, false);
        return fitting[0];
      }
      if (fitting.length > 1) several = fitting;
    }
    if (several) return SEVERAL;
    if (feeName !== undefined) {
      guesses.countFee(feeName, true);
      return FEE;
    }
    const id = newId ?? (this.catalogue.hasTitles ? null : newName);
    if (id === null) return NONE;
    const fault = idFault(id);
    if (fault) return new Rejection(`the item id ${fault}`);
    if (this.catalogue.hasAliases) onStranger?.(id);
    return id;
  }

  /** The id, where no lookup could give another. */
  private plainId(item: string | ItemReference): string | null {
    const { hasAliases, hasTitles } = this.catalogue;
    if (typeof item === 'string') return this.verbatim || !hasAliases ? item : null;
    if (item.feeName !== undefined) return null;
    return !hasAliases && !hasTitles && item.aliases.every(({ text }) => text === item.newId) ? item.newId : null;
  }
}

function referenceOf(item: string | ItemReference): ItemReference {
  return typeof item === 'string' ? { aliases: [{ kind: 'any', text: item }], newId: item } : item;
}
