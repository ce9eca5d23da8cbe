/** A setting's value comes from the environment, or else from what the merchant has stored, or else is its default. */
import type { z } from 'zod';
import { ShopError } from '../domain.js';

export interface Setting<Schema extends z.ZodType = z.ZodType> {
  /** Of the environment variable. An empty one counts as unset. */
  name: string;
  /** Reads the variable's text, or the stored text. It gets `undefined` where there is neither, and no default. */
  schema: Schema;
  /** Written as the operator would write it. */
  default?: string;
  /** For the reference: what happens without a value, where there is no default. */
  unset?: string;
  /** One line, for the reference. */
  meaning: string;
  /** Only a setting that has this can be stored. The label names it on the merchant's screen. */
  stored?: { label: string };
  /** Its value stays out of replies and backups. */
  secret?: true;
}

/** The text of each stored setting, by `apiName`. */
export type StoredSettings = Partial<Record<string, string>>;

export interface SettingsGroup<Values = object> {
  title: string;
  settings: Setting[];
  /** Throws a ShopError that names the first bad variable. */
  read(env?: NodeJS.ProcessEnv, stored?: StoredSettings): Values;
  /** Only the values that come from `stored`. */
  readStored(env: NodeJS.ProcessEnv, stored: StoredSettings): Partial<Values>;
}

type ValuesOf<Group extends Record<string, Setting>> = { [Key in keyof Group]: z.output<Group[Key]['schema']> };

export const SETTING_SOURCES = ['default', 'stored', 'environment'] as const;

/** `ALSOBOUGHT_SHOP_URL` is `shopUrl`. */
export function apiName({ name }: Setting): string {
  const words = name.replace(/^ALSOBOUGHT_/, '').toLowerCase();
  return words.replace(/_(.)/g, (_, letter: string) => letter.toUpperCase());
}

/** A stored text that this release cannot read is passed over, since it could not be mended if it stopped the server. */
export function readSetting(
  setting: Setting,
  env: NodeJS.ProcessEnv,
  stored: StoredSettings,
): { value: unknown; source: (typeof SETTING_SOURCES)[number] } {
  const given = env[setting.name]?.trim();
  const text = setting.stored && !given ? stored[apiName(setting)] : undefined;
  const fromStore = text === undefined ? undefined : setting.schema.safeParse(text);
  if (fromStore?.success) return { value: fromStore.data, source: 'stored' };
  const result = setting.schema.safeParse(given || setting.default);
  if (result.success) return { value: result.data, source: given ? 'environment' : 'default' };
  // The value is left out: it may be a key or a password.
  const problem = result.error.issues[0].message.replace(/\.$/, '');
  throw new ShopError('bad_setting', `${setting.name} is not valid: ${problem}. (${setting.meaning})`);
}

/** Declares settings once: for reading them, for the admin routes and for the generated reference. */
export function defineSettings<Group extends Record<string, Setting>>(
  title: string,
  group: Group,
): SettingsGroup<ValuesOf<Group>> {
  const valuesOf = (env: NodeJS.ProcessEnv, stored: StoredSettings, only?: 'stored'): ValuesOf<Group> =>
    Object.fromEntries(
      Object.entries(group).flatMap(([key, setting]) => {
        const { value, source } = readSetting(setting, env, stored);
        return only && source !== only ? [] : [[key, value]];
      }),
    ) as ValuesOf<Group>;
  return {
    title,
    settings: Object.values(group),
    read: (env = process.env, stored = {}) => valuesOf(env, stored),
    readStored: (env, stored) => valuesOf(env, stored, 'stored'),
  };
}
