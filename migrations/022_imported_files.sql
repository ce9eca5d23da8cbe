-- What lets an import be mended and undone.

CREATE TABLE imported_files (
  id integer PRIMARY KEY GENERATED ALWAYS AS IDENTITY,
  -- The same for all files of one command or upload.
  import uuid NOT NULL,
  upload_id integer,
  name text NOT NULL,
  kind text NOT NULL,
  -- A digest of its columns' names.
  headers text NOT NULL,
  -- The options that read its rejected rows as it was read.
  reading jsonb NOT NULL,
  -- The options that an upload gave, which the next file with these headers gets too.
  answers jsonb,
  -- Its events have higher keys than this.
  last_event_before bigint NOT NULL,
  -- How many it added or changed.
  written_rows integer NOT NULL DEFAULT 0,
  written_orders integer NOT NULL DEFAULT 0,
  imported_at timestamptz NOT NULL DEFAULT now(),
  undone boolean NOT NULL DEFAULT false
);

-- `added_by` is the file that added a row. An import names it in a setting of its transaction. An order has 0 once the
-- shop itself has sent it.
ALTER TABLE orders ADD added_by integer;
ALTER TABLE unpaid_lines ADD added_by integer;
ALTER TABLE deferred_reviews ADD added_by integer;
ALTER TABLE events ADD added_by integer;
ALTER TABLE events ALTER added_by SET DEFAULT nullif(current_setting('alsobought.file', true), '')::integer;
ALTER TABLE reviews ADD added_by integer;
ALTER TABLE reviews ALTER added_by SET DEFAULT nullif(current_setting('alsobought.file', true), '')::integer;
ALTER TABLE user_addresses ADD added_by integer;
ALTER TABLE user_addresses ALTER added_by SET DEFAULT nullif(current_setting('alsobought.file', true), '')::integer;

-- `cells` is null once the row's user has been erased. The first kept row of a file has its columns' `names`.
ALTER TABLE rejected_rows ADD cells jsonb, ADD names jsonb;
