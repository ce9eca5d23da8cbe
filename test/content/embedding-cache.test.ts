import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { addToCache, type Entry, keyOf, readCache } from '../../src/content/embeddings/cache.js';
import { createTestFolder } from '../support/folder.js';

const ENTRIES = ['tea', 'saw', '茶'].map((text, at): Entry => [keyOf(text), Int8Array.of(at, -127, 127)]);
/** The key, the width, the vector and the checksum. */
const RECORD_BYTES = 16 + 2 + 3 + 4;

function filledCache(): string {
  const file = join(createTestFolder(), 'cache', 'vectors');
  for (const entry of ENTRIES) addToCache(file, [entry]);
  return file;
}

function read(file: string, wanted = (_key: string) => true): Entry[] {
  const entries: Entry[] = [];
  readCache(file, wanted, (entry) => entries.push(entry));
  return entries;
}

it('keeps the records before a cut or a damaged byte, wherever it is, and can go on from there', () => {
  const file = filledCache();
  const whole = readFileSync(file);
  for (let at = 0; at < whole.length; at++) {
    for (const bytes of [whole.subarray(0, at), whole.with(at, whole[at] ^ 0x10)]) {
      writeFileSync(file, bytes);
      const sound = Math.floor(at / RECORD_BYTES);
      expect(read(file)).toEqual(ENTRIES.slice(0, sound));
      addToCache(file, ENTRIES.slice(sound));
      expect(read(file)).toEqual(ENTRIES);
    }
  }
});

it('drops the texts that are gone once they are the majority', () => {
  const file = filledCache();
  expect(read(file, (key) => key !== keyOf('tea'))).toEqual(ENTRIES.slice(1));
  expect(statSync(file).size).toBe(3 * RECORD_BYTES);
  read(file, (key) => key === keyOf('saw'));
  expect(read(file)).toEqual([ENTRIES[1]]);
});
