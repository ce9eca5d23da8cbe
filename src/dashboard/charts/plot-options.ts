/** The house style, in uPlot's terms. */
import uPlot from 'uplot';
import { compact } from '../format.js';
import { colour } from '../theme.js';

const DAY = 86_400;
const WHOLE_STEPS = Array.from({ length: 12 }, (_, power) => [1, 2, 5].map((digit) => digit * 10 ** power)).flat();
/** uPlot reads multiples of 30 and 365 days as calendar months and years. */
const TIME_STEPS = [1, 2, 7, 14, 30, 60, 90, 180, 365, 730, 1825, 3650, 18_250].map((days) => days * DAY);

interface Axis {
  label: string;
  /** `time` is in Unix seconds; `whole` has no ticks between integers. */
  scale: 'time' | 'log' | 'whole' | 'fraction';
  /** For the readout. */
  format: (value: number) => string;
}

export interface Series {
  label: string;
  values: (number | null)[];
  /** A colour's name in styles/theme.css. */
  colour: string;
  /** Lines differ by dashes too, so that none is told by colour alone. */
  look: 'area' | 'line' | 'dashed' | 'dotted' | 'points';
}

export interface Chart {
  x: Axis & { values: number[] };
  y: Axis;
  series: Series[];
}

const DASHES: Partial<Record<Series['look'], number[]>> = { dashed: [6, 4], dotted: [2, 3] };

function timeTick(seconds: number, step: number): string {
  const parts: Intl.DateTimeFormatOptions =
    step < 28 * DAY
      ? { month: 'short', day: 'numeric' }
      : { year: 'numeric', month: step < 365 * DAY ? 'short' : undefined };
  return new Date(seconds * 1000).toLocaleDateString('en-US', { timeZone: 'UTC', ...parts });
}

function powersOfTen(most: number): number[] {
  return Array.from({ length: Math.floor(Math.log10(most)) + 1 }, (_, power) => 10 ** power);
}

function axisOf({ label, scale }: Axis, upright: boolean): uPlot.Axis {
  const family = getComputedStyle(document.body).fontFamily;
  return {
    label,
    font: `12px ${family}`,
    labelFont: `12px ${family}`,
    labelSize: 20,
    size: upright ? 46 : 28,
    space: upright ? 40 : 76,
    stroke: colour('muted'),
    ticks: { show: false },
    grid: { show: upright || scale === 'log', stroke: colour('line'), width: 1 },
    values: (_plot, ticks, _axis, _space, step) =>
      ticks.map((tick) => (scale === 'time' ? timeTick(tick, step) : compact(tick))),
    ...(scale === 'time' && { incrs: TIME_STEPS }),
    ...(scale === 'whole' && { incrs: WHOLE_STEPS }),
    ...(scale === 'log' && { splits: (_plot, _axis, _least, most) => powersOfTen(most), filter: (_plot, all) => all }),
  };
}

function scaleOf({ scale }: Axis, upright: boolean): uPlot.Scale {
  if (scale === 'log')
    return { time: false, distr: 3, range: (_plot, _least, most) => [0.8, Math.max(12, 1.4 * most)] };
  if (upright) return { range: (_plot, _least, most) => [0, 1.08 * (most || 1)] };
  const range = ({ data: [values] }: uPlot): uPlot.Range.MinMax => {
    const [first, last] = [values[0], values[values.length - 1]];
    const margin = scale === 'time' ? (first === last ? DAY : 0) : 0.4;
    return [first - margin, last + margin];
  };
  return { time: scale === 'time', range };
}

function seriesOf({ label, look, values, ...series }: Series): uPlot.Series {
  const stroke = colour(series.colour);
  return {
    label,
    stroke,
    width: 2,
    spanGaps: true,
    dash: DASHES[look]?.map((length) => length * devicePixelRatio),
    fill: look === 'area' ? `${stroke}1f` : undefined,
    points: { show: look === 'points' || values.length <= 20, size: look === 'points' ? 5 : 7, width: 0, fill: stroke },
    ...(look === 'points' && { paths: () => null }),
  };
}

export function plotOptions({ x, y, series }: Chart): Omit<uPlot.Options, 'width' | 'height'> {
  return {
    padding: [8, 30, 0, 0],
    legend: { show: false },
    cursor: { y: false, drag: { x: false, y: false }, points: { size: 8 } },
    tzDate: (seconds) => uPlot.tzDate(new Date(seconds * 1000), 'Etc/UTC'),
    scales: { x: scaleOf(x, false), y: scaleOf(y, true) },
    axes: [axisOf(x, false), axisOf(y, true)],
    series: [{}, ...series.map(seriesOf)],
  };
}
