-- What makes revenue agree with a shop's books.

ALTER TABLE orders
  -- Its lines wait in `unpaid_lines`, whatever its status.
  ADD is_test boolean NOT NULL DEFAULT false,
  -- A subscription has placed it, so no list gets credit for it.
  ADD is_renewal boolean NOT NULL DEFAULT false,
  -- The most that files have said was taken back. A file that says less is an older one.
  ADD refunded numeric;

-- The return lines of files that have been taken off an order, so that none is taken off twice.
CREATE TABLE taken_returns (
  digest uuid PRIMARY KEY,
  order_id text COLLATE "C" NOT NULL REFERENCES orders ON DELETE CASCADE
);

CREATE INDEX taken_returns_order ON taken_returns (order_id);

-- The products that a platform sells as parts of a bundle or a grouped product, by the platform's ids.
CREATE TABLE product_parts (
  product_id text COLLATE "C" NOT NULL,
  part_id text COLLATE "C" NOT NULL,
  PRIMARY KEY (product_id, part_id)
);
