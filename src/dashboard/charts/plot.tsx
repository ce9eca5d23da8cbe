import type { VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import uPlot from 'uplot';
import { theme } from '../theme.js';
import { plotOptions, type Chart, type Series } from './plot-options.js';

const HEIGHT = 220;
const STEPS: Partial<Record<string, number>> = { ArrowLeft: -1, ArrowRight: 1, Home: -Infinity, End: Infinity };

function Key({ series }: { series: Series }): VNode {
  return <span class={`line-key ${series.look}`} style={{ color: `var(--${series.colour})` }} />;
}

/** The figures at one place, which the pointer or the arrow keys choose. */
function Readout({ x, y, series, at }: Chart & { at: number }): VNode {
  return (
    <div class="tip">
      <strong>{x.format(x.values[at])}</strong>
      {series.map((one) => {
        const value = one.values[at];
        return (
          <p>
            <Key series={one} /> {one.label} <b>{value === null ? '–' : y.format(value)}</b>
          </p>
        );
      })}
    </div>
  );
}

export function Plot(chart: Chart): VNode {
  const { x, y, series } = chart;
  const host = useRef<HTMLDivElement>(null);
  const plot = useRef<uPlot | null>(null);
  const [cursor, setCursor] = useState<{ at: number; onLeft: boolean } | null>(null);

  useEffect(() => {
    const element = host.current;
    if (!element) return;
    const size = (): { width: number; height: number } => ({ width: element.clientWidth, height: HEIGHT });
    const follow = ({ cursor: { idx, left = 0 }, over }: uPlot): void =>
      setCursor(idx == null ? null : { at: idx, onLeft: left < over.clientWidth / 2 });
    const options = { ...plotOptions(chart), ...size(), hooks: { setCursor: [follow] } };
    const drawn = (plot.current = new uPlot(options, [x.values, ...series.map(({ values }) => values)], element));
    const resizing = new ResizeObserver(() => drawn.setSize(size()));
    resizing.observe(element);
    void document.fonts.ready.then(() => drawn.root.isConnected && drawn.redraw(false, true));
    return () => {
      resizing.disconnect();
      drawn.destroy();
    };
  }, [theme.use(), JSON.stringify(chart)]);

  function step(event: KeyboardEvent): void {
    const by = STEPS[event.key];
    if (by === undefined || !plot.current) return;
    event.preventDefault();
    const at = Math.max(0, Math.min(x.values.length - 1, (cursor?.at ?? -1) + by));
    plot.current.setCursor({ left: plot.current.valToPos(x.values[at], 'x'), top: 0 });
  }

  return (
    <figure
      class="plot"
      tabIndex={0}
      aria-label={`Chart of ${y.label} by ${x.label}. The arrow keys step through its values.`}
      onKeyDown={step}
      onBlur={() => plot.current?.setCursor({ left: -10, top: -10 })}
    >
      <div ref={host} class="canvas" style={{ height: `${HEIGHT}px` }} />
      <div class={`readout ${cursor?.onLeft ? 'right' : ''}`} aria-live="polite">
        {cursor && cursor.at < x.values.length && <Readout {...chart} at={cursor.at} />}
      </div>
      {series.length > 1 && (
        <figcaption class="legend">
          {series.map((one) => (
            <span>
              <Key series={one} /> {one.label}
            </span>
          ))}
        </figcaption>
      )}
    </figure>
  );
}
