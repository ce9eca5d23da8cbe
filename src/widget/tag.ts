/** The script tag whose `data-` attributes are the settings. A page that changes without a reload may bring a new one. */

const own = document.currentScript;
const seen = new WeakSet<HTMLScriptElement>();
let current = own instanceof HTMLScriptElement ? own : undefined;

/** A module has no `currentScript`, and other vendors' tags have keys too. */
function findTags(): HTMLScriptElement[] {
  const keyed = [...document.scripts].filter(({ dataset }) => dataset.key);
  const ours = keyed.filter((each) => each.dataset.key?.startsWith('ab_') || each.src === (current?.src || null));
  return ours.length || current ? ours : keyed.filter((each) => each.dataset.server ?? each.src.includes('/widget.js'));
}

/** Of the tags that a page comes with the first counts, since a theme may paste a bare one with each row. */
export function renewTag(isFirstLook = false): boolean {
  const before = current;
  const tags = findTags();
  const added = tags.filter((each) => !seen.has(each));
  for (const each of added) seen.add(each);
  if (isFirstLook || !current?.isConnected) current = tags.at(0) ?? current;
  else current = added.at(0) ?? current;
  return current !== before;
}

export const setting = (name: string): string | undefined => current?.dataset[name] || undefined;

export function serverUrl(path: string): URL {
  const server = current?.dataset.server?.replace(/\/?$/, '/') ?? current?.src ?? '';
  return new URL(path, new URL(server, location.href));
}

export const warn = (text: string): void => console.warn(`alsobought: ${text}`);

export const idsIn = (text: string | null | undefined): string[] =>
  text?.split(',').flatMap((id) => id.trim() || []) ?? [];
