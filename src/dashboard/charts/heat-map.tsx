import type { VNode } from 'preact';
import { count } from '../format.js';

/** As many as styles/charts.css has. */
const SHADES = 6;

export interface Cell {
  row: number;
  column: number;
  /** Higher is a stronger shade. */
  value: number;
  text: string;
  detail?: string;
  best?: boolean;
}

const ascending = (values: number[]): number[] => [...new Set(values)].sort((a, b) => a - b);

/** Each cell carries its figure, so the shade only guides the eye. Of cells in one place, the first is shown. */
export function HeatMap({ rows, columns, cells }: { rows: string; columns: string; cells: Cell[] }): VNode {
  const across = ascending(cells.map(({ column }) => column));
  const lines = ascending(cells.map(({ row }) => row)).map((row) => ({
    row,
    cells: across.map((column) => cells.find((cell) => cell.row === row && cell.column === column)),
  }));
  const values = lines.flatMap((line) => line.cells.flatMap((cell) => cell?.value ?? []));
  const [low, high] = [Math.min(...values), Math.max(...values)];
  const shadeOf = ({ value }: Cell): number =>
    Math.round((SHADES - 1) * (high > low ? (value - low) / (high - low) : 1));
  return (
    <div class="heat-map" role="group" aria-label={`${rows} by ${columns}`} tabIndex={0}>
      <span class="axis down">{rows}</span>
      <table>
        <caption class="axis">{columns}</caption>
        <thead>
          <tr>
            <td />
            {across.map((column) => (
              <th scope="col">{column < 1 ? column : count(column)}</th>
            ))}
          </tr>
        </thead>
        <tbody>
          {lines.map((line) => (
            <tr>
              <th scope="row">{count(line.row)}</th>
              {line.cells.map((cell) =>
                cell ? (
                  <td class={`shade-${shadeOf(cell)} ${cell.best ? 'best' : ''}`} title={cell.detail}>
                    {cell.text}
                    {cell.best && <span class="unseen"> (best)</span>}
                  </td>
                ) : (
                  <td class="untried">
                    <span class="unseen">not tried</span>
                  </td>
                ),
              )}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
