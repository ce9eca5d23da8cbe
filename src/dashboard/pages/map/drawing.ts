/** The map's geometry and its canvas. */
import type { Schemas } from '../../../client/index.js';
import { colour } from '../../theme.js';

export type Point = Schemas['MapPoint'];

/** The categories that get a colour and a shape of their own. Colour alone fails colour-blind readers at this many. */
export const MARKS = [
  { colour: 'series-1', shape: 'M1 0A1 1 0 1 1-1 0A1 1 0 1 1 1 0' },
  { colour: 'series-2', shape: 'M-.9-.9H.9V.9H-.9z' },
  { colour: 'series-3', shape: 'M0-1.25 1.2.9H-1.2z' },
  { colour: 'series-4', shape: 'M0-1.3 1.3 0 0 1.3-1.3 0z' },
  { colour: 'series-5', shape: 'M0 1.25 1.2-.9H-1.2z' },
  { colour: 'series-6', shape: 'M-.45-1.2h.9v.75h.75v.9H.45v.75h-.9V.45h-.75v-.9h.75z' },
  { colour: 'series-7', shape: 'M-1.3-.55H1.3v1.1H-1.3z' },
];
export const OTHER_MARK = { colour: 'other', shape: 'M.7 0A.7.7 0 1 1-.7 0A.7.7 0 1 1 .7 0' };

const MARGIN = 20;
const MOST_ZOOM = 40;
const REACH = 14;

/** The place on the map that is in the middle of the canvas, and how much it is enlarged. */
export interface View {
  x: number;
  y: number;
  zoom: number;
}

export const WHOLE: View = { x: 0.5, y: 0.5, zoom: 1 };

/** In CSS pixels. */
export interface Size {
  width: number;
  height: number;
}

type Place = { x: number; y: number };

/** Converts between the map's unit square and the canvas. */
export class Projection {
  readonly scale: number;

  constructor(
    readonly view: View,
    readonly size: Size,
  ) {
    this.scale = Math.max(1, Math.min(size.width, size.height) - 2 * MARGIN) * view.zoom;
  }

  toCanvas({ x, y }: Place): Place {
    const { view, size, scale } = this;
    return { x: (x - view.x) * scale + size.width / 2, y: (y - view.y) * scale + size.height / 2 };
  }

  /** The view after a drag by these pixels. The middle stays on the map. */
  moved(dx: number, dy: number): View {
    const { x, y, zoom } = this.view;
    const within = (value: number): number => Math.max(0, Math.min(1, value));
    return { x: within(x - dx / this.scale), y: within(y - dy / this.scale), zoom };
  }

  /** The view after a zoom that leaves the pixel `around` where it is. */
  zoomed(factor: number, around: Place = this.toCanvas(this.view)): View {
    const zoom = Math.max(1, Math.min(MOST_ZOOM, this.view.zoom * factor));
    const shift = this.view.zoom / zoom - 1;
    return { ...this.moved((around.x - this.size.width / 2) * shift, (around.y - this.size.height / 2) * shift), zoom };
  }

  nearest(points: Point[], pixel: Place, reach = REACH): Point | undefined {
    let found: Point | undefined;
    for (const point of points) {
      const { x, y } = this.toCanvas(point);
      const distance = Math.hypot(x - pixel.x, y - pixel.y);
      if (distance < reach) [found, reach] = [point, distance];
    }
    return found;
  }
}

export interface Layer {
  points: Point[];
  mark: typeof OTHER_MARK;
  faded: boolean;
}

/** The first layer ends up on top. */
export function draw(canvas: HTMLCanvasElement, projection: Projection, layers: Layer[]): void {
  const ratio = devicePixelRatio;
  canvas.width = projection.size.width * ratio;
  canvas.height = projection.size.height * ratio;
  const context = canvas.getContext('2d');
  if (!context) return;
  const total = layers.reduce((sum, { points }) => sum + points.length, 0);
  const radius = ratio * Math.max(2, Math.min(6, projection.scale / Math.sqrt(total) / 4.5));
  for (const { points, mark, faded } of layers.toSorted((a, b) => Number(a.faded) - Number(b.faded)).reverse()) {
    const shape = new Path2D(mark.shape);
    context.fillStyle = colour(faded ? 'line-strong' : mark.colour);
    context.globalAlpha = faded ? 0.5 : 0.85;
    for (const point of points) {
      const { x, y } = projection.toCanvas(point);
      context.setTransform(radius, 0, 0, radius, x * ratio, y * ratio);
      context.fill(shape);
    }
  }
}
