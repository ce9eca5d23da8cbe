/** The one-server recipe's script, with a stand-in for Docker that records what it is asked. */
import { cpSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { startProgram } from '../support/cli.js';
import { createTestFolder } from '../support/folder.js';

const LISTENING = 'Listening on http://0.0.0.0:3000\n';
const link = (code: string) => `To make the owner's account, open https://recs.shop.example/dashboard/#setup=${code}\n`;

function recipe() {
  const cwd = createTestFolder();
  cpSync('docker/https/start', join(cwd, 'start'));
  writeFileSync(join(cwd, 'docker'), '#!/bin/sh\necho "$*" >>calls\n[ "$2" != logs ] || cat log\n', { mode: 0o755 });
  const start = (log: string, ...args: string[]) => {
    writeFileSync(join(cwd, 'log'), log);
    return startProgram(join(cwd, 'start'), args, { env: { PATH: `${cwd}:${process.env.PATH}` } }).finished;
  };
  return { cwd, start, read: (name: string) => readFileSync(join(cwd, name), 'utf8') };
}

test('it needs only the domain, and prints the newest link', async () => {
  const { cwd, start, read } = recipe();
  const { stdout } = await start(LISTENING + link('old') + LISTENING + link('new'), 'https://recs.shop.example/');
  expect(stdout.match(/https\S+/g)).toEqual(['https://recs.shop.example/dashboard/#setup=new']);
  expect(read('.env').trim()).toBe('DOMAIN=recs.shop.example');
  expect(statSync(join(cwd, '.env')).mode & 0o777).toBe(0o600);
  expect(read('calls')).toContain('compose up --build --detach');
});

test('it keeps the settings of an earlier start, and gives no link once there is an owner', async () => {
  const { cwd, start, read } = recipe();
  writeFileSync(join(cwd, '.env'), 'DOMAIN=old.shop.example\nALSOBOUGHT_ADMIN_KEY=kept\n');
  expect((await start(LISTENING + link('used') + LISTENING)).stdout.trim()).toBe(
    'The dashboard is at https://old.shop.example',
  );
  await start(LISTENING, 'new.shop.example');
  expect(read('.env')).toBe('DOMAIN=new.shop.example\nALSOBOUGHT_ADMIN_KEY=kept\n');
});

test.each([[[]], [['two words']]])('it refuses %j, and says what to give', async (args) => {
  const { status, stderr } = await recipe().start('', ...args);
  expect([status, stderr]).toEqual([1, expect.stringContaining('recs.shop.example')]);
});
