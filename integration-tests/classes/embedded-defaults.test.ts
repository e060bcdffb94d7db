import { Column, Embedded, Entity, PrimaryKey, sql } from 'tenon-orm';
import { expect, test } from 'vitest';
import { failureOf, make } from '../support/database.js';
import type { Engine } from '../support/engines.js';
import { onEachSchema, serialKey } from '../support/schemas.js';

let issued = 0;

class Stamp {
  @Column('integer', { default: () => ++issued }) serial!: number;
  @Column('text', { default: sql`'db'` }) source!: string;
  @Column('json') notes: string[] = [];
}

@Entity()
class Parcel {
  @PrimaryKey() id!: number;
  @Column('text', { unique: true }) code!: string;
  @Embedded(() => Stamp) stamp!: Stamp;
}

const ddl = (engine: Engine): string =>
  `create table parcel (id ${serialKey(engine)}, code text not null unique, stamp_serial integer not null,
    stamp_source text not null default 'db', stamp_notes ${engine.pick({ sqlite: 'text', postgres: 'jsonb' })} not null)`;

onEachSchema('the defaults of an embedded value', [Parcel], ddl, (open) => {
  test('agree with each row where entities share the value', async () => {
    const db = await open();
    const stamp = new Stamp();
    const parcels = ['a', 'b'].map((code) => make(Parcel, { code, stamp }));
    const session = db.orm.session();
    session.save(parcels);
    await session.commit();

    expect(parcels.map((one) => one.stamp.serial)).toEqual(
      await db.column('select stamp_serial from parcel order by code'),
    );
    expect(await db.sent(() => session.commit())).toEqual([]);
  });

  test.each(['open', 'frozen'])('are taken back from a value that is %s when the transaction is lost', async (kind) => {
    const db = await open();
    const session = db.orm.session();
    const first = make(Parcel, { code: 'a', stamp: kind === 'open' ? new Stamp() : Object.freeze(new Stamp()) });
    session.save(first);
    await session.flush();
    expect(first.stamp.source).toBe('db');
    const twin = make(Parcel, { code: 'a', stamp: new Stamp() });
    session.save(twin);
    await failureOf(() => session.commit());
    expect([first.stamp.source, twin.stamp.source]).toEqual([undefined, undefined]);
    twin.code = 'b';
    await session.commit();
    first.stamp.notes.push('late');
    await session.commit();

    expect(await db.column('select stamp_source from parcel')).toEqual(['db', 'db']);
    expect(await db.column('select cast(stamp_notes as text) from parcel order by code')).toEqual(['["late"]', '[]']);
  });
});
