import type { ComponentChildren, VNode } from 'preact';

export interface Column<Row> {
  name: string;
  cell: (row: Row) => ComponentChildren;
  /** `action` hides the column's name from the eye. */
  kind?: 'number' | 'prose' | 'action';
}

interface Props<Row> {
  label: string;
  rows: Row[];
  columns: Column<Row>[];
  isCurrent?: (row: Row) => boolean;
}

/** On a narrow screen it scrolls by itself, by keyboard too. */
export function Table<Row>({ label, rows, columns, isCurrent }: Props<Row>): VNode {
  return (
    <div class="table" role="group" aria-label={label} tabIndex={0}>
      <table>
        <thead>
          <tr>
            {columns.map(({ name, kind }) => (
              <th scope="col" class={kind}>
                <span class={kind === 'action' ? 'unseen' : undefined}>{name}</span>
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((row) => (
            <tr aria-current={isCurrent?.(row) ? 'true' : undefined}>
              {columns.map(({ cell, kind }) => (
                <td class={kind}>{cell(row)}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
