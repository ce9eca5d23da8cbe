import { createServer } from 'node:net';
import { expect, test } from 'vitest';
import { standForElection } from '../../../src/store/embedded/election.js';
import { createTestFolder } from '../../support/folder.js';

test('of many who stand at once, exactly one is elected, also over the remains of the last', async () => {
  const folder = createTestFolder();
  for (let round = 0; round < 20; round++) {
    const servers = Array.from({ length: 8 }, () => createServer((socket) => socket.destroy()));
    const elected = await Promise.all(servers.map((server) => standForElection(server, folder)));
    expect(elected.filter(Boolean)).toHaveLength(1);
    expect(await standForElection(createServer(), folder)).toBe(false);
    await Promise.all(servers.map((server) => new Promise((resolve) => server.close(resolve))));
  }
});
