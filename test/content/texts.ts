import type { ItemText } from '../../src/domain.js';

export function itemText(title: string | null, rest: Partial<ItemText> = {}): ItemText {
  return { title, brand: null, categories: [], description: null, ...rest };
}
