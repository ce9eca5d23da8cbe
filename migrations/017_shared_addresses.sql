-- The last day on which a sender met a daily cap, for the health checks. Signed-in shoppers have negative numbers.
ALTER TABLE sender_counts ADD refused_on date;
CREATE INDEX sender_counts_refused ON sender_counts (refused_on) WHERE refused_on IS NOT NULL;

-- The number of the address from which a browser named the shopper without a token, as in `events.sender`.
ALTER TABLE exposures ADD sender integer;
