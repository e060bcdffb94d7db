import { defineSearch } from 'tenon-orm/search';
import { expect, test } from 'vitest';
import { make } from '../support/database.js';
import { onEachEngine } from '../support/engines.js';
import { Author, Book, CODE, idsOf, openShop } from './shop.js';

onEachEngine('input as people type it', (engine) => {
  test('is converted by the type of its field', async () => {
    const { expectFound } = await openShop(engine);
    const cases = [
      ['year', [' 1965 ', '\u00a01965\u202f', '+1965', '01965', '1965.0', '\u200b1965', 1965], [1]],
      ['year', ['-0', 0], [5]],
      ['year', ['99999999999'], []],
      ['price', ['-2.25', '−2.250', -2.25, '-225e-2'], [2]],
      ['price', ['9.501'], []],
      ['rating', ['-.5', -0.5], [2]],
      ['sold', ['9007199254740993', 9007199254740993n], [1]],
      ['sold', ['9007199254740992'], []],
      ['inPrint', ['FALSE', ' no ', '0', 'Off', false, 0], [2, 5]],
      ['status', ['DRAFT', ' Draft'], [2, 6]],
      ['level', ['hard', 'HARD', 2, '2'], [3, 6]],
      ['title', [' Dune\t', '\u00a0Dune', '\u200bDune\u200b'], [1]],
      ['released', [' 2026-04-03 '], [3]],
      ['opens', ['9:30', '09:30:00'], [1]],
      ['code', [CODE.toUpperCase()], [1]],
      ['site', ['HTTPS://EXAMPLE.com/dune'], [1]],
      [
        'addedAt',
        [
          '2026-03-28t23:00z',
          '2026-03-29 00:00',
          '2026-03-29\u00a000:00:00',
          '2026-03-29T01:00:00+02:00',
          new Date('2026-03-28T23:00Z'),
        ],
        [2],
      ],
    ] as const;
    await expectFound(cases.flatMap(([field, values, ids]) => values.map((value) => [{ field, value }, ids] as const)));
  });

  test('may have any letter case, quotes, spaces and spelling of equality', async () => {
    const { expectFound, found } = await openShop(engine);
    const dune = [
      'TITLE = Dune',
      'ｔｉｔｌｅ = Dune',
      'title=="Dune"',
      "title EQ 'Dune'",
      'title = “Dune”',
      'title = ‘Dune’',
      'title = „Dune“',
      'title = «Dune»',
      'title = “Dune"',
      '\ufeff title\u00a0=\u00a0Dune\r\n',
      '"Title" = " Dune "',
      'year<>1970 AND year!=0 And NOT(Year Is Null)and year≤2000',
      'in_print = YES and Year IN(1965)',
      'title Starts_With Du',
      { FIELD: ' Title ', Op: ' == ', VALUE: 'Dune' },
    ];
    await expectFound([
      ...dune.map((where) => [where, [1]] as const),
      [`title = 'It''s "Émile"'`, [3]],
      [`title = "It's ""Émile"""`, [3]],
      ["author = “Bob O'Neil”", [3, 4]],
      ["author contains O'Neil", [3, 4]],
    ]);
    expect(await found({ ORDERBY: 'ID\u00a0DESC', Select: ' Id ', pagesize: ' 2 ' })).toEqual([6, 5]);
  });

  test('may be a JSON body that starts with a byte-order mark', async () => {
    const { found } = await openShop(engine);
    const body = '\ufeff{ "where": "title contains Émile" }\r\n';
    for (const request of [
      body,
      Buffer.from(body),
      Buffer.from(body, 'utf16le'),
      Buffer.from(body, 'utf16le').swap16(),
    ])
      expect(await found(request)).toEqual([3]);
  });

  test('takes a bare date for the whole day in the zone of the definition', async () => {
    const { expectFound } = await openShop(engine);
    // In Berlin, this day has 23 hours.
    await expectFound([
      ['addedAt = 2026-03-29', [2, 3]],
      ['addedAt != 2026-03-29', [1, 4, 5, 6]],
      ['addedAt > 2026-03-29', [4]],
      ['addedAt >= 2026-03-29', [2, 3, 4]],
      ['addedAt < 2026-03-29', [1]],
      ['addedAt <= 2026-03-29', [1, 2, 3]],
      ['addedAt between 2026-03-28 and 2026-03-29', [1, 2, 3]],
      ['addedAt in (2026-03-28, 2026-03-29T22:00Z, null)', [1, 4, 5, 6]],
      ['addedAt between 0001-01-01 and 9999-12-31', [1, 2, 3, 4]],
      ['addedAt < 0001-01-01 or addedAt > 9999-12-31', []],
    ]);
  });

  test('finds the whole of a day whose midnight is skipped or comes twice', async () => {
    const author = make(Author, { name: 'Ann' });
    const hours = ['2026-03-08', '2026-11-01'].flatMap((day) =>
      Array.from({ length: 32 }, (_, i) => new Date(Date.parse(day) + i * 3_600_000)),
    );
    const { base } = await openShop(
      engine,
      hours.map((addedAt, i) => make(Book, { id: i + 1, title: '', author, addedAt })),
    );
    for (const timeZone of [undefined, 'America/Havana', 'Asia/Kathmandu']) {
      const search = defineSearch(Book, { fields: ['id', 'addedAt'], timeZone });
      const format = new Intl.DateTimeFormat('sv', { timeZone: timeZone ?? 'UTC' });
      for (const day of ['2026-03-07', '2026-03-08', '2026-10-31', '2026-11-01'])
        expect(idsOf(await search.run(base, { where: `addedAt = ${day}` }))).toEqual(
          hours.flatMap((hour, i) => (format.format(hour) === day ? [i + 1] : [])),
        );
    }
  });

  test('is refused with the accepted form where it could mean two things, or nothing', async () => {
    const { refused } = await openShop(engine);
    const cases = [
      [
        'year',
        ['1,234', '1.000', '1.234', '1 234', '', ' ', '0x10', '1e3', 1.5, true, '9007199254740993'],
        /whole number.*such as 1234/,
      ],
      ['sold', ['1.000', 1.5, '9223372036854775808'], /whole number/],
      ['sold', [2 ** 53 + 2], /in quotes/],
      ['price', ['1,234', '1,5', '', '$5', '5%', '1.2.3'], /such as 1234.50/],
      ['price', [1234567890123456.8], /in quotes/],
      ['rating', ['NaN', 'Infinity', '1e999', '1e-999', '', Number.NaN], /such as 1234.5/],
      ['released', ['03/04/2026', '3.4.2026', '26-04-03', '2026-02-30', '', 20260403], /year-month-day/],
      [
        'addedAt',
        [
          '03/04/2026',
          '2026-04',
          '2026-04-03T10:00 02:00',
          '2026-04-03T10:00+99:00',
          1775174400,
          '',
          new Date(Number.NaN),
        ],
        /year-month-day/,
      ],
      ['addedAt', ['2026-03-29 02:30'], /skipped this time/],
      ['addedAt', ['2026-10-25 02:30'], /this time twice/],
      [
        'addedAt',
        ['2026-04-03T10:00:00.1234Z', '2026-04-03T10:00:00.0000001Z', '9000-04-03T10:00:00.000001Z'],
        /three digits/,
      ],
      ['opens', ['9', '9:30 pm', '24:00'], /such as 13:45/],
      ['inPrint', ['', 'maybe', 2], /true or false/],
      ['status', ['', 'gone', 'constructor'], /one of: draft, out/],
      ['level', [3], /one of: Easy, Hard/],
      ['code', ['123'], /UUID/],
      ['site', ['no address'], /a value that this field can hold/],
      ['title', ['a\0', '\ud800', new Date(Number.NaN)], /no NUL/],
      ['title', [1.1], /in quotes/],
    ] as const;
    for (const [field, values, message] of cases)
      for (const value of values)
        expect
          .soft(await refused({ where: { field, value } }).catch(String), `${field} ${value}`)
          .toEqual([{ path: 'where.value', message: expect.stringMatching(message) }]);
    expect(await refused({ where: 'year = 1,234' })).toMatchObject([
      { position: 7, message: expect.stringMatching(/no separators/) },
    ]);
    expect(await refused(new URLSearchParams('year='))).toMatchObject([{ path: 'year' }]);
  });
});
