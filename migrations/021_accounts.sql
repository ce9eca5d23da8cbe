CREATE TABLE accounts (
  id uuid PRIMARY KEY DEFAULT gen_random_uuid(),
  -- In lower case.
  email text COLLATE "C" NOT NULL UNIQUE,
  role text NOT NULL CHECK (role IN ('owner', 'editor')),
  password_hash text NOT NULL,
  created_at timestamptz NOT NULL DEFAULT now()
);

-- Backups leave out the next three tables, so that a restore revives nothing that has ended. So none has a foreign key.
CREATE TABLE sessions (
  hash text PRIMARY KEY,
  account_id uuid NOT NULL,
  expires_at timestamptz NOT NULL
);

CREATE TABLE one_time_codes (
  hash text PRIMARY KEY,
  purpose text NOT NULL CHECK (purpose IN ('setup', 'pairing')),
  -- For a pairing: where the shop reaches this server.
  server_url text,
  expires_at timestamptz NOT NULL
);

CREATE TABLE sign_in_attempts (
  -- A hash of what is counted: an account's address, a network address, or both.
  subject text PRIMARY KEY,
  attempts integer NOT NULL,
  next_at timestamptz NOT NULL
);

-- Which rows the shop's pages ask for together, so that the preview can show a whole page.
CREATE TABLE page_layouts (
  placements text[] NOT NULL,
  about text NOT NULL CHECK (about IN ('item', 'cart', 'nothing')),
  pages bigint NOT NULL,
  seen_at timestamptz NOT NULL,
  PRIMARY KEY (placements, about)
);
