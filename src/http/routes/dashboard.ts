import { fileURLToPath } from 'node:url';
import helmet from '@fastify/helmet';
import staticFiles from '@fastify/static';
import { builtFile } from '../../built.js';
import type { App } from '../app-type.js';

const FILES = fileURLToPath(builtFile('dashboard'));

/** Nothing inline, and nothing from elsewhere but the shop's product pictures, which may be anywhere. */
const POLICY = {
  defaultSrc: ["'none'"],
  scriptSrc: ["'self'"],
  styleSrc: ["'self'"],
  fontSrc: ["'self'"],
  connectSrc: ["'self'"],
  imgSrc: ["'self'", 'https:', 'http:'],
  baseUri: ["'none'"],
  formAction: ["'none'"],
  frameAncestors: ["'none'"],
  requireTrustedTypesFor: ["'script'"],
};

export async function dashboardRoutes(app: App): Promise<void> {
  await app.register(async (pages) => {
    await pages.register(helmet, {
      contentSecurityPolicy: { useDefaults: false, directives: POLICY },
      frameguard: { action: 'deny' },
      // These belong to whoever ends TLS. On plain HTTP, browsers complain of them.
      strictTransportSecurity: false,
      crossOriginOpenerPolicy: false,
      originAgentCluster: false,
    });
    await pages.register(staticFiles, { root: FILES, prefix: '/dashboard/', decorateReply: false });
    // A relative address also holds behind a proxy that adds a prefix.
    pages.get('/dashboard', (_request, reply) => reply.redirect('dashboard/'));
    pages.get('/', { config: { access: 'anyone' } }, (_request, reply) => reply.redirect('dashboard/'));
  });
}
