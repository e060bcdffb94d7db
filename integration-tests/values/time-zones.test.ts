import pg from 'pg';
import { Column, Entity, PrimaryKey } from 'tenon-orm';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { make, open } from '../support/database.js';
import { onEachEngine } from '../support/engines.js';

@Entity('event')
class Event {
  @PrimaryKey() id!: number;
  @Column('text', { default: '' }) note!: string;
  @Column('date') day!: string;
  @Column() at!: Date;
}

const ZONES: [string, number][] = [
  ['UTC', 0],
  ['Europe/Berlin', -60],
  ['Pacific/Auckland', -780],
];

onEachEngine('dates and timestamps', (engine) => {
  const table = (type: string): string =>
    `create table event (id integer primary key, note text not null, day date not null, at ${type} not null)`;

  describe.each(ZONES)('in a process whose time zone is %s', (zone, offset) => {
    test.each([
      ['createSchema', undefined],
      ['a column without a time zone', table('timestamp')],
    ])('are the same values, with %s', async (_, ddl) => {
      vi.stubEnv('TZ', zone);
      onTestFinished(() => void vi.unstubAllEnvs());
      expect(new Date('2026-01-15T00:00Z').getTimezoneOffset()).toBe(offset);

      const db = await open(engine, [Event], { ddl });
      // Read as local time, this falls into the hour that Berlin skips.
      const at = new Date('2026-03-29T02:30:00.250Z');
      const event = (id: number): Event => make(Event, { id, day: '2026-01-01', at });
      await db.seed(event(1));
      await db.seed(event(2), event(3));

      const utc = engine.pick({ sqlite: 'at', postgres: ddl ? 'at::text' : "(at at time zone 'UTC')::text" });
      expect(await db.rows(`select distinct cast(day as text) as day, ${utc} as at from event`)).toEqual([
        { day: '2026-01-01', at: expect.stringMatching(/^2026-03-29 02:30:00\.250?$/) },
      ]);
      const query = db.orm.session().query(Event);
      const found = await query
        .where({ day: '2026-01-01', at })
        .where((e) => e.at.in([at]))
        .all();
      expect(found.map((e) => [e.day, e.at])).toEqual(Array(3).fill(['2026-01-01', at]));
      expect(await query.where((e) => e.at.gt(at)).count()).toBe(0);
    });
  });

  test('with microseconds are not rewritten when another column is edited', async () => {
    const db = await open(engine, [Event]);
    await db.run("insert into event values (1, '', '2026-01-01', '2026-01-01 10:00:00.123456')");
    const session = db.orm.session();
    const event = await session.getOrThrow(Event, 1);
    expect(event.at.getUTCMilliseconds()).toBe(123);
    event.note = 'edited';
    event.at = new Date(event.at);
    await session.commit();
    expect(await db.rows('select note, cast(at as text) as at from event')).toEqual([
      { note: 'edited', at: expect.stringContaining('10:00:00.123456') },
    ]);
  });

  test("leave pg's global parsers as they were", async () => {
    const db = await open(engine, [Event]);
    await db.seed(make(Event, { day: '2026-01-01', at: new Date(0) }));
    await db.orm.session().query(Event).all();
    const { DATE, INT8 } = pg.types.builtins;
    expect(pg.types.getTypeParser(DATE)('2026-01-01')).toEqual(new Date(2026, 0, 1));
    expect(pg.types.getTypeParser(INT8)('1')).toBe('1');
  });
});
