/** The server's fields and flags, in the words of this page. */

/** What a column may be read as, by what its file holds. */
const OF_ANY_HISTORY = {
  user: 'Customer’s id',
  email: 'Customer’s e-mail address',
  item: 'Product’s id',
  sku: 'SKU',
  name: 'Product’s name',
  time: 'Date',
};

export const MEANINGS: Record<'items' | 'events' | 'reviews', Record<string, string>> = {
  items: {
    item: 'Product’s id',
    sku: 'SKU',
    title: 'Product’s name',
    description: 'Description',
    categories: 'Categories',
    brand: 'Brand',
    price: 'Price',
    salePrice: 'Sale price',
    listPrice: 'Price before a sale',
    stock: 'Number in stock',
    inStock: 'In stock (yes or no)',
    published: 'Published (yes or no)',
    image: 'Picture’s address',
    url: 'Page’s address',
    tags: 'Tags',
  },
  events: {
    order: 'Order number',
    ...OF_ANY_HISTORY,
    quantity: 'Quantity',
    price: 'Price of one unit',
    lineTotal: 'Total of the line',
    lineDiscount: 'Discount on the line',
    orderDiscount: 'Discount on the order',
    discountPercent: 'Discount in percent',
    currency: 'Currency',
    status: 'Order’s status',
    orderRefund: 'Amount refunded on the order',
    type: 'Type of event',
  },
  reviews: { ...OF_ANY_HISTORY, rating: 'Rating', title: 'Review’s title', text: 'Review’s text' },
};

export const HOLDS = { items: 'products', events: 'orders or events', reviews: 'reviews', ids: 'a map of ids' };

/** `optionName1` as "Option name 1". */
export function spelt(field: string): string {
  const words = field.replace(/[A-Z]|\d+/g, (start) => ` ${start.toLowerCase()}`);
  return words[0].toUpperCase() + words.slice(1);
}

const REMEDIES: [flag: RegExp, words: string][] = [
  [/ If (?:not|that is wrong|that is true|one does|a column holds them|it is a table), give --map[^.]*\./g, ''],
  [/ (?:Give|Name (?:it|them),? (?:with|as in)) --map.*?\.(?= |$)/g, ' Choose what each column means in the preview.'],
  [/(?<=If it should be, )give --map[^.]*\./g, 'choose its meaning in the preview.'],
  [/; --map names other columns/g, ''],
  [/; --forget drops them/g, ''],
  [/import it with --overrule/g, 'upload it with the option “Count these orders…”'],
  [/import it with --earlier replace/g, 'upload it again, and choose to replace the earlier upload'],
  [/or add --force/g, 'or tick “Retire them even if they are more than half”'],
  [/set ALSOBOUGHT_SHOP_URL/g, 'give your shop’s address in the settings'],
  [/(?<=[Gg]ive )--date-format|--date-format(?= may)/g, 'the option “Order in dates”'],
  [/--decimal-mark/g, 'the option “Decimal mark”'],
  [/--encoding/g, 'the option “Encoding”'],
  [/--scale/g, 'the option “Best rating in the file”'],
  [/--event-words/g, 'the option “Meanings of events”'],
  [/--type/g, 'the option “Type of events”'],
  [/--format/g, 'the option “Layout”'],
];

export const withoutFlags = (message: string): string =>
  REMEDIES.reduce((text, [flag, words]) => text.replace(flag, words), message);
