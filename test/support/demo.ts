import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { expect } from 'vitest';
import type { CliResult, RunningCli } from './cli.js';
import { processesIn } from './processes.js';

/** What a terminal does on Ctrl-C. The program must have been started `detached`. */
export function pressCtrlC({ child }: RunningCli): void {
  process.kill(-Number(child.pid), 'SIGINT');
}

/** Follows what a demo in `cwd` prints, as a new user would, and stops it. Gives all that it printed. */
export async function tryDemo(demo: RunningCli, cwd: string): Promise<CliResult> {
  await demo.waitFor(/Ctrl-C stops/);
  const printed = (pattern: RegExp) => pattern.exec(demo.output.stdout)?.[1] ?? expect.unreachable(`No ${pattern}`);

  const { stdout } = await promisify(execFile)('sh', ['-c', printed(/(curl .*)/)], { env: { PATH: process.env.PATH } });
  const personal = expect.objectContaining({ source: 'personal', title: expect.stringMatching(/\w+ \w+/) });
  expect(JSON.parse(stdout)).toMatchObject({ modelVersion: 1, items: Array(5).fill(personal) });

  expect(await (await fetch(printed(/Swagger UI +(\S+)/))).text()).toContain('swagger-ui');
  const dashboard = new URL(printed(/Dashboard +(\S+)/));
  const page = await (await fetch(dashboard)).text();
  const script = await fetch(new URL(/<script[^>]* src="([^"]+)"/.exec(page)?.[1] ?? 'no-script', dashboard));
  expect([script.status, script.headers.get('content-type')]).toEqual([200, expect.stringContaining('javascript')]);

  const key = new URLSearchParams(dashboard.hash.slice(1)).get('key');
  expect(key).toBe(printed(/Admin key +(\S+)/));
  const models = await fetch(new URL('/v1/admin/models', dashboard), { headers: { authorization: `Bearer ${key}` } });
  expect(models.status).toBe(200);

  pressCtrlC(demo);
  const result = await demo.finished;
  await expect.poll(() => processesIn(cwd)).toEqual([]);
  return result;
}
