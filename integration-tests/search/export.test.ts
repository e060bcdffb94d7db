import { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { parse } from 'csv-parse/sync';
import { QueryError, SearchError, sql } from 'tenon-orm';
import { defineSearch } from 'tenon-orm/search';
import { expect, test } from 'vitest';
import { make, open } from '../support/database.js';
import { onEachEngine } from '../support/engines.js';
import { Author, Book, bookSearch, CODE, openShop, Tag } from './shop.js';

/** Unlike a text decoder, this keeps a byte-order mark. */
async function whole(pieces: AsyncIterable<string>): Promise<string> {
  let all = '';
  for await (const piece of pieces) all += piece;
  return all;
}

function titled(titles: readonly string[]): Book[] {
  const author = make(Author, { name: 'Ann' });
  return titles.map((title, i) => make(Book, { id: i + 1, title, author }));
}

onEachEngine('an export', (engine) => {
  test('has the chosen columns under their labels, and all the rows whatever the page', async () => {
    const { base } = await openShop(engine);
    const request = {
      select: 'author, title, price',
      where: 'id in (1, 2, 3, 7)',
      orderBy: 'price',
      page: 2,
      pageSize: 1,
    };
    expect(await text(Readable.from(bookSearch.export(base, request)))).toBe(
      `Written by,Title,Price\r\nAnn,50% off_peak,-2.25\r\nAnn,Dune,9.50\r\nBob O'Neil,"It's ""Émile""",100.00\r\n`,
    );
  });

  test('spells every type, in CSV and in JSON Lines', async () => {
    const { base } = await openShop(engine);
    const request = { where: 'id in (1, 5)', orderBy: 'id' };
    const first = {
      Id: 1,
      Title: 'Dune',
      Year: 1965,
      Price: '9.50',
      Sold: '9007199254740993',
      Rating: 4.5,
      'In print': true,
      Status: 'out',
      Level: 'Easy',
      'Added at': '2026-03-28T22:59:59.999Z',
      Released: '1965-08-01',
      Opens: '09:30:00',
      Code: CODE,
      Details: { pages: 412 },
      Keywords: ['a', 'b'],
      Cover: '01ff',
      Site: 'https://example.com/dune',
      'Written by': 'Ann',
      Editor: "Bob O'Neil",
      Tags: ['sf', 'old'],
      'Tag count': 2,
      'Is modern': false,
      Byline: 'Dune by Ann',
    };
    const lines = (await whole(bookSearch.export(base, request, { format: 'jsonl' }))).split('\n');
    expect(lines.map((line) => line && JSON.parse(line))).toEqual([
      first,
      expect.objectContaining({ Year: 0, Editor: null, Details: null, Tags: [] }),
      '',
    ]);

    const cells = Object.fromEntries(Object.entries(first).map(([label, value]) => [label, String(value)]));
    expect(parse(await whole(bookSearch.export(base, request)), { columns: true })).toEqual([
      { ...cells, Details: '{"pages":412}', Keywords: '["a","b"]', Tags: 'sf, old' },
      expect.objectContaining({ Year: '0', 'In print': 'false', Editor: '', Details: '', Tags: '' }),
    ]);
  });

  test('gives any text back, with each separator and with a byte-order mark', async () => {
    const titles = ['a,b', 'a;b', 'a\tb', 'a|b', 'a\nb', 'a\rb', 'a\r\nb', '"', ' a ', '', 'é😀', '<b>&amp;'];
    const { base } = await openShop(engine, titled(titles));
    for (const [options, delimiter] of [
      [{}, ','],
      [{ separator: ';', bom: true }, ';'],
      [{ separator: '|' }, '|'],
      [{ format: 'tsv', bom: true }, '\t'],
    ] as const) {
      const file = await whole(bookSearch.export(base, { select: 'title, id', orderBy: 'id' }, options));
      expect(file.lastIndexOf('\ufeff')).toBe('bom' in options ? 0 : -1);
      expect(parse(file, { delimiter, bom: true })).toEqual([
        ['Title', 'Id'],
        ...titles.map((title, i) => [title, `${i + 1}`]),
      ]);
    }
    // A line with nothing on it would be skipped by many readers.
    expect(await whole(bookSearch.export(base, { select: 'year', where: 'id = 1' }))).toBe('Year\r\n""\r\n');
  });

  test('keeps formulas as text, and negative numbers as numbers', async () => {
    const formulas = ['=1+1', '+1', '-1+2', '-5', '@SUM(A1)', '\t=1', '\r=1', '\n=1', '  =1', '＝1'];
    const books = titled([...formulas, 'a=1']);
    Object.assign(books[0], { year: -5, price: '-2.25', sold: -7n, rating: -1e-7, tags: [make(Tag, { name: '=2' })] });
    const { base } = await openShop(engine, books);
    const search = defineSearch(Book, { fields: { title: { label: '=Title' }, id: true } });
    for (const [format, delimiter] of [
      ['csv', ','],
      ['tsv', '\t'],
    ] as const) {
      const file = await whole(search.export(base, { select: 'title', orderBy: 'id' }, { format }));
      expect(parse(file, { delimiter }).flat()).toEqual([
        "'=Title",
        ...formulas.map((formula) => `'${formula}`),
        'a=1',
      ]);
    }
    const request = { select: 'year, price, sold, rating, tags, title', where: 'id = 1' };
    expect(parse(await whole(bookSearch.export(base, request)))[1]).toEqual([
      '-5',
      '-2.25',
      '-7',
      '-1e-7',
      "'=2",
      "'=1+1",
    ]);
    expect(JSON.parse(await whole(bookSearch.export(base, request, { format: 'jsonl' }))).Title).toBe('=1+1');
  });

  test('of no rows is its header alone', async () => {
    const { base } = await openShop(engine);
    const request = { select: 'id, year', where: 'id = 0' };
    expect(await whole(bookSearch.export(base, request))).toBe('Id,Year\r\n');
    expect(await whole(bookSearch.export(base, request, { format: 'jsonl' }))).toBe('');
  });

  test('throws for a bad request or option before it is read, and for a failed query before any text', async () => {
    const { base } = await openShop(engine);
    expect(() => bookSearch.export(base, { select: 'shop' })).toThrow(SearchError);
    for (const options of [
      { format: 'xlsx' },
      { seperator: ';' },
      { separator: '' },
      { separator: '"' },
      { separator: '=' },
      { separator: ';;' },
      { format: 'tsv', separator: ';' },
      { format: 'jsonl', bom: true },
    ])
      expect(() => bookSearch.export(base, {}, options as never), JSON.stringify(options)).toThrow(QueryError);
    await expect(
      bookSearch
        .export(
          base.where(() => sql`no_such_column = 1`),
          {},
        )
        .next(),
    ).rejects.toThrow('no_such_column');
  });

  test('reads as its pieces are asked for, and gives its connection back when it is closed early', async () => {
    const db = await open(engine, [Author, Book, Tag], {
      driverOptions: engine.pick({ sqlite: {}, postgres: { pool: { max: 1 } } }),
    });
    await db.run(
      `with recursive n(i) as (select 1 union all select i + 1 from n where i < 3000) insert into tag (id, name) select i, case when i = 3000 then 'x' else '1' end from n`,
    );
    const search = defineSearch(Tag, { fields: { id: true, number: (t) => t.name.cast('integer') } });
    const tags = () =>
      db.orm
        .session()
        .query(Tag)
        .orderBy((t) => t.id);

    await db.run(engine.pick({ sqlite: 'pragma busy_timeout = 0', postgres: '' }));
    const isBeingRead = async (): Promise<boolean> =>
      engine.name === 'sqlite'
        ? (await db.rows('pragma wal_checkpoint(truncate)'))[0].busy === 1
        : (await db.rows(`select 1 from pg_locks where relation = 'tag'::regclass and mode = 'AccessShareLock'`))
            .length > 0;

    // The last row cannot be read, so an export that ran ahead of its reader would fail here.
    const pieces = search.export(tags(), {});
    expect((await pieces.next()).value).toMatch(/^Id,Number\r\n1,1\r\n2,1\r\n/);
    expect(await isBeingRead()).toBe(true);
    await pieces.return();
    expect(await isBeingRead()).toBe(false);
    for await (const piece of Readable.from(search.export(tags(), {}), { highWaterMark: 0 })) if (piece) break;
    await search.export(tags(), {}).return();
    await expect(whole(search.export(tags(), {}))).rejects.toThrow();

    const rows = parse(await whole(search.export(tags(), { select: 'id' }, { bom: true })), { bom: true }).flat();
    expect(rows).toEqual(['Id', ...Array.from({ length: 3000 }, (_, i) => `${i + 1}`)]);
    expect(await isBeingRead()).toBe(false);
  });
});
