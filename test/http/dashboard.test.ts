import { beforeAll, expect, test } from 'vitest';
import { startTestServer, type TestServer } from '../support/server.js';

let server: TestServer;

beforeAll(async () => {
  server = await startTestServer();
  return () => server.close();
});

test('the page and all that it names are served without a key, under a policy that allows nothing inline', async () => {
  const { text, headers } = await server.as().get('/dashboard').redirects(1).expect(200);
  expect(headers['content-security-policy']).toMatch(/^default-src 'none';script-src 'self';style-src 'self';/);
  const files = [...text.matchAll(/(?:src|href)="([^"]+)"/g)].map(([, file]) => file);
  expect(files).toEqual(['icon.svg', 'main.css', 'main.js']);
  for (const file of files) await server.as().get(`/dashboard/${file}`).expect(200);
});

test('the licences of what is bundled go with it', async () => {
  const { text } = await server.as().get('/dashboard/licences.txt').expect(200);
  expect(text).toMatch(/SIL Open Font License[^]+openapi-fetch[^]+preact[^]+uplot/i);
});

test.each(['absent.js', '..%2fdomain.js', '%00'])(
  '/dashboard/%s is refused, and serves no other file',
  async (path) => {
    const { status, type } = await server.as().get(`/dashboard/${path}`);
    expect([Math.floor(status / 100), type]).toEqual([4, 'application/problem+json']);
  },
);
