import { readFileSync } from 'node:fs';
import { parseEnv } from 'node:util';

/**
 * Adds the `ALSOBOUGHT_` variables of ./.env to those that are set. Any other, such as `DATABASE_URL` or `PORT`, may be
 * meant for another program. Throws where the file is there and cannot be read.
 */
export function loadEnvFile(): void {
  let bytes: Buffer;
  try {
    bytes = readFileSync('.env');
  } catch (error) {
    // A Python environment is often a folder of this name.
    if (error instanceof Error && 'code' in error && (error.code === 'ENOENT' || error.code === 'EISDIR')) return;
    throw error;
  }
  // PowerShell's `>` writes UTF-16. Either decoder drops the byte order mark.
  const text = new TextDecoder(bytes[0] === 0xff ? 'utf-16le' : 'utf-8').decode(bytes);
  // Node 20 takes a line without `=`, or an indented comment, for the start of the next name.
  const assignments = text.split(/\r\n?|\n/).filter((line) => /^\s*(?:export\s+)?ALSOBOUGHT_\w+\s*=/.test(line));
  const variables = assignments.flatMap((line) => Object.entries(parseEnv(line.trim())));
  for (const [name, value] of new Map(variables)) process.env[name] ||= String(value);
}
