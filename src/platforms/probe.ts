import type { Platform } from '../store/platforms/changes.js';
import { WEBHOOKS, webhookPath } from './platforms.js';
import { causeOf } from './request.js';
import { signatureOf } from './webhook.js';

const PATIENCE_MS = 10_000;

/** Sends a signed delivery without a topic, as the shop would. Gives what is wrong, if anything. */
export async function probeServer(platform: Platform, serverUrl: string, secret: string): Promise<string | undefined> {
  const { headers, secretSetting } = WEBHOOKS[platform];
  const body = Buffer.from('{}');
  try {
    const reply = await fetch(serverUrl + webhookPath(platform), {
      method: 'POST',
      headers: { 'content-type': 'application/json', [headers.signature]: signatureOf(body, secret) },
      body,
      redirect: 'manual',
      signal: AbortSignal.timeout(PATIENCE_MS),
    });
    await reply.body?.cancel();
    if (reply.status === 200) return undefined;
    return reply.status === 401
      ? `The server at ${serverUrl} refuses the shop's webhooks. Start it again with this ${secretSetting}.`
      : `${serverUrl} answers a webhook with ${reply.status}. Check that it is this server's address.`;
  } catch (error) {
    return `${serverUrl} cannot be reached from here (${causeOf(error)}). The shop needs it for webhooks and rows.`;
  }
}
