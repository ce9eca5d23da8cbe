import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { unwrap } from '../../../client/index.js';
import { counted } from '../../format.js';
import { useAction, useLoading } from '../../requests.js';
import { linkTo } from '../../route.js';
import { api } from '../../session.js';
import { LISTS, needsItem, placementOptions, type Placement } from '../../steering/definitions.js';
import { saveFile } from '../../ui/download.js';
import { Field, NumberField, Select, submitting } from '../../ui/form.js';
import { Card, Page } from '../../ui/layout.js';
import { Empty, Fault, Loaded, Notice, Progress } from '../../ui/states.js';

const HOUR_MS = 3_600_000;
const NEWLINE = 10;
/** With it, a spreadsheet reads the file as UTF-8. */
const BYTE_ORDER_MARK = '\uFEFF';

const fitsMail = (placement: Placement): boolean =>
  placement.show !== false && !needsItem(placement) && LISTS[placement.list].about !== 'cart';

function Form({ placements }: { placements: Placement[] }): VNode {
  const [placement, setPlacement] = useState((placements.find(({ list }) => list === 'for-you') ?? placements[0]).name);
  const [limit, setLimit] = useState<number | undefined>(4);
  const [fraction, setFraction] = useState<number | null>(null);
  const [written, setWritten] = useState<number>();
  const action = useAction();
  const make = submitting((_, form) =>
    action.run(async () => {
      setFraction(null);
      setWritten(undefined);
      const body = new FormData();
      for (const [name, file] of new FormData(form)) if (file instanceof File && file.name) body.append(name, file);
      const call = api({ timeoutMs: HOUR_MS, retries: 0 }).POST('/v1/admin/mailings', {
        params: { query: { placement, limit } },
        body: { file: '' },
        bodySerializer: () => body,
        parseAs: 'stream',
      });
      const reader = (await unwrap(call))?.getReader();
      const recipients = Number((await call).response.headers.get('x-recipients'));
      const parts: BlobPart[] = [BYTE_ORDER_MARK];
      let lines = 0;
      for (let part = await reader?.read(); part && !part.done; part = await reader?.read()) {
        parts.push(part.value);
        lines += part.value.filter((byte) => byte === NEWLINE).length;
        setFraction(Math.min(1, lines / (recipients + 1)));
      }
      saveFile(`mailing-${new Date().toISOString().slice(0, 10)}.csv`, ...parts);
      setWritten(recipients);
    }),
  );
  return (
    <form class="stack" onSubmit={make}>
      <Field label="Your recipients" hint="As your newsletter tool exports them, with a column of e-mail addresses.">
        <input name="file" type="file" required />
      </Field>
      <div class="fields wide">
        <Select
          label="Products from"
          options={placementOptions(placements)}
          value={placement}
          onChange={setPlacement}
        />
        <NumberField label="Products for each person" min={1} max={100} value={limit} onChange={setLimit} />
      </div>
      <Field label="Earlier mailings (optional)" hint="Files that you made here. Nobody gets a product again.">
        <input name="after" type="file" multiple />
      </Field>
      {action.busy && <Progress label="Choosing products" fraction={fraction} />}
      <Fault error={action.error} />
      {written !== undefined && (
        <Notice tone="good">
          <span>
            The file for {counted(written, 'recipient')} is in your downloads. Import it into your newsletter tool, and
            use <code>item1_title</code>, <code>item1_url</code> and the other new columns as merge fields.
          </span>
        </Notice>
      )}
      <div>
        <button class="button primary" aria-disabled={action.busy}>
          Make the file
        </button>
      </div>
    </form>
  );
}

export function MailingsPage(): VNode {
  const loading = useLoading((signal) => unwrap(api().GET('/v1/admin/placements', { signal })));
  return (
    <Page title="Mailings" note="Give each reader of your newsletter their own products.">
      <div class="stack narrow">
        <Card
          title="New mailing"
          note="You get your file back, with each person’s products as further columns. No address is stored."
        >
          <Loaded from={loading}>
            {({ placements }) =>
              placements.some(fitsMail) ? (
                <Form placements={placements.filter(fitsMail)} />
              ) : (
                <Empty icon="mailings">
                  No <a href={linkTo('placements')}>placement</a> that is switched on can be filled without a page.
                </Empty>
              )
            }
          </Loaded>
        </Card>
        <p class="muted">
          To write about one product instead, find it in the <a href={linkTo('catalogue')}>catalogue</a> and download
          its audience.
        </p>
      </div>
    </Page>
  );
}
