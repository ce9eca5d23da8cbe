/** Shorter than this, a key can be guessed by trying. */
const SAFE_KEY_LENGTH = 16;
/** With fewer different characters, a long key is a short one repeated. */
const SAFE_KEY_VARIETY = 6;

export const SAFE_KEY = `${SAFE_KEY_LENGTH} random characters or more, such as the output of \`openssl rand -hex 24\``;

function isWeak(key: string | undefined): boolean {
  return key !== undefined && (key.length < SAFE_KEY_LENGTH || new Set(key).size < SAFE_KEY_VARIETY);
}

/** The names of the settings that hold one. The keys that a server makes are all strong. */
export function weakKeys({ adminKey, storefrontKey }: { adminKey?: string; storefrontKey?: string }): string[] {
  const given = { ALSOBOUGHT_ADMIN_KEY: adminKey, ALSOBOUGHT_STOREFRONT_KEY: storefrontKey };
  return Object.entries(given).flatMap(([name, key]) => (isWeak(key) ? name : []));
}
