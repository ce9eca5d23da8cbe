import { z } from 'zod';
import { defineSettings } from './define.js';

export const databaseSettings = defineSettings('Database', {
  url: {
    name: 'DATABASE_URL',
    secret: true,
    schema: z
      .string()
      .regex(/^postgres(ql)?:\/\//, 'expected postgres://USER:PASSWORD@HOST:PORT/DATABASE')
      .optional(),
    unset: 'the embedded one',
    meaning: 'A Postgres to use, version 15 or later.',
  },
  dataDir: {
    name: 'ALSOBOUGHT_DATA_DIR',
    schema: z.string(),
    default: './.alsobought',
    meaning: 'The folder of the embedded database and caches.',
  },
  connections: {
    name: 'ALSOBOUGHT_DATABASE_CONNECTIONS',
    schema: z.coerce.number().int().min(4).max(1000),
    default: '10',
    meaning: "The size of each process's pool of connections. A server gives half to reads and half to writes.",
  },
});
