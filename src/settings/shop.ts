import { z } from 'zod';
import { defineSettings } from './define.js';
import { USUAL_PRIVATE_ATTRIBUTES } from './private-attributes.js';

/** `a, b`, or a list in JSON, whose names may hold commas. */
function splitNames(text: string): unknown {
  if (!text.startsWith('[')) return text.split(',');
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

export const shopSettings = defineSettings('The shop', {
  shopUrl: {
    name: 'ALSOBOUGHT_SHOP_URL',
    stored: { label: "Your shop's address" },
    schema: z
      .url({ protocol: /^https?$/, error: 'it must be an address such as https://shop.example' })
      .transform((url) => new URL(url))
      .transform(({ origin, pathname }) => [origin, ...pathname.split('/').filter(Boolean)].join('/'))
      .optional(),
    unset: 'such items have no URL',
    meaning:
      "The storefront's address. Items get their URLs from it where a platform gives only a handle, and `connect` needs it.",
  },
  privateAttributes: {
    name: 'ALSOBOUGHT_PRIVATE_ATTRIBUTES',
    stored: { label: 'Private attributes' },
    schema: z
      .string()
      .transform(splitNames)
      .pipe(z.array(z.string().trim().min(1).max(200), 'expected a list of names').max(200)),
    default: USUAL_PRIVATE_ATTRIBUTES.join(', '),
    meaning:
      'Attributes that a public key can neither filter by nor be given. `*` at either end of a name stands for any text, and `[]` is none.',
  },
});
