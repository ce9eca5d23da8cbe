import { readdirSync, readFileSync, readlinkSync, realpathSync } from 'node:fs';

/** The live processes whose working directory is in `folder`, as Linux's /proc lists them. */
export function processesIn(folder: string): { pid: number; command: string }[] {
  const prefix = `${realpathSync(folder)}/`;
  return readdirSync('/proc')
    .filter((name) => /^\d+$/.test(name))
    .flatMap((pid) => {
      try {
        if (!`${readlinkSync(`/proc/${pid}/cwd`)}/`.startsWith(prefix)) return [];
        return [{ pid: Number(pid), command: readFileSync(`/proc/${pid}/cmdline`, 'utf8').replaceAll('\0', ' ') }];
      } catch {
        return [];
      }
    });
}

/** The number of the main process of a data folder's Postgres. */
export function postmasterOf(dataDir: string): number {
  return parseInt(readFileSync(`${dataDir}/postgres/postmaster.pid`, 'utf8'));
}
