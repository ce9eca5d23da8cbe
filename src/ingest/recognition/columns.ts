/** Matches a layout's fields to a file's columns. */
import { hash } from 'node:crypto';
import { LAYOUTS } from '../layouts/index.js';
import type { Layout } from '../layouts/layout.js';
import { isIgnoring } from '../options.js';
import { plainName, spellingsOf } from '../read/records.js';
import type { Table } from '../read/table.js';

const KNOWN_NAMES = new Set(LAYOUTS.flatMap(({ columns }) => Object.values(columns).flat()).map(plainName));

export function isKnownName(plain: string): boolean {
  return KNOWN_NAMES.has(plain);
}

/** Without a header, a file's first row stands in: it may be a header of names that only an answer makes known. */
export function digestOfHeaders({ hasHeader, names, sample }: Table): string {
  const given = hasHeader ? names : (sample.at(0)?.cells.map(String) ?? []);
  return hash('sha256', given.map(plainName).filter(Boolean).join('\n'), 'base64url');
}

export class Columns {
  private readonly places = new Map<string, Set<number>>();

  /** `names` are what the columns are taken to be called, and `given` what the file calls them. */
  constructor(
    readonly names: string[],
    private readonly given = names,
  ) {
    const spellings = names.map(spellingsOf);
    for (const way of [0, 1]) {
      spellings.forEach(({ [way]: plain }, place) => {
        if (plain) this.places.set(plain, (this.places.get(plain) ?? new Set<number>()).add(place));
      });
    }
  }

  /** The columns of this name, and after them those that have it apart from a unit. */
  called(name: string): number[] {
    return [...(this.places.get(plainName(name)) ?? [])];
  }

  has(name: string): boolean {
    return this.called(name).length > 0;
  }

  /** The fields of a `--map` that this file has a column for, by name or by number. -1 leaves a field unread. */
  mapped(map: Map<string, string>): Map<string, number> {
    const places = new Map<string, number>();
    for (const [field, column] of map) {
      const numbered =
        /^[1-9]\d*$/.test(column) && Number(column) <= this.names.length ? Number(column) - 1 : undefined;
      const own = [this.given.indexOf(column), this.given.map(plainName).indexOf(plainName(column) || '-')];
      const place = column === '' ? -1 : ([...own, ...this.called(column)].find((at) => at >= 0) ?? numbered);
      if (place !== undefined) places.set(field, place);
    }
    return places;
  }

  /** Field → column. `cellsOf` gives a column's first cells. */
  placesFor(layout: Layout, mapped: Map<string, number>, cellsOf?: (place: number) => string[]): Map<string, number> {
    const places = new Map([...mapped].filter(([field, place]) => place >= 0 && !isIgnoring(field)));
    for (const [field, names] of Object.entries(layout.columns)) {
      if (mapped.has(field)) continue;
      const taken = [...places.values(), ...this.ignored(mapped)];
      const fits = layout.fits?.[field];
      const place = names
        .flatMap((name) => this.called(name))
        .find((candidate) => !taken.includes(candidate) && (!fits || !cellsOf || fits(cellsOf(candidate))));
      if (place !== undefined) places.set(field, place);
    }
    return places;
  }

  /** The columns that a `--map` says are not to be read. */
  ignored(mapped: Map<string, number>): number[] {
    return [...mapped].flatMap(([field, place]) => (isIgnoring(field) ? place : []));
  }

  /** Whether the names alone speak for the layout. A column that `--map` takes or sets aside is no sign against it. */
  showSignsOf(
    { exact, later = [], columns, signs = [], unless = [] }: Layout,
    mapped: Map<string, number>,
    setAside: string[],
  ): boolean {
    const own = Object.values(columns).flatMap(([name]) => (later.includes(name) && !this.has(name) ? [] : name));
    if (exact) return own.length === this.names.filter(Boolean).length && own.every((name) => this.has(name));
    const taken = [...mapped.values()];
    const against = unless.filter((name) => !setAside.includes(name)).flatMap((name) => this.called(name));
    return (
      signs.every((names) => names.some((name) => this.has(name))) && against.every((place) => taken.includes(place))
    );
  }
}
