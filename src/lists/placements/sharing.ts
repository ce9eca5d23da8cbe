/** Which row of a page gets an item that several would hold. Where nothing here decides, the upper row does. */
import type { ItemKey } from '../../domain.js';
import { KINDS } from '../kinds/index.js';
import type { ListKind } from '../kinds/kind.js';
import type { ListItem } from '../list.js';
import type { Recommender } from '../recommender.js';
import type { ListRequest } from '../request.js';

export interface RowPlan {
  kind: ListKind;
  request: ListRequest;
  minItems: number;
  /** The shopper's own item that the row is about. */
  about?: ItemKey;
}

export interface Shares {
  /** The rows, in the order in which they are filled. */
  order: RowPlan[];
  /** What the rows before must leave to a row. */
  reserved: Map<RowPlan, ItemKey[]>;
}

/** What a row would hold if it were alone on the page. */
function alone(recommender: Recommender, { kind, request }: RowPlan, changes?: Partial<ListRequest>): ListItem[] {
  return recommender.list(kind, Object.assign({}, request, changes, { explain: false, predict: false })).items;
}

/** What bought-together has grounds for, less the item's rivals that rank at least as high among the similar items. */
function companionsIn(recommender: Recommender, together: RowPlan, similar: RowPlan): ItemKey[] {
  const { item: about, limit: wanted } = together.request;
  const limit = wanted + similar.request.limit;
  let alike: ItemKey[] | undefined;
  const companions = alone(recommender, together, { limit, fallback: false }).filter(({ item }, place) => {
    if (!recommender.areRivals(about, item)) return true;
    alike ??= alone(recommender, similar).map((each) => each.item);
    return !alike.slice(0, place + 1).includes(item);
  });
  return companions.slice(0, wanted).map(({ item }) => item);
}

const reservedForOthers = (reserved: Shares['reserved'], row: RowPlan): ItemKey[][] =>
  [...reserved].flatMap(([other, items]) => (other === row ? [] : [items]));

export function shareItems(recommender: Recommender, rows: RowPlan[]): Shares {
  const reserved = new Map<RowPlan, ItemKey[]>();
  if (rows.length < 2) return { order: rows, reserved };
  const order = [...rows];
  const claimed = new Set<ItemKey>();
  const reserve = (row: RowPlan, items: ItemKey[]): void => {
    const free = items.filter((item) => !claimed.has(item));
    for (const item of free) claimed.add(item);
    reserved.set(row, free.concat(reserved.get(row) ?? []));
  };

  for (const row of rows) {
    const items = row.request.steering?.pins.length ? alone(recommender, row) : [];
    if (items.length >= row.minItems)
      reserve(
        row,
        items.flatMap(({ item, source }) => (source === 'pinned' ? item : [])),
      );
  }

  // Nothing else can take the place of what the shopper has viewed or bought.
  for (const row of rows.filter(({ kind }) => kind.statesFact)) {
    const items = alone(recommender, row, { taken: row.request.taken?.concat(...reservedForOthers(reserved, row)) });
    if (items.length >= row.minItems)
      reserve(
        row,
        items.map(({ item }) => item),
      );
  }

  for (const together of rows.filter(({ kind }) => kind === KINDS['bought-together'])) {
    const similar = rows.find(({ kind, request }) => kind === KINDS.similar && request.item === together.request.item);
    if (!similar) continue;
    const companions = companionsIn(recommender, together, similar);
    if (companions.length >= together.minItems || together.request.fallback !== false) reserve(together, companions);
    // The similar items go first in either order, so that the other row's filler cannot take them.
    const [first, second] = [order.indexOf(together), order.indexOf(similar)];
    if (first < second) order.splice(first, 0, ...order.splice(second, 1));
  }
  return { order, reserved };
}
