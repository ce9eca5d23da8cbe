/** All the settings of a server, and how a merchant changes them. */
import { ShopError } from '../domain.js';
import { databaseSettings } from '../settings/database.js';
import { apiName, type SettingsGroup, type StoredSettings } from '../settings/define.js';
import { listSettings } from '../settings/lists.js';
import {
  readPlatformSettings,
  shopifySettings,
  woocommerceSettings,
  type PlatformSettings,
} from '../settings/platforms.js';
import { serverSettings } from '../settings/server.js';
import { shopSettings } from '../settings/shop.js';
import type { SettingChange } from '../store/settings.js';
import type { TrainingSettings } from '../training/settings.js';
import { readTrainingSettings, sparkSettings, trainingSettings } from '../training/variables.js';
import { invalid, Problem } from './problem.js';

export const SETTINGS_GROUPS: SettingsGroup[] = [
  databaseSettings,
  listSettings,
  shopifySettings,
  woocommerceSettings,
  serverSettings,
  shopSettings,
  trainingSettings,
  sparkSettings,
];

export const SETTINGS = new Map(
  SETTINGS_GROUPS.flatMap(({ settings }) => settings).map((each) => [apiName(each), each]),
);

export type ServerSettings = ReturnType<typeof serverSettings.read> &
  ReturnType<typeof listSettings.read> &
  ReturnType<typeof shopSettings.read> &
  PlatformSettings & {
    /** The variables from which these were read. A stored setting takes the place of none of them. */
    env: NodeJS.ProcessEnv;
    connections: number;
    training: TrainingSettings;
    /** Where the workers of one server share the model. */
    modelFolder?: string;
    /** Set by the demo alone: the key of its storefront, whose origins are known once it listens. */
    demo?: { publicKey: string; origins: string[] };
  };

/** What the environment gives. It needs no database, so a bad variable is refused before one is opened. */
export function readServerSettings(env = process.env): ServerSettings {
  const server = serverSettings.read(env);
  if (server.adminKey !== undefined && server.adminKey === server.storefrontKey) {
    throw new ShopError(
      'bad_setting',
      'ALSOBOUGHT_STOREFRONT_KEY is the same as ALSOBOUGHT_ADMIN_KEY. Give each its own.',
    );
  }
  return {
    ...server,
    ...listSettings.read(env),
    ...shopSettings.read(env),
    ...readPlatformSettings(env),
    env,
    connections: databaseSettings.read(env).connections,
    training: readTrainingSettings(env),
  };
}

export function withStored(settings: ServerSettings, stored: StoredSettings): ServerSettings {
  const { env, shopify, woocommerce } = settings;
  return {
    ...settings,
    ...serverSettings.readStored(env, stored),
    ...listSettings.readStored(env, stored),
    ...shopSettings.readStored(env, stored),
    shopify: { ...shopify, ...shopifySettings.readStored(env, stored) },
    woocommerce: { ...woocommerce, ...woocommerceSettings.readStored(env, stored) },
  };
}

/** Gives what to store for a value in JSON. Throws a 400 or a 409 that names the setting, and never quotes the value. */
export function checkChange(name: string, value: unknown, env: NodeJS.ProcessEnv): SettingChange {
  const refusal = (detail: string): Problem => invalid([{ path: name.slice(0, 100), detail }]);
  const setting = SETTINGS.get(name);
  if (!setting) throw refusal('is not the name of a setting');
  if (!setting.stored || env[setting.name]?.trim()) {
    const detail = `is ${setting.stored ? 'given by' : 'set only through'} the server's environment, as ${setting.name}`;
    throw new Problem(409, 'setting_fixed', `${name} ${detail}.`, { errors: [{ path: name, detail }] });
  }
  const secret = setting.secret ?? false;
  if (value === null) return { name, secret, text: null };
  const text = typeof value === 'string' ? value.trim() : JSON.stringify(value);
  if (text === '') throw refusal('is empty. Send null to return it to its default');
  if (/[\p{Cc}\p{Surrogate}]/u.test(text)) throw refusal('must be one line of valid text');
  const { data, error } = setting.schema.safeParse(text);
  if (error) throw refusal(error.issues[0].message);
  if (typeof value !== 'string' && typeof value !== typeof data) {
    throw refusal(`must be a ${Array.isArray(data) ? 'list' : typeof data}`);
  }
  return { name, secret, text };
}
