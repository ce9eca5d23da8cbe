-- One table for all background work. Trainings and uploads move into it, and keep their numbers.

CREATE TABLE jobs (
  kind text NOT NULL,
  -- Each kind counts from 1.
  id integer NOT NULL,
  status text NOT NULL DEFAULT 'running' CHECK (status IN ('running', 'succeeded', 'failed', 'cancelled', 'rejected')),
  trigger text NOT NULL CHECK (trigger IN ('command', 'api', 'schedule')),
  -- The advisory lock that the job's process holds. A running job whose lock is free has died.
  lock bigint NOT NULL DEFAULT 0,
  started_at timestamptz NOT NULL DEFAULT now(),
  finished_at timestamptz,
  input jsonb,
  -- Not jsonb, which would lose the order of a training's phases.
  progress json,
  result jsonb,
  code text,
  reason text,
  -- For the tables that refer to a job of one kind.
  training_id integer GENERATED ALWAYS AS (CASE kind WHEN 'training' THEN id END) STORED UNIQUE,
  import_id integer GENERATED ALWAYS AS (CASE kind WHEN 'import' THEN id END) STORED UNIQUE,
  PRIMARY KEY (kind, id)
);

CREATE INDEX jobs_running ON jobs (kind) WHERE status = 'running';

INSERT INTO jobs (kind, id, status, trigger, started_at, finished_at, progress, result, code, reason)
SELECT 'training', id, status, trigger, started_at, finished_at,
       json_build_object('phase', phase, 'fraction', progress, 'seconds', seconds),
       jsonb_build_object('warnings', warnings, 'version', version, 'report', report), code, reason
FROM trainings;

INSERT INTO jobs (kind, id, status, trigger, started_at, finished_at, input, progress, result, code, reason)
SELECT 'import', id, status, 'api', started_at, finished_at, jsonb_build_object('name', name), progress,
       jsonb_build_object('files', files, 'skipped', skipped), code, reason
FROM imports;

ALTER TABLE models DROP CONSTRAINT models_training_id_fkey, ADD FOREIGN KEY (training_id) REFERENCES jobs (training_id);
ALTER TABLE rejected_rows DROP CONSTRAINT rejected_rows_import_id_fkey,
  ADD FOREIGN KEY (import_id) REFERENCES jobs (import_id) ON DELETE CASCADE;
DROP TABLE trainings, imports;

ALTER TABLE schedules ADD kind text NOT NULL DEFAULT 'training', DROP CONSTRAINT schedules_pkey,
  ADD PRIMARY KEY (kind, expression);
