import type { VNode } from 'preact';
import { useRef, useState } from 'preact/hooks';

export function Copyable({ text }: { text: string }): VNode {
  const code = useRef<HTMLElement>(null);
  const [label, setLabel] = useState('Copy');
  const isLong = text.length > 500;

  async function copy(): Promise<void> {
    try {
      await navigator.clipboard.writeText(text);
      setLabel('Copied');
    } catch {
      // Browsers keep the clipboard from pages on plain HTTP.
      if (code.current) getSelection()?.selectAllChildren(code.current);
      setLabel('Press Ctrl+C');
    }
  }

  return (
    <div class={`copyable ${isLong ? 'long' : ''}`}>
      <code ref={code} tabIndex={isLong ? 0 : undefined}>
        {text}
      </code>
      <button type="button" class="button small" aria-live="polite" onClick={() => void copy()}>
        {label}
      </button>
    </div>
  );
}
