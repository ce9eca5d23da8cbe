import type { VNode } from 'preact';

/** Strokes on a square of 24. */
const PATHS = {
  overview: 'M4 4h7v9H4zM15 4h5v5h-5zM15 13h5v7h-5zM4 17h7v3H4z',
  catalogue: 'M4 4h8l8.5 8.5-8 8L4 12zM8.5 8.5h.01',
  placements: 'M4 5h10M3 10h4.5v8H3zM9.75 10h4.5v8h-4.5zM16.5 10H21v8h-4.5z',
  rules: 'M8 19V5M4 9l4-4 4 4M16 5v14M12 15l4 4 4-4',
  experiments: 'M9 3h6M10 3v6L4.5 20h15L14 9V3M7.5 15h9',
  mailings: 'M3 6h18v12H3zM3 7l9 6 9-6',
  connection: 'M9 3v5M15 3v5M6 8h12v3a6 6 0 0 1-12 0zM12 17v4',
  settings: 'M4 7h9M17 7h3M4 17h3M11 17h9M15 4.5v5M9 14.5v5',
  accounts: 'M16 8a4 4 0 1 1-8 0 4 4 0 0 1 8 0M4 21a8 6 0 0 1 16 0',
  health: 'M3 12h4l3-7 4 14 3-7h4',
  data: 'M5 20v-7M12 20V4M19 20V9',
  import: 'M12 15V4M7.5 8.5 12 4l4.5 4.5M4 15v5h16v-5',
  models: 'm12 3 9 5-9 5-9-5zM3 12.5l9 5 9-5M3 16.5l9 5 9-5',
  playground: 'M7 4.5v15l12-7.5z',
  map: 'm3 6 6-2 6 2 6-2v14l-6 2-6-2-6 2zM9 4v14M15 6v14',
  keys: 'M11 12a4 4 0 1 1-8 0 4 4 0 0 1 8 0h10v4M17 12v3',
  book: 'm8 7-5 5 5 5M16 7l5 5-5 5M13.5 5l-3 14',
  moon: 'M20 14.5A8.5 8.5 0 1 1 9.5 4a7 7 0 0 0 10.5 10.5z',
  sun: 'M16 12a4 4 0 1 1-8 0 4 4 0 0 1 8 0M12 2v2M12 20v2M2 12h2M20 12h2M5 5l1.5 1.5M19 5l-1.5 1.5M5 19l1.5-1.5M19 19l-1.5-1.5',
  leave: 'M10 4H4v16h6M10 12h11M17 8l4 4-4 4',
  box: 'm12 3 8 4.5v9L12 21l-8-4.5v-9zM4 7.5l8 4.5 8-4.5M12 12v9',
  check: 'm5 12.5 4.5 4.5L19 7.5',
  cross: 'm6 6 12 12M18 6 6 18',
  plus: 'M12 5v14M5 12h14',
  minus: 'M5 12h14',
  fit: 'M4 9V4h5M20 9V4h-5M4 15v5h5M20 15v5h-5',
  star: 'm12 3.5 2.6 5.6 6 .7-4.4 4.2 1.2 6-5.4-3-5.4 3 1.2-6L3.4 9.8l6-.7z',
};

export type IconName = keyof typeof PATHS;

export function Icon({ name }: { name: IconName }): VNode {
  return (
    <svg class={`icon icon-${name}`} viewBox="0 0 24 24" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  );
}

export function Brand(): VNode {
  return (
    <p class="brand">
      <img src="icon.svg" alt="" width={26} height={26} />
      alsobought
    </p>
  );
}
