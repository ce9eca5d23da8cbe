// Writes the OpenAPI document and the client's types from the routes. Needs dist/, and no database.
import { mkdir, writeFile } from 'node:fs/promises';
import { fileURLToPath } from 'node:url';
import openapiTypes, { astToString } from 'openapi-typescript';
import { format, resolveConfig } from 'prettier';
import { readServerSettings } from '../dist/service/settings.js';
import { buildApp } from '../dist/http/app.js';
import { createLog } from '../dist/http/log.js';
import { Service } from '../dist/service/service.js';
import { connectDatabase } from '../dist/store/connection/database.js';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

const TYPES = 'src/client/schema.d.ts';

const app = await buildApp(new Service(connectDatabase({}, false), readServerSettings({}), createLog('silent')));
await app.ready();
const document = JSON.stringify(app.swagger(), null, 2);
await app.close();

await mkdir('openapi', { recursive: true });
await writeFile('openapi/openapi.json', `${document}\n`);

const types = astToString(await openapiTypes(JSON.parse(document), { defaultNonNullable: false }));
const heading = '// Generated from openapi/openapi.json by `npm run openapi`.\n\n';
await writeFile(TYPES, await format(heading + types, { ...(await resolveConfig(TYPES)), filepath: TYPES }));
