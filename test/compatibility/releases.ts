import { readdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const FOLDER = new URL('releases/', import.meta.url);

/** The versions that `npm run baseline` has recorded. */
export const RELEASES = readdirSync(FOLDER).filter((name) => /^\d/.test(name));

export function releaseFile(version: string, name: string): string {
  return fileURLToPath(new URL(`${version}/${name}`, FOLDER));
}
