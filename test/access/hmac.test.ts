import { createHmac } from 'node:crypto';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { hmacWith } from '../../src/access/hmac.js';

test("it signs as Node's own HMAC does, whatever it has signed before", () => {
  const texts = fc.array(fc.string({ unit: 'binary', maxLength: 500, size: 'max' }), { minLength: 1, maxLength: 4 });
  const property = fc.property(fc.uint8Array({ maxLength: 100, size: 'max' }), texts, (secret, all) => {
    const expected = all.map((text) => createHmac('sha256', secret).update(text).digest('base64url'));
    expect(all.map(hmacWith(Buffer.from(secret)))).toEqual(expected);
  });
  fc.assert(property, { seed: 1 });
});
