import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { releaseFile, RELEASES } from '../compatibility/releases.js';
import { breakingChanges, type OpenApi } from './breaking-changes.js';

const CURRENT = new URL('../../openapi/openapi.json', import.meta.url);
/** The cases below name places in a document, so they use one that never changes. */
const FIRST = releaseFile('1.0.0', 'openapi.json');

const read = (file: URL | string): OpenApi => JSON.parse(readFileSync(file, 'utf8'));

const EXCEPTIONS: Record<string, string[]> = {
  // A user's record must hold all that is stored. The type `dismiss` shows in it only once the shop has sent one.
  '1.0.0': ['GET /v1/users/{id} 200.events[].type: changed its values'],
  // Health was silent about faults that it now has checks for. The earlier checks keep their names.
  '1.1.0': ['GET /v1/admin/health 200.findings[].check: changed its values'],
};

test('Health keeps every check of 1.1.0', () => {
  const checksIn = (file: URL | string) => JSON.stringify(read(file)).match(/"check":\{[^}]*"enum":(\[.*?\])/)![1];
  const [old, current] = [releaseFile('1.1.0', 'openapi.json'), CURRENT].map((file) => JSON.parse(checksIn(file)));
  expect(current).toEqual(expect.arrayContaining(old));
});

test.each(RELEASES)('the OpenAPI document keeps the promises of %s', (release) => {
  expect(breakingChanges(read(releaseFile(release, 'openapi.json')), read(CURRENT))).toEqual(EXCEPTIONS[release] ?? []);
});

/** The changes found after one value of the document is set, or removed. */
function changesAfter(place: string, value?: unknown): string[] {
  const changed = read(FIRST);
  const steps = (place.startsWith('/') ? `paths ${place}` : `components schemas ${place}`).split(' ');
  const parent = steps.slice(0, -1).reduce((node, step) => Reflect.get(node, step), changed);
  if (value === undefined) Reflect.deleteProperty(parent, steps[steps.length - 1]);
  else Reflect.set(parent, steps[steps.length - 1], value);
  return breakingChanges(read(FIRST), changed);
}

test.each<[string, unknown, string]>([
  ['/v1/trending', undefined, 'GET /v1/trending: removed'],
  ['/v1/trending get operationId', 'rising', 'operationId'],
  ['/v1/trending get parameters 0 name', 'count', 'query.limit: removed'],
  ['/v1/trending get parameters 0 required', true, 'query.limit is required'],
  ['/v1/trending get parameters 0 schema maximum', 100, 'query.limit: changed maximum'],
  ['/v1/trending get responses 200', undefined, '200: removed'],
  ['/healthz get security', undefined, 'now needs a key'],
  ['/v1/admin/trainings post requestBody required', true, 'body: now required'],
  ['ReviewInput properties title', undefined, 'reviews[].title: removed'],
  ['ReviewInput required 3', 'title', 'title is required'],
  ['ReviewInput properties rating type', 'integer', 'rating: changed its type'],
  ['EventInput properties type enum', ['view', 'cart'], 'type: changed its values'],
  ['IdInput anyOf', [{ type: 'string' }], 'userId: changed its type'],
  ['IdInput anyOf 0 pattern', '^\\w+$', 'userId: changed pattern'],
  ['RecommendationList properties categories', undefined, '200.categories: removed'],
  ['ListItem required', [], 'score is required'],
  ['ListItem properties score type', ['number', 'null'], 'score: changed its type'],
  ['ListItem properties source enum 6', 'sponsored', 'source: changed its values'],
])('%s set to %j is a breaking change', (place, value, message) => {
  expect(changesAfter(place, value).join('\n')).toContain(message);
});

test.each<[string, unknown]>([
  ['/v2/trending', { get: { responses: {} } }],
  ['/v1/trending get summary', 'Other words'],
  ['/v1/trending get parameters 0 schema maximum', 5000],
  ['ReviewInput properties language', { type: 'string' }],
  ['ReviewInput required', ['userId', 'itemId']],
  ['EventInput properties type enum 3', 'wish'],
  ['ListItem properties rank', { type: 'integer' }],
  ['ListItem properties title', { type: 'string' }],
])('%s set to %j breaks nothing', (place, value) => {
  expect(changesAfter(place, value)).toEqual([]);
});
