import {
  Check,
  CheckViolationError,
  Column,
  caseOf,
  coalesce,
  concat,
  Entity,
  enumOf,
  from,
  literal,
  PrimaryKey,
} from 'tenon-orm';
import { expect, test } from 'vitest';
import { make, open } from '../support/database.js';
import { onEachEngine } from '../support/engines.js';

@Entity('visit')
class Visit {
  @PrimaryKey() id!: number;
  @Column('timestamp', { storedAs: 'epoch-seconds' }) began!: Date;
  @Column('timestamp', { storedAs: 'any' }) ended!: Date;
  @Column('boolean', { storedAs: 'text' }) paid!: boolean;
  @Column(enumOf('calm', 'glad'), { nullable: true }) mood!: 'calm' | 'glad' | null;
  @Column('text') note!: string;
}

@Entity('line')
@Check<Line>((l) => l.price.times(l.amount).lte('0.30'))
@Check<Line>((l) => l.amount.minus(-1).mod(5).ne(0))
@Check<Line>((l) => l.code.trim().upper().eq(l.code))
@Check<Line>((l) => l.at.datePart('year', { timeZone: 'Asia/Tokyo' }).in([2025, 2026]))
@Check<Line>((l) => coalesce(l.extra.path("it's").cast('integer'), 0).gte(0))
class Line {
  @PrimaryKey() id!: number;
  @Column('decimal', { precision: 5, scale: 2 }) price = '0.10';
  @Column('integer') amount = 3;
  @Column('text') code = 'É';
  @Column('timestamp') at = new Date('2026-12-31T14:00Z');
  @Column('json') extra: { "it's"?: number } = {};
}

onEachEngine('Expressions over columns of other types', (engine) => {
  const began = new Date('2026-01-31T23:00Z');
  async function openVisits() {
    const ddl = engine.pick({
      sqlite: `create table visit (id integer primary key, began integer, ended text, paid text, mood text, note text);
        insert into visit values (1, ${began.getTime() / 1000}, '2026-02-01T01:30:00+02:00', 'true', 'glad', 'glad')`,
      postgres: `create type mood as enum ('calm', 'glad');
        create table visit (id integer primary key, began timestamp, ended timestamptz, paid boolean, mood mood, note text);
        insert into visit values (1, '2026-01-31 23:00', '2026-02-01T01:30:00+02:00', true, 'glad', 'glad')`,
    });
    return (await open(engine, [Visit], { ddl })).orm.session().query(Visit);
  }

  test('a time is the same instant however it is stored', async () => {
    const visits = await openVisits();
    const row = await visits
      .select((v) => ({
        hour: v.began.datePart('hour'),
        local: v.ended.datePart('hour', { timeZone: 'Europe/Berlin' }),
        day: v.ended.cast('date'),
        text: v.began.cast('text'),
        latest: v.began.max({ over: {} }),
        earlier: v.began.lt(v.ended),
        same: v.began.eq(literal(began)),
        reversed: literal(began).eq(v.began),
        either: coalesce(v.began, v.ended),
      }))
      .one();
    expect(row).toEqual({
      hour: 23,
      local: 0,
      day: '2026-01-31',
      text: began.toISOString(),
      latest: began,
      earlier: true,
      same: true,
      reversed: true,
      either: began,
    });
    expect(await visits.where((v) => v.began.lt(from(Visit).select((o) => o.ended.max()))).count()).toBe(1);
  });

  test('a union keeps the instants of columns that store them differently', async () => {
    const visits = await openVisits();
    const times = visits.select((v) => v.began).union(visits.select((v) => v.ended));
    expect(await times.orderBy((time) => time).all()).toEqual([began, new Date('2026-01-31T23:30Z')]);
  });

  test('an update moves an instant between columns that store it differently', async () => {
    const visits = await openVisits();
    const times = visits.select((v) => ({ began: v.began, ended: v.ended }));
    await visits.allRows().update((v) => ({ began: v.ended, ended: coalesce(v.began, v.ended) }));
    expect(await times.one()).toEqual({ began: new Date('2026-01-31T23:30Z'), ended: began });
    for (const time of ['2026-03-08T02:30Z', '2026-07-01T12:00Z', '1901-01-01T00:00:01Z', '9999-12-31T23:59:59Z']) {
      const date = new Date(time);
      await visits.allRows().update(() => ({ began: literal(date), ended: literal(date) }));
      expect(await times.one()).toEqual({ began: date, ended: date });
    }
  });

  test('a boolean stored as text is a condition, from a subquery too', async () => {
    const visits = await openVisits();
    expect(
      await visits
        .where(() =>
          from(Visit)
            .select((o) => o.paid)
            .scalar(),
        )
        .count(),
    ).toBe(1);
  });

  test('a native enum works as text', async () => {
    const visits = await openVisits();
    const row = await visits
      .select((v) => ({
        joined: concat(v.mood.upper(), v.mood),
        filled: coalesce(v.mood, 'calm'),
        other: coalesce(v.mood, 'unknown'),
        mixed: coalesce(v.mood, v.note),
        score: caseOf(v.mood).when('glad', 1).else(0),
        most: v.mood.max({ over: {} }),
        likeNote: v.note.eq(v.mood),
        likeLiteral: v.mood.eq(literal('glad') as never),
        unlike: v.mood.eq(literal('sad') as never),
      }))
      .one();
    expect(row).toEqual({
      joined: 'GLADglad',
      filled: 'glad',
      other: 'glad',
      mixed: 'glad',
      score: 1,
      most: 'glad',
      likeNote: true,
      likeLiteral: true,
      unlike: false,
    });
  });

  test('a check computes as a query does', async () => {
    const db = await open(engine, [Line]);
    await db.seed(new Line());
    const wrong: Partial<Line>[] = [
      { price: '0.11' },
      { amount: -1 },
      // SQLite's own upper(), which other programs have too, stops at ASCII.
      { code: engine.pick({ sqlite: 'e', postgres: 'é' }) },
      { at: new Date('2026-12-31T15:00Z') },
      { extra: { "it's": -1 } },
    ];
    for (const values of wrong) await expect(db.seed(make(Line, values))).rejects.toThrow(CheckViolationError);
    expect(await db.column('select amount from line')).toEqual([3]);
  });
});
