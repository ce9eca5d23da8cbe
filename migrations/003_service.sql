-- Keys, and the counts behind attribution.

CREATE TABLE api_keys (
  id uuid PRIMARY KEY DEFAULT gen_random_uuid(),
  name text NOT NULL,
  role text NOT NULL CHECK (role IN ('admin', 'storefront', 'public')),
  -- SHA-256, in base64. A key is 192 random bits, so a slow hash would add nothing.
  hash text NOT NULL UNIQUE,
  -- The key's first characters, to recognise it by.
  prefix text NOT NULL,
  origins text[] NOT NULL DEFAULT '{}',
  -- Requests a minute from one address. Null unless the key is public.
  rate_limit integer,
  made_at_first_start boolean NOT NULL DEFAULT false,
  created_at timestamptz NOT NULL DEFAULT now(),
  revoked_at timestamptz
);

-- Of servers that start at once, one makes the first keys.
CREATE UNIQUE INDEX api_keys_first_start ON api_keys (role) WHERE made_at_first_start;

CREATE TRIGGER announce_change AFTER INSERT OR UPDATE OR DELETE ON api_keys
  FOR EACH ROW EXECUTE FUNCTION announce_change();

CREATE TABLE lists_served (
  day date NOT NULL,
  kind text NOT NULL,
  -- Zero before the first training.
  model_version integer NOT NULL,
  lists bigint NOT NULL,
  PRIMARY KEY (day, kind, model_version)
);

CREATE INDEX events_attributed ON events (occurred_at) WHERE recommendation_id IS NOT NULL;
