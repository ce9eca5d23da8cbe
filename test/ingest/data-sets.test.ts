import { describe, expect, it } from 'vitest';
import { fixture, lines, preview, saved, zip } from './files.js';
import { NOTHING, tallyOf, useShop } from './shop.js';

const shop = useShop();

describe('Amazon', () => {
  const review = {
    userId: 'A1',
    item: 'B1',
    rating: 4,
    time: '2014-02-28T00:00:00.000Z',
    title: 'Fine',
    text: 'Works',
  };
  const old = '"reviewerID":"A1","asin":"B1","overall":4.0,"summary":"Fine","reviewText":"Works"';

  it.each([
    ['2014', `{${old},"unixReviewTime":1393545600,"helpful":[2,3]}`, { helpfulVotes: 2, totalVotes: 3 }],
    ['2018', `{${old},"reviewTime":"02 28, 2014","vote":"1,204","verified":true}`, { helpfulVotes: 1204 }],
    [
      '2023',
      '{"user_id":"A1","asin":"V9","parent_asin":"B1","rating":4,"timestamp":1393545600000,"title":"Fine","text":"Works"}',
      {},
    ],
  ])('reads the reviews of %s', async (_year, line, more) => {
    expect(await preview(line)).toMatchObject({ format: 'amazon-reviews', firstRows: [{ ...review, ...more }] });
  });

  it.each([
    ['2014', `{'asin': 'B1', 'title': 'Ann\\'s kite', 'categories': [['Toys', 'Kites']], 'price': 9.5, 'related': {}}`],
    ['2018', '{"asin":"B1","title":"Ann&#39;s kite","category":["Toys","Kites"],"price":"$9.50","also_view":[]}'],
    ['2023', `{"parent_asin":"B1","title":"Ann's kite","categories":["Toys","Kites"],"price":9.5,"rating_number":3}`],
  ])('reads the metadata of %s', async (_year, line) => {
    expect((await preview(line)).firstRows).toMatchObject([
      { itemId: 'B1', title: "Ann's kite", categories: ['Toys > Kites'], price: 9.5 },
    ]);
  });

  it.each(['A1B2C3D4E5F6,0001234567,4.0,1393545600', '0001234567,A1B2C3D4E5F6,4.0,1393545600'])(
    'tells user from item in the ratings without a header: %s',
    async (line) => {
      expect((await preview(line)).firstRows).toMatchObject([{ userId: 'A1B2C3D4E5F6', item: '0001234567' }]);
    },
  );

  it('takes a quote in the Customer Reviews TSV as a character, and brings titles and categories', async () => {
    await shop.load([fixture('amazon_reviews_us_sample.tsv')]);
    expect(await shop.counts()).toEqual({ users: 3, items: 3, reviews: 4, events: 0 });
    expect(await shop.items()).toMatchObject([
      { item: '0000000011', title: '"Quiet Harbour', categories: ['Books'] },
      { title: 'Steel Ruler 12"', categories: ['Office Products'] },
      { title: 'Crème Brûlée Torch', categories: ['Kitchen'] },
    ]);
    expect((await shop.reviews())[1]).toMatchObject({ body: 'Arrived bent.\nSent it back & got a refund.', rating: 2 });
  });

  it('reads that TSV too after a program has quoted every cell', async () => {
    const rows = ['customer_id product_id product_parent star_rating', '1 B1 2 4'];
    const file = lines(...rows.map((row) => `"${row.replaceAll(' ', '"\t"')}"`));
    expect((await preview(file)).firstRows).toMatchObject([{ userId: '1', item: 'B1', rating: 4 }]);
  });

  it("reads SNAP's blocks, and rejects the user who is unknown", async () => {
    const [report] = await shop.load([fixture('snap-movies.txt')]);
    expect(tallyOf(report)).toEqual([3, 2, 0, 1]);
    expect(await shop.reviews()).toMatchObject([{ body: 'Verdict: worth seeing.', total_votes: 3 }, { rating: 5 }]);
    expect(await shop.items()).toMatchObject([
      { title: 'Night Ferry: The Return', price: null },
      { title: 'Paper Kites', price: 9.99 },
    ]);
  });

  it("takes Datafiniti's rows for reviews, not for a catalogue", async () => {
    await shop.add(lines('id,name,categories,reviews.rating,reviews.username', 'P1,Tablet,"Computers,Tablets",4,ann'));
    expect(await shop.reviews()).toMatchObject([{ user: 'ann', item: 'P1', rating: 4 }]);
    expect(await shop.items()).toMatchObject([{ title: 'Tablet', categories: ['Computers', 'Tablets'] }]);
  });
});

