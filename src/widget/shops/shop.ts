import type { RowElement } from '../row.js';
import { PATIENCE_MS } from '../server.js';

/** A platform, which knows the cart and how its products look. */
export interface Shop {
  /** The cart's items. Resolves once they are known. */
  cart(): Promise<string[]>;
  /** Shows rows that have their items, and that the shopper is about to see. */
  draw(rows: RowElement[]): Promise<void>;
  /** Called whenever the page or the cookies may have changed. */
  review(): void;
}

/** Only the page's own origin may supply what goes into it. */
export async function askShop<Reply>(address: string, init?: RequestInit): Promise<Reply> {
  const response = await fetch(address, { ...init, mode: 'same-origin', signal: AbortSignal.timeout(3 * PATIENCE_MS) });
  if (!response.ok) throw new Error(`${address} answered ${response.status}.`);
  return (await response.json()) as Reply;
}

/** Has a product's form send a value along, or no longer. */
export function setField(forms: string, name: string, value: string | undefined): void {
  for (const form of document.querySelectorAll(forms)) {
    const field = form.querySelector<HTMLInputElement>(`input[name="${name}"]`);
    if (field?.value === value) continue;
    field?.remove();
    if (value) form.append(Object.assign(document.createElement('input'), { type: 'hidden', name, value }));
  }
}
