-- Uploads with their reports, and what imports remember about items.

CREATE TABLE imports (
  id integer GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
  status text NOT NULL DEFAULT 'running' CHECK (status IN ('running', 'succeeded', 'failed')),
  -- The names of the uploaded files.
  name text NOT NULL,
  progress jsonb,
  -- One report for each file that was loaded.
  files jsonb NOT NULL DEFAULT '[]',
  skipped jsonb NOT NULL DEFAULT '[]',
  code text,
  reason text,
  started_at timestamptz NOT NULL DEFAULT now(),
  finished_at timestamptz
);

CREATE TABLE rejected_rows (
  import_id integer NOT NULL REFERENCES imports ON DELETE CASCADE,
  place integer NOT NULL,
  file text NOT NULL,
  line bigint NOT NULL,
  reason text NOT NULL,
  -- Null once the user whom it names has been erased.
  content text,
  PRIMARY KEY (import_id, place)
);

-- What else a shop's orders and reviews call an item: its variants' ids, SKUs and names.
CREATE TABLE item_aliases (
  item_id integer NOT NULL,
  kind text NOT NULL CHECK (kind IN ('id', 'sku', 'name')),
  alias text NOT NULL
);

CREATE INDEX item_aliases_item ON item_aliases (item_id);

-- Rows of a catalogue that has no ids. Each describes the items of its title, also those that a later file brings.
CREATE TABLE item_details (
  title text NOT NULL,
  description text,
  categories text[],
  brand text,
  image_url text,
  url text
);

-- A title may be too long for a B-tree.
CREATE INDEX item_details_title ON item_details USING hash (title);
