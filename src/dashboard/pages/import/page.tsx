import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { unwrap, type Schemas } from '../../../client/index.js';
import { count } from '../../format.js';
import { useLoading } from '../../requests.js';
import { api } from '../../session.js';
import { Card, Page } from '../../ui/layout.js';
import { Badge, Empty, Loaded, When } from '../../ui/states.js';
import { Table, type Column } from '../../ui/table.js';
import { DropCard } from './drop-card.js';
import { Report } from './report.js';
import { Undo } from './undo.js';

type Upload = Schemas['Import'];

const total = ({ files }: Upload, rows: 'imported' | 'rejected'): string =>
  count(files.reduce((sum, file) => sum + file[rows], 0));

const COLUMNS: Column<Upload>[] = [
  { name: 'Files', kind: 'prose', cell: ({ name }) => name },
  { name: 'Status', cell: ({ status }) => <Badge status={status} /> },
  { name: 'Started', cell: ({ startedAt }) => <When time={startedAt} /> },
  { name: 'Imported', kind: 'number', cell: (upload) => total(upload, 'imported') },
  { name: 'Rejected', kind: 'number', cell: (upload) => total(upload, 'rejected') },
];

export function ImportPage(): VNode {
  const [chosen, choose] = useState<number>();
  const loading = useLoading(
    (signal) => unwrap(api().GET('/v1/admin/imports', { signal })),
    [],
    ({ imports }) => (imports.some(({ status }) => status === 'running') ? 500 : 10_000),
  );
  const showNewest = (): void => {
    choose(undefined);
    loading.reload();
  };
  const opener = ({ id }: Upload): VNode => (
    <button type="button" class="link" onClick={() => choose(id)}>
      Import {id}
    </button>
  );

  return (
    <Page title="Import" note="Reviews, orders, events or items. What a file holds is found out from the file.">
      <DropCard onUploaded={showNewest} />
      <Loaded from={loading}>
        {({ imports, last }) => {
          const shown = imports.find(({ id }) => id === chosen) ?? imports.at(0);
          return (
            <>
              {shown ? (
                <Report key={shown.id} upload={shown} />
              ) : (
                <div class="card">
                  <Empty title="Nothing has been uploaded yet">
                    A file with the columns <code>user_id,item_id,rating</code> is enough to start. Each upload’s report
                    appears here.
                  </Empty>
                </div>
              )}
              {last && !imports.some(({ status }) => status === 'running') && (
                <Undo key={last.id} last={last} onUndone={loading.reload} />
              )}
              {imports.length > 1 && (
                <Card title="Recent uploads" note="Choose one to read its report.">
                  <Table
                    label="Uploads"
                    rows={imports}
                    isCurrent={(upload) => upload === shown}
                    columns={[{ name: 'Import', cell: opener }, ...COLUMNS]}
                  />
                </Card>
              )}
            </>
          );
        }}
      </Loaded>
    </Page>
  );
}
