import { z } from 'zod';
import type { Service } from '../../../service/service.js';
import { checkChange, SETTINGS, SETTINGS_GROUPS } from '../../../service/settings.js';
import { apiName, readSetting, SETTING_SOURCES } from '../../../settings/define.js';
import { readStoredSettings, storeSettings } from '../../../store/settings.js';
import type { App } from '../../app-type.js';
import { Limits } from '../../limits.js';

const tags = ['settings'];

const text = z.string().max(Limits.lineLength);
const changes = z
  .record(
    z.string(),
    z.union(
      [text, z.number(), z.boolean(), z.array(text), z.null()],
      'is too long, or of no type that a setting takes',
    ),
  )
  .meta({ id: 'SettingChanges', example: { newItemShare: 0.2 } });

const settingList = z
  .object({
    settings: z.record(
      z.string(),
      z.object({
        value: z.unknown().describe('Null where there is none, and always for a secret'),
        source: z.enum(SETTING_SOURCES),
        secret: z.boolean(),
      }),
    ),
    storable: z
      .array(z.object({ name: z.string(), group: z.string(), label: z.string() }))
      .describe('The settings that `PATCH` takes, unless the environment gives them'),
  })
  .meta({ id: 'Settings', description: 'Every setting, by its variable’s name in camel case and without the prefix' });

const storable = SETTINGS_GROUPS.flatMap(({ title, settings }) =>
  settings.flatMap((setting) => (setting.stored ? { name: apiName(setting), group: title, ...setting.stored } : [])),
);

export function settingRoutes(app: App, service: Service): void {
  async function describe(): Promise<z.infer<typeof settingList>> {
    const stored = await readStoredSettings(service.reads);
    const entries = [...SETTINGS].map(([name, setting]) => {
      const { value = null, source } = readSetting(setting, service.settings.env, stored);
      return [name, { value: setting.secret ? null : value, source, secret: setting.secret ?? false }] as const;
    });
    return { settings: Object.fromEntries(entries), storable };
  }

  app.get(
    '/v1/admin/settings',
    { schema: { tags, operationId: 'getSettings', summary: "This server's settings", response: { 200: settingList } } },
    describe,
  );

  app.patch(
    '/v1/admin/settings',
    {
      config: { problems: { 409: "The environment gives the setting, or it is the operator's" } },
      schema: {
        tags,
        operationId: 'changeSettings',
        summary: 'Store settings',
        description: 'All or nothing. Null returns a setting to its default. Every server follows within two seconds.',
        body: changes,
        response: { 200: settingList },
      },
    },
    async ({ body }) => {
      const checked = Object.entries(body).map(([name, value]) => checkChange(name, value, service.settings.env));
      await storeSettings(service.db, checked);
      await service.refreshSettings();
      return describe();
    },
  );
}
