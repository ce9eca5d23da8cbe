import { useLayoutEffect, useState } from 'preact/hooks';

/** A value that lives outside the tree of components. Those that `use` it are drawn again when it is set. */
export class SharedValue<Value> {
  readonly #listeners = new Set<(value: Value) => void>();

  constructor(private current: Value) {}

  get value(): Value {
    return this.current;
  }

  set(value: Value): void {
    this.current = value;
    for (const listener of this.#listeners) listener(value);
  }

  use(): Value {
    const [, listener] = useState(this.current);
    useLayoutEffect(() => {
      this.#listeners.add(listener);
      return () => this.#listeners.delete(listener);
    }, []);
    return this.current;
  }
}

/** A browser that is set to block storage throws at the mere mention of it. The page then forgets on reload. */
export function remembered(
  where: 'localStorage' | 'sessionStorage',
  name: string,
): { read(): string | null; write(text: string | null): void } {
  const attempt = (use: (storage: Storage) => string | null | void): string | null => {
    try {
      return use(window[where]) ?? null;
    } catch {
      return null;
    }
  };
  return {
    read: () => attempt((storage) => storage.getItem(name)),
    write: (text) => attempt((storage) => (text === null ? storage.removeItem(name) : storage.setItem(name, text))),
  };
}
