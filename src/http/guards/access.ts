import type {
  FastifyContextConfig,
  FastifyInstance,
  FastifyRequest,
  onRequestHookHandler,
  preValidationHookHandler,
} from 'fastify';
import { EDITOR_OPERATIONS, editorFault } from '../../access/editors.js';
import type { Account } from '../../store/access/accounts.js';
import { accountOfSession } from '../../store/access/sessions.js';
import type { Role, ValidKey } from '../../store/access/keys.js';
import { Problem } from '../../service/problem.js';
import type { Service } from '../../service/service.js';
import { allowOrigin, createPublicCheck } from './browsers.js';
import { LoadShedder } from './load.js';
import { refuseOtherSites, sessionTokenOf } from './session.js';
import { WorkBudget } from './work-budget.js';

/** The least that a route asks for. */
export type Access = Role | 'anyone';

declare module 'fastify' {
  interface FastifyContextConfig {
    /** Opens a route further than its address does. */
    access?: Access;
    /** Something in the body, such as its signature or a password, stands in for a key. Load is shed all the same. */
    signed?: boolean;
    /** The body is a file: it is streamed, and may take as long as it keeps coming. */
    upload?: boolean;
    /** The route's own error replies, by status, for the OpenAPI document. Those of every route are added. */
    problems?: Record<number, string>;
  }
  interface FastifyRequest {
    /** A signed-in account counts as an admin key. */
    key: ValidKey | null;
    account: Account | null;
  }
}

const RANK: Record<Role, number> = { public: 1, storefront: 2, admin: 3 };
const STATIC_PAGES = /^\/(docs|dashboard)(\/|$)/;
const BEARER = /^Bearer +(\S+)$/i;

/** Closed by default: a route that says nothing needs a storefront key under /v1, and an admin key elsewhere. */
export function accessOf({ url, config }: { url: string; config?: FastifyContextConfig }): Access {
  if (url.startsWith('/v1/admin')) return 'admin';
  if (config?.access) return config.access;
  if (STATIC_PAGES.test(url)) return 'anyone';
  return url.startsWith('/v1/') ? 'storefront' : 'admin';
}

export function forbidden(detail: string): Problem {
  return new Problem(403, 'forbidden', detail);
}

async function admitAccount(service: Service, request: FastifyRequest, token: string): Promise<void> {
  refuseOtherSites(request);
  const account = await accountOfSession(service.reads, token);
  if (!account) throw new Problem(401, 'unauthorized', 'The session has ended. Sign in again.');
  if (account.role === 'editor' && !EDITOR_OPERATIONS.has(request.routeOptions.schema?.operationId ?? '')) {
    throw forbidden('Only an owner may do this.');
  }
  request.account = account;
  request.key = { id: account.id, role: 'admin', hash: '', origins: [], rateLimit: null };
}

const checkEditorsBody: preValidationHookHandler = (request, _reply, done) => {
  const { account, body, routeOptions } = request;
  const fault = account?.role === 'editor' && editorFault(routeOptions.schema?.operationId ?? '', body);
  done(fault ? forbidden(fault) : undefined);
};

/** Puts the check of keys and of load before every route that is added after it. */
export async function guardRoutes(app: FastifyInstance, service: Service): Promise<void> {
  const checkPublic = await createPublicCheck(app);
  const load = new LoadShedder(app.server, service.settings.maxLagMs);

  const guard =
    (needed: Role, shed: boolean): onRequestHookHandler =>
    (request, reply, done) => {
      const token = request.headers.authorization === undefined && sessionTokenOf(request);
      if (token) {
        reply.header('cache-control', 'private, no-store');
        admitAccount(service, request, token).then(() => load.admit(request, reply, done), done);
        return;
      }
      const key = service.keys.find(BEARER.exec(request.headers.authorization ?? '')?.[1]);
      if (!key) {
        // Otherwise the shop's page would see a fault of CORS, and not that its key is wrong.
        const { origin } = request.headers;
        if (origin && service.keys.listsOrigin(origin)) allowOrigin(reply.header('vary', 'origin'), origin);
        done(new Problem(401, 'unauthorized', 'Send a valid key in the header Authorization: Bearer KEY.'));
        return;
      }
      request.key = key;
      // Only a GET that is open to public keys is the same for everyone. A cache must keep nothing else.
      if (needed !== 'public' || request.method === 'POST') reply.header('cache-control', 'private, no-store');
      const proceed = (): void => {
        if (RANK[key.role] < RANK[needed]) done(forbidden(`This route is not open to ${key.role} keys.`));
        else if (shed) load.admit(request, reply, done);
        else done();
      };
      if (key.role === 'public') checkPublic(key, request, reply).then(proceed, done);
      else proceed();
    };

  const budget = new WorkBudget();
  const meterWork: preValidationHookHandler = (request, reply, done) => {
    if (request.key?.role === 'public') budget.admit(request, reply, done);
    else done();
  };

  app.decorateRequest('key', null);
  app.decorateRequest('account', null);
  app.addHook('preParsing', (request, reply, body, done) => {
    done(null, load.meter(request, reply, body));
  });
  app.addHook('onRoute', (route) => {
    const needed = accessOf(route);
    if (needed !== 'anyone') route.onRequest = [guard(needed, route.url !== '/metrics'), route.onRequest ?? []].flat();
    if (route.config?.signed) route.onRequest = (request, reply, done) => load.admit(request, reply, done);
    if (route.method !== 'GET' && EDITOR_OPERATIONS.has(route.schema?.operationId ?? '')) {
      route.preValidation = [checkEditorsBody, route.preValidation ?? []].flat();
    }
    if (needed !== 'public') return;
    route.preValidation = [meterWork, route.preValidation ?? []].flat();
    const { handler } = route;
    route.handler = function (request, reply) {
      const result = handler.call(this, request, reply);
      if (result instanceof Promise) budget.follow(request, result);
      return result;
    };
  });
}
