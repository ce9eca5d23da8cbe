/** What files call the columns that many layouts share, the surest name first. Case and punctuation do not count. */

export function names(list: string): string[] {
  return list.trim().split(/\s*,\s*/);
}

export const USER = names(`
  user_id, customer_id, reviewer_id, client_id, shopper_id, buyer_id, member_id, visitor_id, account_id, cust_id,
  customer_unique_id, user_pseudo_id, customer_number, customer_no, customer_code, member_number, author_id,
  customer_user, uid, user, customer, username, reviewer, visitor, client, buyer, shopper, member, kundennummer, kunden_id, kunde,
  id_client, id_cliente, cliente`);

export const EMAIL = names(`
  email, customer_email, reviewer_email, user_email, billing_email, email_address, buyer_email, author_email,
  comment_author_email, customer_email_address, reviewer_email_address, billing_email_address, contact_email, mail`);

export const ISBN = names('isbn13, isbn, isbn10');

export const ITEM = names(`
  item_id, product_id, parent_asin, asin, movie_id, book_id, article_id, prod_id, product_external_id, game_id, anime_id,
  recipe_id, track_id, song_id, business_id, app_id, listing_id, goods_id, comment_post_id, ${ISBN.join()}, iid,
  item_number, item_no, product_number, product_no, article_number, artikelnummer, id_produit, id_producto`);

/** These hold an id in some files and a name in others. */
export const ITEM_OR_NAME = names('item, product, article, movie, book, artikel, produkt, produit, producto');

export const HANDLE = names('product_handle, handle, url_handle, product_slug');

export const SKU = names(`
  sku, product_sku, item_sku, variant_sku, lineitem_sku, sku_id, sku_code, stock_code, product_code, item_code,
  article_code, ean, upc, gtin, barcode`);

export const ITEM_NAME = names(`
  product_title, product_name, item_name, item_title, lineitem_name, movie_title, book_title, article_name,
  artikelname, produktname`);

export const TIME = names(`
  timestamp, unix_review_time, event_time, event_timestamp, occurred_at, review_date, review_time, review_creation_date,
  review_created_at, order_date, invoice_date, purchase_date, transaction_date, order_purchase_timestamp, event_date,
  created_at, date_created, created, creation_date, created_date, date_time, submitted_at, submission_time,
  submission_date, rated_at, reviewed_at, purchased_at, ordered_at, order_time, order_created_at, date_added, sale_date,
  comment_date_gmt, comment_date, date, time, unix_time, unix_timestamp, ts, t_dat, day, paid_at, paid_date,
  published_at, bestelldatum, datum, fecha`);

export const RATING = names(`
  rating, star_rating, stars, review_rating, review_score, overall, overall_rating, product_rating, user_rating,
  book_rating, rating_value, review_stars, score, ratings, star, rate, bewertung, sterne`);

export const ORDER = names(`
  order_id, order_number, order_no, order_name, transaction_id, invoice_no, invoice_number, invoice_id, invoice, order,
  order_ref, order_reference, basket_id, receipt_id, receipt_number, bill_no, purchase_id, transaction,
  bestellnummer`);

export const CATEGORIES = names(`
  categories, category, product_categories, product_category, item_category, category_path, category_name,
  product_category_name, category_code, genres, genre, product_type, main_category, google_product_category, department,
  kategorie, kategorien`);

export const BRAND = names('brand, brand_name, vendor, manufacturer, marke, hersteller');

export const PRICE = names(
  'price, unit_price, product_price, item_price, regular_price, list_price, retail_price, preis',
);

/** A file with one of these holds reviews, orders or people, even where it names products and lacks a user. */
export const NOT_A_CATALOGUE = [
  ...USER.filter((name) => !['uid', 'author_id', 'account_id'].includes(name)),
  ...EMAIL,
  ...ORDER.filter((name) => name !== 'order'),
  ...names(`
    review, review_id, review_text, review_body, review_content, review_title, review_date, reviewer_name,
    customer_name, order_date, event_type, comment`),
];
