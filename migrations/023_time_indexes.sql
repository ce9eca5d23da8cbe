-- Until the table is analysed again, Postgres takes a shop that has just gone live for one without views, or without
-- purchases. It then read a user's events through these indexes, and so read everyone's. Now only a query that asks about
-- the time can use them.
DROP INDEX events_browsing_time, events_lasting_time;
CREATE INDEX events_browsing_time ON events (occurred_at) WHERE (type = 'view' OR sender IS NOT NULL) AND occurred_at IS NOT NULL;
CREATE INDEX events_lasting_time ON events (occurred_at) WHERE type <> 'view' AND sender IS NULL AND occurred_at IS NOT NULL;
