-- The results of the last `tune` for each objective.
CREATE TABLE tuning_grids (
  objective text PRIMARY KEY CHECK (objective IN ('implicit', 'explicit')),
  created_at timestamptz NOT NULL DEFAULT now(),
  grid jsonb NOT NULL
);
