ALTER TABLE items ADD list_price double precision;

ALTER TABLE experiments ADD goal text NOT NULL DEFAULT 'revenue' CHECK (goal IN ('revenue', 'orders', 'carts'));

-- The shopper also saw another variant, as a visitor on a second device.
ALTER TABLE exposures ADD saw_another boolean NOT NULL DEFAULT false;

-- The hashes of the e-mail addresses that a customer has given, by which a mailing finds them. They need not be verified,
-- so they open no history to a browser.
CREATE TABLE user_addresses (
  user_id integer NOT NULL REFERENCES users ON DELETE CASCADE,
  address_id text COLLATE "C" NOT NULL,
  PRIMARY KEY (user_id, address_id)
);

CREATE INDEX user_addresses_address ON user_addresses (address_id);
