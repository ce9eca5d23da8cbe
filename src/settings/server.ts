import { isIP } from 'node:net';
import { z } from 'zod';
import { nextTimeOf } from './cron.js';
import { defineSettings } from './define.js';
import { serverAddress } from './platforms.js';

const whole = (least: number, most: number) => z.coerce.number().int().min(least).max(most);

const key = z
  .string()
  .regex(/^[!-~]+$/, 'expected printable ASCII without spaces, such as the output of `openssl rand -hex 24`')
  .optional();

function isNetwork(text: string): boolean {
  const [, address = '', bits = '1'] = /^([^/]+)(?:\/(\d+))?$/.exec(text.trim()) ?? [];
  if (isIP(address) === 0) return ['loopback', 'linklocal', 'uniquelocal'].includes(text.trim());
  return +bits >= 1 && +bits <= (isIP(address) === 4 ? 32 : 128);
}

export const serverSettings = defineSettings('Server', {
  host: { name: 'HOST', schema: z.string(), default: '127.0.0.1', meaning: 'The address to listen on.' },
  port: {
    name: 'PORT',
    schema: whole(0, 65_535),
    default: '3000',
    meaning: 'The port to listen on; 0 for any free one.',
  },
  publicUrl: {
    name: 'ALSOBOUGHT_PUBLIC_URL',
    schema: serverAddress.optional(),
    unset: 'the address that it listens on',
    meaning: "Where the shop and its visitors reach this server. The first owner's link and `connect` use it.",
  },
  adminKey: {
    name: 'ALSOBOUGHT_ADMIN_KEY',
    secret: true,
    schema: key,
    unset: 'made at first start and shown once',
    meaning: 'A key that may do everything.',
  },
  storefrontKey: {
    name: 'ALSOBOUGHT_STOREFRONT_KEY',
    secret: true,
    schema: key,
    unset: 'made at first start and shown once',
    meaning: "A key for the shop's back end: all but `/v1/admin` and `/metrics`.",
  },
  shopperSecret: {
    name: 'ALSOBOUGHT_SHOPPER_SECRET',
    stored: { label: 'Shopper secret' },
    secret: true,
    schema: z.string().optional(),
    unset: 'made when a shop is connected; until then no token is taken',
    meaning: "Signs the tokens by which the shop's pages name a signed-in shopper.",
  },
  schedule: {
    name: 'ALSOBOUGHT_SCHEDULE',
    stored: { label: 'When to train' },
    schema: z
      .string()
      .refine(
        (text) => text === 'off' || nextTimeOf(text) !== null,
        'expected off, or a cron expression whose time can come',
      ),
    default: '0 3 * * *',
    meaning: 'When to train: a cron expression in UTC, or `off`.',
  },
  serveOnly: {
    name: 'ALSOBOUGHT_SERVE_ONLY',
    schema: z.stringbool(),
    default: 'false',
    meaning: 'Never train in this server, on schedule or when asked.',
  },
  logLevel: {
    name: 'ALSOBOUGHT_LOG_LEVEL',
    schema: z.enum(['debug', 'info', 'warn', 'error', 'silent']),
    default: 'info',
    meaning: 'One of `debug` (which logs every request), `info`, `warn`, `error` and `silent`.',
  },
  trustProxy: {
    name: 'ALSOBOUGHT_TRUST_PROXY',
    schema: z
      .string()
      .refine((text) => text.split(',').every(isNetwork), 'expected addresses or networks, such as 10.0.0.0/8,::1')
      .optional(),
    unset: 'none',
    meaning:
      "The proxies whose `X-Forwarded-For` gives a visitor's address to the limits of public keys: addresses, networks, `loopback` or `uniquelocal`.",
  },
  publicEventsPerAddress: {
    name: 'ALSOBOUGHT_PUBLIC_EVENTS_PER_ADDRESS',
    schema: whole(1, 1e9),
    default: '5000',
    meaning: 'How many events public keys may store in a day (UTC) from one address.',
  },
  publicEventsPerDay: {
    name: 'ALSOBOUGHT_PUBLIC_EVENTS_PER_DAY',
    schema: whole(1, 1e9),
    default: '1000000',
    meaning: 'How many events public keys may store in a day (UTC) in all.',
  },
  keepViewsDays: {
    name: 'ALSOBOUGHT_KEEP_VIEWS_DAYS',
    stored: { label: 'Days to keep views' },
    schema: whole(1, 36_500).optional(),
    unset: 'for ever',
    meaning: 'Views older than this many days are deleted, and so are guests of whom nothing else is known.',
  },
  backupDir: {
    name: 'ALSOBOUGHT_BACKUP_DIR',
    schema: z.string().optional(),
    unset: 'no nightly backup',
    meaning: 'A folder into which the server writes a backup every night. It keeps the last seven.',
  },
  maxQueue: {
    name: 'ALSOBOUGHT_MAX_QUEUE',
    schema: whole(1, 100_000),
    default: '1000',
    meaning: 'How many requests may wait for a database connection before more get 503.',
  },
  maxLagMs: {
    name: 'ALSOBOUGHT_MAX_LAG_MS',
    schema: whole(1, 600_000),
    default: '1000',
    meaning: 'How many milliseconds a request may have waited behind others before it gets 503.',
  },
  requestTimeoutSeconds: {
    name: 'ALSOBOUGHT_REQUEST_TIMEOUT',
    schema: z.coerce.number().min(0.1).max(300),
    default: '15',
    meaning: 'The seconds that a client has for its headers, and again for a JSON body.',
  },
});
