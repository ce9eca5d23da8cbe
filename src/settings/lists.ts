import { z } from 'zod';
import { UNDESCRIBED_RULES } from '../catalogue/catalogue.js';
import { defineSettings } from './define.js';

export const DEFAULT_NEW_ITEM_SHARE = 0.1;

export const listSettings = defineSettings('Lists', {
  repeatPurchases: {
    name: 'ALSOBOUGHT_REPEAT_PURCHASES',
    stored: { label: 'Recommend products that a customer has bought' },
    schema: z.stringbool(),
    default: 'false',
    meaning: 'Whether items that a user has bought may come back in their lists, unless a request says otherwise.',
  },
  newItemShare: {
    name: 'ALSOBOUGHT_NEW_ITEM_SHARE',
    stored: { label: 'Share of a row for new products' },
    schema: z.coerce.number().min(0).max(1),
    default: String(DEFAULT_NEW_ITEM_SHARE),
    meaning: "The share of a shopper's list that new items may take, unless a request or a placement says otherwise.",
  },
  inferredConfidence: {
    name: 'ALSOBOUGHT_INFERRED_CONFIDENCE',
    stored: { label: 'Confidence needed for a guessed category' },
    schema: z.coerce.number().min(0).max(1),
    default: '0.5',
    meaning: 'The confidence, from 0 to 1, at which an inferred category counts in filters.',
  },
  undescribedItems: {
    name: 'ALSOBOUGHT_UNDESCRIBED_ITEMS',
    stored: { label: 'Products without a title, price or picture' },
    schema: z.enum(UNDESCRIBED_RULES),
    default: 'auto',
    meaning:
      'Whether lists `serve` or `hold` back an item without a title, price or picture. `auto` holds it once nine in ten items have one.',
  },
});
