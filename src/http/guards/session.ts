/** The cookie of a signed-in account, and the refusal of requests that another site makes a browser send with it. */
import type { FastifyReply, FastifyRequest } from 'fastify';
import { Problem } from '../../service/problem.js';
import { SESSION_DAYS } from '../../store/access/sessions.js';

const NAME = 'alsobought_session';

export function sessionTokenOf({ headers }: FastifyRequest): string | undefined {
  const pairs = headers.cookie?.split(';').map((pair) => pair.trim());
  return pairs?.find((pair) => pair.startsWith(`${NAME}=`))?.slice(NAME.length + 1);
}

/** Without a token, it removes the cookie. */
export function setSessionCookie(reply: FastifyReply, token?: string): void {
  const { protocol, headers } = reply.request;
  // Behind a proxy that is not trusted, only the browser knows that the page came by HTTPS.
  const secure = protocol === 'https' || headers.origin?.startsWith('https:') ? '; Secure' : '';
  const seconds = token ? SESSION_DAYS * 86_400 : 0;
  reply.header('set-cookie', `${NAME}=${token ?? ''}; Path=/; Max-Age=${seconds}; HttpOnly; SameSite=Strict${secure}`);
}

/** `SameSite` is not enough: the shop itself usually lies on the same site, and runs many strangers' scripts. */
export function refuseOtherSites({ headers, host }: FastifyRequest): void {
  const { origin, 'sec-fetch-site': site } = headers;
  const isOwn = site ? site === 'same-origin' || site === 'none' : !origin || URL.parse(origin)?.host === host;
  if (!isOwn)
    throw new Problem(403, 'cross_site', 'A signed-in account works only from the dashboard itself. Use a key.');
}
