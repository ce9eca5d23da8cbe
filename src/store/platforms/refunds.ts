/** What is left of a platform's order after its refunds. */
import type { NewOrder } from '../activity/orders.js';
import type { OrderCopy, OrderLine } from './changes.js';
import { factsOf, type Known } from './facts.js';

/** Less money than this is what rounding leaves of none. */
const DUST = 0.001;

export const linesOf = (lines: OrderLine[]): NewOrder['lines'] =>
  lines.flatMap(({ productId, quantity, price, recommendationId }) =>
    quantity > 0 ? { itemId: productId, quantity, price, recommendationId } : [],
  );

const sum = (amounts: number[]): number => amounts.reduce((total, amount) => total + amount, 0);

/** The lines that the shopper has kept, at the prices that they have in the end paid. */
function keptLines(ordered: OrderLine[], copy: OrderCopy, known: Known): OrderLine[] {
  const refunds = factsOf(known, 'refund');
  const returned = new Map<string, number>();
  for (const { id, quantity } of refunds.flatMap(({ lines }) => lines)) {
    returned.set(id, (returned.get(id) ?? 0) + quantity);
  }
  const lines = ordered.map((line) => {
    const quantity = Math.max(0, Math.min(line.kept ?? Infinity, line.quantity - (returned.get(line.id) ?? 0)));
    const price = Number(line.price);
    const paid = line.refunded === undefined ? price * quantity : Math.max(0, price * line.quantity - line.refunded);
    return { line, quantity, paid };
  });
  const kept = lines.filter(({ quantity }) => quantity > 0);
  const ofNoLine = Math.max(copy.refunded ?? 0, sum(refunds.map(({ amount = 0 }) => amount)));
  // What the shop has kept for a returned line is shared among the others, as is a refund that names no line.
  const left = sum(lines.map(({ paid }) => paid)) - ofNoLine;
  const ofKept = sum(kept.map(({ paid }) => paid));
  const hasMoneyGoneBack = ofNoLine > 0 || ordered.some(({ refunded = 0 }) => refunded > 0);
  if (!hasMoneyGoneBack) return kept.map(({ line, quantity }) => ({ ...line, quantity }));
  if (left < DUST && ordered.some(({ price }) => price !== null)) return [];
  return kept.map(({ line, quantity, paid }) => ({
    ...line,
    quantity,
    price: line.price && String(Number(((paid && (paid * left) / ofKept) / quantity).toFixed(6))),
  }));
}

/** An order of which nothing is left is a refunded one. Only a paid order loses what came back. */
export function contentsOf(copy: OrderCopy, known: Known): Pick<NewOrder, 'status' | 'lines'> {
  const ordered = copy.lines.filter(({ quantity }) => quantity > 0);
  const kept = keptLines(ordered, copy, known);
  const status = copy.status === 'paid' && kept.length === 0 && ordered.length > 0 ? 'refunded' : copy.status;
  return { status, lines: linesOf(status === 'paid' ? kept : ordered) };
}
