import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { z } from 'zod';
import type { EmbeddingSettings } from '../../content/embeddings/sentence-model.js';
import { databaseSettings } from './database.js';
import type { Setting } from './define.js';

const HUB_NAME = /^\w[\w.-]*\/\w[\w.-]*$/;
/** The original has no quantised ONNX file of the name that the runtime reads; this conversion of it has. */
const MINILM = { names: /^(sentence-transformers\/)?all-MiniLM-L6-v2$/i, onnx: 'Xenova/all-MiniLM-L6-v2' };

/** A name on Hugging Face, or else a folder's absolute path. A folder that exists goes first. */
function modelOf(text: string): string {
  if (existsSync(text)) return resolve(text);
  if (MINILM.names.test(text)) return MINILM.onnx;
  return HUB_NAME.test(text) ? text : resolve(text);
}

export const embeddingModel = {
  name: 'ALSOBOUGHT_EMBEDDINGS',
  schema: z.string().transform(modelOf).optional(),
  unset: 'words alone',
  meaning: 'A sentence model that helps to infer categories: `all-MiniLM-L6-v2`, or a folder.',
} satisfies Setting;

export function embeddingsOf(model: string | undefined, env: NodeJS.ProcessEnv): EmbeddingSettings | undefined {
  return model ? { model, cacheDir: resolve(databaseSettings.read(env).dataDir, 'embeddings') } : undefined;
}
