/** The three rankings that every training scores, as the charts name and draw them. */
export const RANKINGS = [
  { name: 'blend', label: 'Blend (served)', colour: 'series-1', look: 'line' },
  { name: 'als', label: 'ALS alone', colour: 'series-2', look: 'dashed' },
  { name: 'popular', label: 'Best sellers', colour: 'other', look: 'dotted' },
] as const;
