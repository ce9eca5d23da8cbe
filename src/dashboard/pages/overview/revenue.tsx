import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { unwrap, type Schemas } from '../../../client/index.js';
import { byDay, lastDays } from '../../charts/days.js';
import { Plot } from '../../charts/plot.js';
import { count, counted, money, percent } from '../../format.js';
import { useLoading } from '../../requests.js';
import { linkTo } from '../../route.js';
import { api } from '../../session.js';
import { Card, Facts, Segments } from '../../ui/layout.js';
import { Empty, Loaded, Notice } from '../../ui/states.js';
import { Table } from '../../ui/table.js';

type Figures = Schemas['Revenue'];
type Row = Schemas['PlacementRevenue'];
type Currency = Row['currency'];

const total = (rows: Row[], measure: 'lists' | 'clicks' | 'revenue'): number =>
  rows.reduce((sum, row) => sum + row[measure], 0);

/** One row for each placement, the best earner first. Its lists and clicks have no currency, so they always count. */
function placementsIn({ placements }: Figures, currency: Currency): Row[] {
  const rows = new Map(placements.map((row) => [row.placement, { ...row, orders: 0, revenue: 0 }]));
  for (const row of placements) if (row.currency === currency) rows.set(row.placement, row);
  return [...rows.values()].sort((a, b) => b.revenue - a.revenue || b.clicks - a.clicks);
}

function OverTime({
  figures,
  currency,
  days,
  placements,
}: {
  figures: Figures;
  currency: Currency;
  days: number;
  placements: string[];
}): VNode {
  const [wanted, setWanted] = useState('');
  const chosen = placements.includes(wanted) ? wanted : '';
  const rows = figures.days.filter((row) => row.currency === currency && (!chosen || row.placement === chosen));
  const { x, rowsByDay } = byDay(rows, days);
  return (
    <Card
      title="Revenue by day"
      actions={
        <select aria-label="Placement" value={chosen} onChange={(event) => setWanted(event.currentTarget.value)}>
          <option value="">All placements</option>
          {placements.map((name) => (
            <option key={name} value={name}>
              {name}
            </option>
          ))}
        </select>
      }
    >
      <Plot
        x={x}
        y={{
          label: currency ? `Revenue (${currency})` : 'Revenue',
          scale: 'whole',
          format: (amount) => money(amount, currency),
        }}
        series={[
          {
            label: 'Revenue',
            values: rowsByDay.map((ofDay) => total(ofDay, 'revenue')),
            colour: 'series-3',
            look: 'area',
          },
        ]}
      />
    </Card>
  );
}

function ByPlacement({ rows, currency }: { rows: Row[]; currency: Currency }): VNode {
  return (
    <Card
      title="Revenue by placement"
      note={
        <>
          An item counts when a shopper buys it within seven days of clicking it in a row. Revenue is after discounts
          and refunds, without shipping and tax. Some would have bought it anyway:{' '}
          <a href={linkTo('experiments')}>an experiment</a> shows what a row adds.
        </>
      }
    >
      <Table
        label="By placement"
        rows={rows}
        columns={[
          {
            name: 'Placement',
            kind: 'prose',
            cell: ({ placement }) => <a href={linkTo('placements', { edit: placement })}>{placement}</a>,
          },
          { name: 'Revenue', kind: 'number', cell: ({ revenue }) => <b>{money(revenue, currency)}</b> },
          { name: 'Share', kind: 'number', cell: ({ revenue }) => percent(revenue, total(rows, 'revenue')) },
          { name: 'Orders', kind: 'number', cell: ({ orders }) => count(orders) },
          { name: 'Rows shown', kind: 'number', cell: ({ lists }) => count(lists) },
          { name: 'Clicks', kind: 'number', cell: ({ clicks }) => count(clicks) },
          { name: 'Click rate', kind: 'number', cell: ({ clicks, lists }) => percent(clicks, lists) },
        ]}
      />
    </Card>
  );
}

function Earnings({ figures, days }: { figures: Figures; days: number }): VNode {
  const [wanted, setWanted] = useState<Currency>();
  const { totals, generated } = figures;
  if (figures.placements.length === 0) {
    return (
      <Card title="Revenue from recommendations">
        <Empty icon="data" title={`No row was shown in the last ${days} days`}>
          Once your storefront shows <a href={linkTo('placements')}>a placement</a> and sends its clicks and orders,
          what it earns stands here.
        </Empty>
      </Card>
    );
  }
  const sums: Partial<Schemas['RevenueTotal']> = totals.find((one) => one.currency === wanted) ?? totals.at(0) ?? {};
  const { currency = null, revenue = 0, orders = 0, shopRevenue = 0, shopOrders = 0 } = sums;
  const rows = placementsIn(figures, currency);
  const [lists, clicks] = [total(rows, 'lists'), total(rows, 'clicks')];
  return (
    <>
      {generated && (
        <Notice tone="busy">Generated data: this demo shop’s shoppers, clicks and orders are made up.</Notice>
      )}
      {orders > 0 && shopRevenue === 0 && (
        <Notice tone="warning">
          These orders came without prices, so they show no revenue. Have a price sent with each line.
        </Notice>
      )}
      {totals.length > 1 && (
        <div class="row wrap">
          <Segments<Currency>
            label="Currency"
            options={totals.map((one) => [one.currency, one.currency ?? 'No currency'])}
            value={currency}
            onChange={setWanted}
          />
          <span class="muted fine">Each currency is counted apart.</span>
        </div>
      )}
      <Facts
        look="tiles"
        of={[
          ['Revenue from recommendations', money(revenue, currency), `in the last ${days} days`],
          ['Share of all revenue', percent(revenue, shopRevenue), `of ${money(shopRevenue, currency)}, without tax`],
          ['Orders with a recommended item', count(orders), `of ${counted(shopOrders, 'order')}`],
          ['Clicks', count(clicks), `on ${counted(lists, 'row')} shown`],
        ]}
      />
      <OverTime {...{ figures, currency, days }} placements={rows.map(({ placement }) => placement)} />
      <ByPlacement rows={rows} currency={currency} />
    </>
  );
}

export function Revenue({ days }: { days: number }): VNode {
  const loading = useLoading(
    async (signal) => {
      const query = { from: new Date(lastDays(days)[0] * 1000).toISOString() };
      return { days, figures: await unwrap(api().GET('/v1/admin/revenue', { params: { query }, signal })) };
    },
    [days],
    () => 120_000,
  );
  return <Loaded from={loading}>{(found) => <Earnings {...found} />}</Loaded>;
}
