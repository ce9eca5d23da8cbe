/**
 * HMAC-SHA-256 (RFC 2104) from two one-shot hashes. `createHmac` makes a native object for each call, and making and
 * collecting those took an eighth of the time of a list of similar items.
 */
import { hash } from 'node:crypto';

const BLOCK_BYTES = 64;
const DIGEST_BYTES = 32;
/** A longer text gets a buffer of its own. */
const USUAL_BYTES = 1024;

/** Gives the function that signs a text, in base64url. */
export function hmacWith(secret: Buffer): (text: string) => string {
  const key = secret.length > BLOCK_BYTES ? hash('sha256', secret, 'buffer') : secret;
  const startedWith = (pad: number, room: number): Buffer => {
    const bytes = Buffer.alloc(BLOCK_BYTES + room, pad);
    key.forEach((byte, at) => (bytes[at] ^= byte));
    return bytes;
  };
  const [usual, outer] = [startedWith(0x36, USUAL_BYTES), startedWith(0x5c, DIGEST_BYTES)];
  return (text) => {
    // A UTF-16 unit takes at most three bytes.
    const inner = 3 * text.length <= USUAL_BYTES ? usual : startedWith(0x36, 3 * text.length);
    const length = BLOCK_BYTES + inner.write(text, BLOCK_BYTES);
    outer.write(hash('sha256', inner.subarray(0, length), 'binary'), BLOCK_BYTES, 'binary');
    return hash('sha256', outer, 'base64url');
  };
}
