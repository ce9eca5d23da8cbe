/** Turns what a user names (files, folders, archives, workbooks, standard input) into plain or gzipped files. */
import { createReadStream } from 'node:fs';
import { open, readdir, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { FileFault, inFile } from '../faults.js';
import type { Scratch } from './scratch.js';

/** A path, `-` for standard input, or a file that goes by another name than its path. */
export type Input = string | { name: string; path: string };

/** A file that can be read more than once, since settling an ambiguity may take a pass of its own. */
export interface Source {
  name: string;
  path: string;
  size: number;
  /** The folder, archive or workbook that it was found in, where other things may lie beside the data. */
  within?: string;
  /** It is a sheet of a workbook, written out as CSV. */
  sheet?: boolean;
  /** It holds the rejected rows of the file of this name. */
  mends?: string;
}

export async function findSources(input: Input, scratch: Scratch): Promise<Source[]> {
  if (input === '-') return unpack('standard input', await scratch.save(process.stdin), scratch);
  const { name, path } = typeof input === 'string' ? { name: input, path: input } : input;
  return inFile(name, async () => {
    const stats = await stat(path).catch(unreadable);
    if (stats.isFile()) return unpack(name, path, scratch);
    if (!stats.isDirectory()) return unpack(name, await scratch.save(createReadStream(path)), scratch);
    const sources: Source[] = [];
    for (const entry of (await readdir(path).catch(unreadable)).sort()) {
      const file = join(path, entry);
      if (isLitter(entry) || !(await stat(file).catch(unreadable)).isFile()) continue;
      sources.push(...(await unpack(join(name, entry), file, scratch)));
    }
    return inside(name, sources);
  });
}

async function unpack(name: string, path: string, scratch: Scratch, nested = false): Promise<Source[]> {
  return inFile(name, async () => {
    if ((await firstBytes(path)).toString('latin1') !== 'PK\x03\x04') {
      return [{ name, path, size: (await stat(path)).size }];
    }
    const { withArchive } = await import('./zip.js');
    return withArchive(path, async (files) => {
      const sources: Source[] = [];
      if (files.has('xl/workbook.xml')) {
        const { sheetsOf } = await import('./workbook.js');
        for await (const sheet of sheetsOf(files)) {
          const saved = await scratch.save(sheet.csv);
          sources.push({ name: `${name}/${sheet.name}`, path: saved, size: (await stat(saved)).size, sheet: true });
        }
        return sources.length === 1 ? [{ ...sources[0], name }] : inside(name, sources);
      }
      if (nested) throw new FileFault('unreadable_file', 'it is an archive inside an archive. Unpack it first.');
      if (files.has('mimetype') || files.has('[Content_Types].xml')) {
        throw new FileFault(
          'unknown_format',
          'it is an office document, but no xlsx workbook. Save it as CSV or xlsx.',
        );
      }
      for (const [entry, file] of files) {
        if (isLitter(entry)) continue;
        sources.push(...(await unpack(`${name}/${entry}`, await scratch.save(file.read()), scratch, true)));
      }
      return sources.length === 1 ? sources : inside(name, sources);
    });
  });
}

function inside(within: string, sources: Source[]): Source[] {
  if (sources.length === 0) throw new FileFault('unknown_format', 'it holds no files.');
  return sources.map((source) => ({ ...source, within }));
}

/** Hidden files, what macOS and Excel leave beside a file, and our own lists of rejected rows. */
function isLitter(path: string): boolean {
  return /(^|\/)(\.|~\$|__MACOSX\/)|\.rejected\.csv$/.test(path);
}

export async function firstBytes(path: string, count = 4): Promise<Buffer> {
  const file = await open(path).catch(unreadable);
  const { buffer, bytesRead } = await file.read(Buffer.alloc(count), 0, count, 0).finally(() => file.close());
  return buffer.subarray(0, bytesRead);
}

function unreadable(error: NodeJS.ErrnoException): never {
  const causes: Record<string, string> = { ENOENT: 'there is no such file.', EACCES: 'this user may not read it.' };
  throw new FileFault('unreadable_file', causes[error.code ?? ''] ?? `it cannot be read (${error.code}).`);
}
