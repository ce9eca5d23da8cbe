/** Sentence embeddings of items. Only the texts that the cache lacks go through the model. */
import { join } from 'node:path';
import type { ItemText } from '../../domain.js';
import type { Pool } from '../../pool/pool.js';
import { plainText } from '../terms.js';
import { addToCache, type Entry, keyOf, readCache } from './cache.js';
import { type Embeddings, type EmbeddingSettings, embedTask, identityOf } from './sentence-model.js';

/** More than the model reads. */
const MAX_SENTENCE_LENGTH = 1000;
const SENTENCES_PER_TASK = 32;

function sentenceOf({ title, brand, description }: ItemText): string {
  const parts = [title, brand, description].map(plainText).filter(Boolean);
  return parts.join('. ').slice(0, MAX_SENTENCE_LENGTH);
}

export async function embedItems(
  pool: Pool,
  texts: ItemText[],
  settings: EmbeddingSettings,
  onProgress?: (fraction: number) => void,
): Promise<Embeddings> {
  const file = join(settings.cacheDir, `${keyOf(identityOf(settings))}.vectors`);
  const keys = texts.map((text) => keyOf(sentenceOf(text)));
  /** Of items with the same text, the last one stands for all. */
  const rows = new Map(keys.map((key, row) => [key, row]));
  const missing = new Set(rows.values());
  let embeddings: Embeddings = { width: 0, values: new Int8Array(0) };
  const take = ([key, vector]: Entry): void => {
    const { length: width } = vector;
    if (embeddings.width === 0)
      embeddings = { width, values: new Int8Array(new SharedArrayBuffer(texts.length * width)) };
    const row = rows.get(key) ?? 0;
    embeddings.values.set(vector, row * width);
    missing.delete(row);
  };
  readCache(file, (key) => rows.has(key), take);

  const queue = [...missing];
  const embedNext = async (): Promise<void> => {
    const batch = queue.splice(-SENTENCES_PER_TASK);
    const vectors = await pool.run(embedTask, { ...settings, sentences: batch.map((row) => sentenceOf(texts[row])) });
    const entries = batch.map((row, at): Entry => [keys[row], vectors[at]]);
    addToCache(file, entries);
    entries.forEach(take);
    onProgress?.(1 - missing.size / rows.size);
  };
  // One thread goes first, so that the model is downloaded once.
  if (queue.length > 0) await embedNext();
  await Promise.all(
    Array.from({ length: pool.threads }, async () => {
      while (queue.length > 0) await embedNext();
    }),
  );

  const { width, values } = embeddings;
  keys.forEach((key, row) => {
    const twin = rows.get(key) ?? row;
    values.copyWithin(row * width, twin * width, (twin + 1) * width);
  });
  return embeddings;
}
