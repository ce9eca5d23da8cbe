import { normalizeIP } from '@fastify/rate-limit';
import type { FastifyRequest } from 'fastify';

/** Some load balancers add the port, which is another for each connection. */
const WITH_PORT = /^\[([^\]]+)\](?::\d+)?$|^([\d.]+):\d+$/;

/** What a visitor's limits go by. For IPv6 it is the /64, all of which one machine may use. */
export function addressOf({ ip }: FastifyRequest): string {
  return normalizeIP(ip.replace(WITH_PORT, '$1$2'));
}
