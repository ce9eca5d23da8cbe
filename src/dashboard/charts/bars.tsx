import type { VNode } from 'preact';

export interface Bar {
  label: string;
  value: number;
  text: string;
  note?: string;
  /** Grey: a bar that is only there to compare with. */
  quiet?: boolean;
}

/** Level bars that carry their figures. They are a table, so a screen reader gets the same. */
export function Bars({ label, bars, most }: { label: string; bars: Bar[]; most?: number }): VNode {
  const full = most ?? (Math.max(...bars.map(({ value }) => value)) || 1);
  return (
    <table class="bars" aria-label={label}>
      <tbody>
        {bars.map((bar) => (
          <tr>
            <th scope="row" title={bar.label}>
              <span>{bar.label}</span>
            </th>
            <td class="track">
              <div class={bar.quiet ? 'quiet' : undefined} style={{ width: `${(100 * bar.value) / full}%` }} />
            </td>
            <td>{bar.text}</td>
            {bar.note !== undefined && <td class="muted">{bar.note}</td>}
          </tr>
        ))}
      </tbody>
    </table>
  );
}
