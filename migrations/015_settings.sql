-- The settings that a merchant has stored. A value is the text that the setting's environment variable would hold.

CREATE TABLE settings (
  name text PRIMARY KEY,
  value text NOT NULL
);

-- Credentials have a table of their own, which backups leave out.
CREATE TABLE secret_settings (
  name text PRIMARY KEY,
  value text NOT NULL
);

CREATE TRIGGER announce_change AFTER INSERT OR UPDATE OR DELETE ON settings
  FOR EACH STATEMENT EXECUTE FUNCTION announce_change();

CREATE TRIGGER announce_change AFTER INSERT OR UPDATE OR DELETE ON secret_settings
  FOR EACH STATEMENT EXECUTE FUNCTION announce_change();

-- A shop of an earlier release starts with no private attributes, so that its filters go on working. It is known by
-- migrations from before this transaction or, where a backup is being restored, by its items.
INSERT INTO settings
SELECT 'privateAttributes', '[]'
WHERE EXISTS (SELECT FROM alsobought_migrations WHERE applied_at <> now()) OR EXISTS (SELECT FROM items);
