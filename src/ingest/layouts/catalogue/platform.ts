import type { Layout } from '../layout.js';

/**
 * A platform's product export. Its columns are named by these fields, each of which may be absent:
 *
 * - who it is: `item`, `parent`, `id`, `variant`, `handle`, `sku`, `isbn`, `aliases`, `group`, `type`, `rowKind`, `children`, `view`
 * - what it is: `title`, `subtitle`, `description`, `summary`, `categories`, `mainCategory`, `brand`, `image`, `url`,
 *   `createdAt`, `hidden`
 * - attributes: `tags`, `attributes`, `optionName1` and `option1` to 6, and the fields that `attributes` lists below
 * - price: see price.ts; whether it can be bought: see availability.ts
 */
export interface Platform extends Pick<
  Layout,
  'name' | 'signs' | 'unless' | 'columns' | 'fits' | 'clues' | 'needs' | 'suits' | 'dateOrder' | 'endsAfter'
> {
  /** The first of these fields that is filled gives a product's id. `title` gives its slug, which is numbered where
   * it repeats unless `variants` is `same-id`. By default, `item`. */
  ids?: string[];
  /**
   * How a variant's row finds its product: it has the `same-id`; it stands `below` it and has no title, or a `rowKind` other than product; it has the
   * type `variation` and `names-parent` by SKU or as `id:123`; it `has-parent`, by id or SKU, whatever its type; or it is `listed-by-parent` in `children`.
   */
  variants?: 'same-id' | 'below' | 'names-parent' | 'has-parent' | 'listed-by-parent';
  /** A product's own row is no variant, so its price and stock count only where its variants give none. */
  separateHead?: boolean;
  /** Order lines may know a product by name alone: by its title, or as `Title - Small / Red`. */
  foundByName?: boolean;
  /** Field → what stands between the entries of its lists, or null for a cell that is one entry. */
  separators?: Partial<
    Record<'categories' | 'tags' | 'options' | 'sku' | 'brand' | 'image' | 'attributes', RegExp | null>
  >;
  /** Field → how to read the platform's own spelling of a text, or of one entry of a list. */
  spellings?: Partial<Record<'description' | 'categories' | 'tags' | 'options', (text: string) => string>>;
  /** What stands between a name and its value in `attributes`. */
  pairMark?: string;
  /** Fields that become attributes under their own names. */
  attributes?: string[];
  /** The number in `published` that says no, besides 0 and -1. */
  unpublished?: number;
  /** Where a flag says whether it is in stock, the count is not looked at. */
  flagOverStock?: boolean;
  /** A product's page below the shop's address. `{field}` stands for that field's cell. */
  path?: string;
  /** What stands before a picture that has no address of its own. One that begins with `/` is below the shop's. */
  imageBase?: string;
  /** Field → what stands before its id in a second alias. */
  prefixes?: Record<string, string>;
}

/** The columns of numbered options. In each name, `#` stands for the number. */
export function optionColumns(count: number, name: string[], value: string[]): Layout['columns'] {
  const numbered = (names: string[], at: number): string[] => names.map((text) => text.replace('#', String(at)));
  const places = Array.from({ length: count }, (_, at) => at + 1);
  return Object.fromEntries(
    places.flatMap((at) => [
      [`optionName${at}`, numbered(name, at)],
      [`option${at}`, numbered(value, at)],
    ]),
  );
}

export const OPTIONS = [1, 2, 3, 4, 5, 6].map((at) => ({ name: `optionName${at}`, value: `option${at}` }));
