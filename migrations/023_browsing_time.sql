-- Until the table is analysed again, Postgres takes a shop that has just gone live for one without views. It then read a
-- user's views through this index, and so read everyone's. Now only a query that asks about the time can use it.
DROP INDEX events_browsing_time;
CREATE INDEX events_browsing_time ON events (occurred_at) WHERE (type = 'view' OR sender IS NOT NULL) AND occurred_at IS NOT NULL;
