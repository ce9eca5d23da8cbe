/** Hands a file's checked rows to the staging tables, with the ids of the items that they mean. */
import type { OrderEntry } from '../store/imports/entries.js';
import type { Staging } from '../store/imports/staging.js';
import { detached } from './cells/text.js';
import type { CheckedRow } from './check-rows.js';
import { Rejection } from './faults.js';
import type { ItemFinder } from './item-finder.js';
import type { Mention } from './layouts/layout.js';
import type { Recognised } from './recognition/recognise.js';
import { userIdOfAddress } from './row.js';

const MOST_REMEMBERED = 500_000;

export class Stager {
  /** The ids that a shop's own catalogue should have had. */
  readonly strangers = new Set<string>();
  private readonly mentioned = new Set<string>();
  private lastOrder: OrderEntry | undefined;
  private lastAddress: { userId: string; address: string } | undefined;

  constructor(
    private readonly file: Recognised,
    private readonly staging: Staging,
    private readonly finder: ItemFinder,
  ) {}

  async stage(batch: CheckedRow[]): Promise<void> {
    await this.finder.prepare(batch);
    let line = 0;
    const onStranger = (itemId: string): void => {
      this.file.conventions.warnings.add(
        'Rows name products that the catalogue lacks, which were added as new items',
        line,
      );
      if (this.strangers.size < MOST_REMEMBERED && !this.strangers.has(itemId)) this.strangers.add(detached(itemId));
    };
    for (const row of batch) {
      const { outcome, mention, order } = row;
      line = row.raw.line;
      if (mention?.itemId) this.mention(mention.itemId, mention);
      if (outcome instanceof Rejection) {
        if (outcome.intended && order && ((order.status ?? 'paid') !== 'paid' || order.test)) this.order(order);
      } else if (outcome.kind !== 'review' && outcome.kind !== 'event') {
        this.staging.add(outcome);
        if (outcome.kind === 'order') this.address(outcome.userId, row.address);
      } else {
        const isReturn = outcome.kind === 'event' && (outcome.quantity ?? 0) < 0;
        const item = this.finder.idOf(outcome.item, this.file.conventions.guesses, isReturn ? undefined : onStranger);
        if (item instanceof Rejection) {
          Object.assign(row, { outcome: item, draft: outcome, userId: outcome.userId });
          continue;
        }
        this.staging.add(Object.assign(outcome, { item }));
        if (mention && !isReturn) this.mention(item, mention);
        if (!isReturn) this.address(outcome.userId, row.address);
        if (order && outcome.kind === 'event' && outcome.type === 'purchase') this.order(order);
      }
    }
    await this.staging.send();
  }

  /** Where each line has a status of its own, one that is cancelled leaves the order to those that are not. */
  private order(order: OrderEntry): void {
    const last = this.lastOrder?.orderId === order.orderId ? this.lastOrder : undefined;
    const status = last?.status === 'paid' ? 'paid' : order.status;
    if (last && last.status === status && last.currency === order.currency && last.updatedAt === order.updatedAt)
      return;
    this.staging.add((this.lastOrder = { ...order, status }));
  }

  /** An order's lines repeat it. */
  private address(userId?: string | null, address?: string): void {
    if (!userId || !address || (this.lastAddress?.userId === userId && this.lastAddress.address === address)) return;
    this.lastAddress = { userId, address };
    this.staging.addAddress(userId, userIdOfAddress(address));
  }

  private mention(itemId: string, mention: Mention): void {
    if (this.mentioned.has(itemId) || Object.values(mention).every((value) => value === null)) return;
    if (this.mentioned.size >= MOST_REMEMBERED) this.mentioned.clear();
    this.mentioned.add(detached(itemId));
    this.staging.add({ kind: 'item', role: 'mention', ...mention, itemId });
  }
}
