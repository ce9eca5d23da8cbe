import type { z } from 'zod';
import { ShopError } from '../../domain.js';

/** One environment variable. An empty value counts as unset. */
export interface Setting<Schema extends z.ZodType = z.ZodType> {
  name: string;
  /** Reads the variable's text. It gets `undefined` when the variable is unset and has no default. */
  schema: Schema;
  /** Written as the operator would write it. */
  default?: string;
  /** For the reference: what happens without a value, where there is no default. */
  unset?: string;
  /** One line, for the reference. */
  meaning: string;
}

export interface SettingsGroup<Values = unknown> {
  title: string;
  settings: Setting[];
  /** Throws a ShopError that names the first bad variable. */
  read(env?: NodeJS.ProcessEnv): Values;
}

type ValuesOf<Group extends Record<string, Setting>> = { [Key in keyof Group]: z.output<Group[Key]['schema']> };

/** Declares settings once, both for reading them and for the generated reference. */
export function defineSettings<Group extends Record<string, Setting>>(
  title: string,
  group: Group,
): SettingsGroup<ValuesOf<Group>> {
  return {
    title,
    settings: Object.values(group),
    read: (env = process.env) =>
      Object.fromEntries(Object.entries(group).map(([key, setting]) => [key, read(setting, env)])) as ValuesOf<Group>,
  };
}

function read(setting: Setting, env: NodeJS.ProcessEnv): unknown {
  const result = setting.schema.safeParse(env[setting.name]?.trim() || setting.default);
  if (result.success) return result.data;
  // The value is left out: it may be a key or a password.
  const problem = result.error.issues[0].message.replace(/\.$/, '');
  throw new ShopError('bad_setting', `${setting.name} is not valid: ${problem}. (${setting.meaning})`);
}
