-- Figures that are slow to compute, and so are kept. Neither table holds anything about a user.

-- One row: the last profile of the shop's data.
CREATE TABLE data_profile (
  single boolean PRIMARY KEY DEFAULT true CHECK (single),
  computed_at timestamptz NOT NULL,
  -- Postgres's count of rows written to the shop's tables until then. While it stands still, the profile is current.
  writes bigint NOT NULL,
  profile json NOT NULL
);

CREATE TABLE item_maps (
  version integer PRIMARY KEY REFERENCES models ON DELETE CASCADE,
  -- Of this many items with factors, the arrays hold a sample.
  fitted_items integer NOT NULL,
  item_ids integer[] NOT NULL,
  x real[] NOT NULL,
  y real[] NOT NULL
);
