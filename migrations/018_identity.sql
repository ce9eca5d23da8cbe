-- What keeps erased users erased and refunded lines refunded, and repairs of what races in release 1.1.0 have left.

-- The ids that were merged into a user, such as a visitor's or the hash of an e-mail address. They are erased together.
CREATE TABLE former_user_ids (
  user_id integer NOT NULL REFERENCES users ON DELETE CASCADE,
  former_id text COLLATE "C" NOT NULL,
  PRIMARY KEY (user_id, former_id)
);

CREATE INDEX former_user_ids_former ON former_user_ids (former_id);

-- The items of which an order holds less than an earlier copy did. A late purchase event does not bring them back.
CREATE TABLE refunded_items (
  order_id text COLLATE "C" NOT NULL REFERENCES orders ON DELETE CASCADE,
  item_id integer NOT NULL,
  -- False where only a file without dates of change has said so. It may have lacked a row, which the next one brings.
  is_certain boolean NOT NULL,
  PRIMARY KEY (order_id, item_id)
);

-- The last site that sent a signed delivery and is not the shop, such as a staging copy of it.
CREATE TABLE foreign_sites (
  platform text PRIMARY KEY,
  site text NOT NULL,
  seen_at timestamptz NOT NULL
);

-- A full sync overrules what was stored before it began.
ALTER TABLE platform_facts ADD stored_at timestamptz NOT NULL DEFAULT now();

-- An alias that was added while its item was merged away stands for nothing. It goes to its product's item, or is freed.
UPDATE item_aliases SET item_id = product.id
FROM items gone, platform_names, LATERAL (
  SELECT id FROM items WHERE external_id IS NOT NULL AND id = coalesce(
    (SELECT item_id FROM item_aliases WHERE exclusive AND alias = product_id),
    (SELECT id FROM items WHERE external_id = product_id))) product
WHERE gone.id = item_id AND gone.external_id IS NULL AND name = alias;

DELETE FROM item_aliases USING items WHERE id = item_id AND external_id IS NULL;

-- An item that was made while its id became another's alias cannot be reached. A blank one is merged into that other.
-- Any other keeps its id, and the alias is freed.
CREATE TEMP TABLE stranded ON COMMIT DROP AS
SELECT id AS from_id, item_id AS to_id FROM items JOIN item_aliases ON exclusive AND alias = external_id
WHERE standing IN ('mentioned', 'pending') OR deleted;

DELETE FROM stranded WHERE to_id IN (SELECT from_id FROM stranded);
ANALYZE stranded;

DELETE FROM item_aliases USING items
WHERE exclusive AND alias = external_id AND NOT EXISTS (SELECT FROM stranded WHERE from_id = id);

UPDATE events SET item_id = to_id FROM stranded WHERE item_id = from_id;
UPDATE unpaid_lines SET item_id = to_id FROM stranded WHERE item_id = from_id;
UPDATE item_aliases SET item_id = to_id FROM stranded WHERE item_id = from_id;

WITH moved AS (DELETE FROM reviews USING stranded WHERE item_id = from_id RETURNING reviews.*, to_id),
deferred AS (DELETE FROM deferred_reviews USING stranded WHERE item_id = from_id RETURNING deferred_reviews.*, to_id)
INSERT INTO reviews (user_id, item_id, occurred_at, rating, helpful_votes, total_votes, verified, title, body)
SELECT DISTINCT ON (user_id, to_id) user_id, to_id, occurred_at, rating, helpful_votes, total_votes, verified, title, body
FROM (TABLE moved UNION ALL TABLE deferred) both_tables ORDER BY user_id, to_id, occurred_at DESC NULLS LAST, item_id DESC
ON CONFLICT (user_id, item_id) DO UPDATE
SET (occurred_at, rating, helpful_votes, total_votes, verified, title, body) =
    (excluded.occurred_at, excluded.rating, excluded.helpful_votes, excluded.total_votes, excluded.verified,
     excluded.title, excluded.body)
WHERE reviews.occurred_at IS NULL OR excluded.occurred_at > reviews.occurred_at;

UPDATE items SET external_id = NULL, deleted = true, standing = 'mentioned' FROM stranded WHERE id = from_id;

-- A review that moved while its user was erased has outlived them.
DELETE FROM reviews WHERE NOT EXISTS (SELECT FROM users WHERE id = user_id);

-- One that moved while its item was merged away names an item without an id. That stays removed, and gets one.
UPDATE items SET external_id = 'merged-' || gen_random_uuid()
WHERE external_id IS NULL AND id IN (SELECT item_id FROM reviews);

-- The platforms' copies still tell what was ordered before any refund.
INSERT INTO refunded_items
SELECT order_id, item_id, true FROM (
  SELECT order_id, sum((line ->> 'quantity')::numeric) AS quantity, coalesce(
           (SELECT item_id FROM item_aliases WHERE exclusive AND alias = line ->> 'productId'),
           (SELECT id FROM items WHERE external_id = line ->> 'productId')) AS item_id
  FROM platform_facts JOIN orders ON orders.id = order_id AND status = 'paid', jsonb_array_elements(fact -> 'lines') line
  GROUP BY 1, 3
) ordered
WHERE item_id IS NOT NULL AND quantity > (
  SELECT coalesce(sum(coalesce(quantity, 1)), 0) FROM events
  WHERE events.order_id = ordered.order_id AND events.item_id = ordered.item_id AND type = 'purchase');