describe("Kaggle's Amazon Books", () => {
  const ratings = lines(
    'Id,Title,Price,User_id,profileName,review/helpfulness,review/score,review/time,review/summary,review/text',
    '01,Tides,,A1,Ann,1/2,4.0,940636800,Good,Very',
    '02,Tides,,A2,Bo,0/0,5.0,-1,Good,Very',
  );
  const books = lines(
    'Title,description,authors,image,previewLink,publisher,infoLink,categories',
    `Tides,Of the sea,"['Ida Ray', ""Jo O'Neil""]",,,,,['Nature']`,
    "Unreviewed,,['Nobody'],,,,,",
  );

  it.each([
    ['ratings first', [[ratings], [books]]],
    ['books first', [[books], [ratings]]],
    ['in one command', [[books, ratings]]],
  ])('joins by title: %s', async (_order, commands) => {
    for (const files of commands) await shop.load(files.map((file) => saved(file)));
    const book = { title: 'Tides', description: 'Of the sea', brand: "Ida Ray, Jo O'Neil", categories: ['Nature'] };
    expect(await shop.items()).toMatchObject([book, book]);
    expect(await shop.reviews()).toMatchObject([{ time: '1999-10-23 00:00:00.000' }, { time: null }]);
  });
});

describe('Goodreads', () => {
  const interactions = fixture('goodreads/goodreads_interactions.csv');

  it('restores the real ids from the maps, and gives a book its most-voted genre', async () => {
    await shop.load([fixture('goodreads')]);
    const first = '0a1b2c3d4e5f60718293a4b5c6d7e8f9';
    expect(await shop.counts()).toEqual({ users: 3, items: 4, reviews: 5, events: 3 });
    expect((await shop.reviews())[0]).toMatchObject({ user: first, item: '3', rating: 5 });
    expect(await shop.events()).toMatchObject([
      { user: first, item: '7002', type: 'cart', time: null },
      { item: '3', type: 'purchase' },
      { item: '1', type: 'cart' },
    ]);
    expect(await shop.items()).toMatchObject([
      { item: '1', categories: ['poetry'] },
      { item: '3', categories: ['fantasy, paranormal'] },
      { item: '7001' },
      { item: '7002', categories: [] },
    ]);
  });

  it('keeps the numbers without the maps, and says so', async () => {
    const [report] = await shop.load([interactions]);
    expect(report.warnings.join()).toContain('give the id map in the same command');
    expect((await shop.reviews())[0]).toMatchObject({ user: '0', item: '0', rating: 5 });
  });

  it('refuses a map that is incomplete or alone', async () => {
    const map = saved(lines('book_id_csv,book_id', '0,3'), 'book_idmap.csv');
    await expect(shop.load([interactions, map])).rejects.toThrow('the id map lacks 3 of its items');
    await expect(shop.load([map])).rejects.toThrow('Give it in one command with the interactions');
    expect(await shop.counts()).toEqual(NOTHING);
  });

  it('joins reviews to books by book_id, not by ASIN or ISBN', async () => {
    await shop.add('{"isbn":"0312","asin":"","book_id":"53","work_id":"54","title":"Tides"}');
    await shop.add(
      '{"user_id":"u","book_id":"53","rating":4,"date_added":"Wed May 09 09:33:44 -0700 2007","read_at":""}',
    );
    expect(await shop.items()).toMatchObject([{ item: '53', title: 'Tides' }]);
    expect(await shop.reviews()).toMatchObject([{ item: '53', time: '2007-05-09 16:33:44.000' }]);
  });
});

describe('MovieLens', () => {
  const title = '"Great" Café, The (1995)';
  const flags = '0|1|0|0|0|1|0|0|0|0|0|0|0|0|0|0|0|0|0';

  it.each([
    [
      'CSV',
      lines('userId,movieId,rating,timestamp', '7,1,3.5,881250949'),
      lines('movieId,title,genres', '1,"""Great"" Café, The (1995)",Action|Comedy'),
    ],
    ['::', lines('7::1::3.5::881250949'), Buffer.from(lines(`1::${title}::Action|Comedy`), 'latin1')],
    [
      '100K',
      lines('7\t1\t3.5\t881250949'),
      Buffer.from(lines(`1|${title}|01-Jan-1995||http://example.com/1|${flags}`), 'latin1'),
    ],
  ])('reads the archive in its %s form, and skips what else it holds', async (_form, ratings, movies) => {
    const others = { 'ml/README': 'These are ratings of films.\n', 'ml/tags.csv': 'userId,movieId,tag\n7,2,funny\n' };
    await shop.add(zip({ 'ml/ratings': ratings, 'ml/movies': movies, ...others }));
    expect(await shop.reviews()).toMatchObject([
      { user: '7', item: '1', rating: 3.5, time: '1997-12-04 15:55:49.000' },
    ]);
    expect(await shop.items()).toMatchObject([{ item: '1', title, categories: ['Action', 'Comedy'] }]);
  });
});
