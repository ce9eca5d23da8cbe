import { ShopError } from '../domain.js';
import { collectGarbage } from './garbage.js';

export interface Call {
  module: string;
  name: string;
  input: unknown;
  /** Of the caller's allocations. */
  round: number;
}

/** A `ShopError` travels as data, since an error that is thrown across threads loses its class and its code. */
export type Outcome<O> = { output: O } | { refusal: { code: string; message: string } };

type Exports = Record<string, unknown>;

const modules = new Map<string, Promise<Exports>>();

function load(module: string): Promise<Exports> {
  const loading = modules.get(module) ?? import(module);
  modules.set(module, loading);
  return loading;
}

/** What every thread of the pool runs: finds the named export and calls it. */
export default async function callTask({ module, name, input, round }: Call): Promise<Outcome<unknown>> {
  collectGarbage(round);
  const fn = (await load(module))[name];
  if (typeof fn !== 'function') throw new TypeError(`${module} exports no task named "${name}"`);
  try {
    return { output: await fn(input) };
  } catch (error) {
    if (error instanceof ShopError) return { refusal: { code: error.code, message: error.message } };
    throw error;
  }
}
