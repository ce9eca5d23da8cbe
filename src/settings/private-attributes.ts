/** The attributes that a shop keeps from its visitors, such as what an item costs it. */

/** `*` at the start or the end of a name stands for any text. */
export const USUAL_PRIVATE_ATTRIBUTES = [
  '_*',
  ...['cost', 'margin', 'supplier'].flatMap((word) => [word, `${word}_*`, `*_${word}`]),
  ...['cogs', 'markup', 'profit', 'purchase_price', 'buying_price', 'wholesale_price'],
];

/** `unitCost`, `Unit cost` and `unit-cost` are all `unit_cost`. */
function snakeCase(name: string): string {
  return name
    .replace(/(?<=\p{Ll})(?=\p{Lu})/gu, '_')
    .replace(/[\s_.-]+/g, '_')
    .toLowerCase();
}

const matchers = new WeakMap<readonly string[], RegExp>();

/** `privateAttributes` is the setting's value. Case, and the way in which words are joined, make no difference. */
export function isPrivateAttribute(name: string, privateAttributes: readonly string[]): boolean {
  let matcher = matchers.get(privateAttributes);
  if (!matcher) {
    const patterns = privateAttributes.map((entry) => {
      const literal = snakeCase(entry.replace(/^\*|\*$/g, '')).replace(/[$()*+?[\\\]^{|}]/g, '\\$&');
      // A name in one case shows no seams between its words, so those may be missing.
      const seamless = literal.replace(/(?<=.)_(?=.)/g, '_?');
      return `${entry.startsWith('*') ? '' : '^'}${seamless}${entry.endsWith('*') ? '' : '$'}`;
    });
    matchers.set(privateAttributes, (matcher = new RegExp(patterns.length > 0 ? patterns.join('|') : '(?!)')));
  }
  return matcher.test(snakeCase(name)) || matcher.test(name.toLowerCase());
}
