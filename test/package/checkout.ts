import { execFileSync } from 'node:child_process';
import { cpSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect } from 'vitest';
import { startProgram, type CliOptions } from '../support/cli.js';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));

/** Puts into `folder` what a fresh clone would hold if everything were committed. */
export function copyCheckout(folder: string): void {
  const list = execFileSync('git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard'], { cwd: ROOT });
  for (const name of list.toString().split('\0')) {
    if (name && existsSync(join(ROOT, name))) cpSync(join(ROOT, name), join(folder, name));
  }
}

/** Cancels what the npm and the vitest that run these tests have put into the environment. */
export function outsideEnvironment(): NodeJS.ProcessEnv {
  const ours = Object.keys(process.env).filter((name) => /^(npm_|VITEST|NODE_ENV$|INIT_CWD$|TEST_)/.test(name));
  const folders = process.env.PATH?.split(':').filter((folder) => !folder.includes('node_modules'));
  return {
    ...Object.fromEntries(ours.map((name) => [name, undefined])),
    PATH: folders?.join(':'),
    PORT: '0',
    NO_COLOR: '1',
    npm_config_registry: npmSetting('registry'),
    npm_config_prefer_offline: 'true',
    npm_config_audit: 'false',
    npm_config_update_notifier: 'false',
  };
}

export function npmSetting(name: string): string {
  return execFileSync('npm', ['config', 'get', name], { encoding: 'utf8' }).trim();
}

/** Runs a program that must succeed, and gives its standard output. */
export async function succeed([program, ...args]: string[], options: CliOptions): Promise<string> {
  const { status, stdout, stderr } = await startProgram(program, args, options).finished;
  expect(status, `${program} ${args.join(' ')}\n${stdout}${stderr}`).toBe(0);
  return stdout;
}
