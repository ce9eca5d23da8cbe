// Every group of settings that the built program declares.
import { readdirSync } from 'node:fs';

const folder = new URL('../dist/cli/settings/', import.meta.url);
const modules = await Promise.all(
  readdirSync(folder)
    .sort()
    .map((name) => import(new URL(name, folder))),
);

export const settingsGroups = modules.flatMap(Object.values).filter((value) => Array.isArray(value?.settings));
