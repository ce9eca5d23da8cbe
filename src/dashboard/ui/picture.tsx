import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { Icon } from './icon.js';

/** An item's picture, or a stand-in. The address comes from the shop's files, so only a web address is loaded. */
export function Picture({ url }: { url?: string | null }): VNode {
  const [broken, setBroken] = useState<string>();
  const usable = url && url !== broken && /^(https?:)?\/\//i.test(url);
  return (
    <span class="picture">
      {usable ? (
        <img key={url} src={url} alt="" loading="lazy" referrerPolicy="no-referrer" onError={() => setBroken(url)} />
      ) : (
        <Icon name="box" />
      )}
    </span>
  );
}
