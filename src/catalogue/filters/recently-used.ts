/** A storefront uses a few filters over and over. Each that is kept may come to hold a list of all items. */
const MOST_KEPT = 64;

/** A cache that forgets the value that has gone unused longest. */
export class RecentlyUsed<Value> {
  readonly #values = new Map<string, Value>();

  get(key: string, make: () => Value): Value {
    const values = this.#values;
    const value = values.get(key) ?? make();
    values.delete(key);
    values.set(key, value);
    if (values.size > MOST_KEPT) values.delete(values.keys().next().value ?? '');
    return value;
  }
}
