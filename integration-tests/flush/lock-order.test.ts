import { Column, Entity, ManyToMany, PrimaryKey, type Session } from 'tenon-orm';
import { describe, expect, test } from 'vitest';
import { untilWaiting } from '../connections/waiting.js';
import { make, open, type TestDatabase } from '../support/database.js';
import { postgresEngine } from '../support/engines.js';

@Entity('bin')
class Bin {
  @PrimaryKey() id!: number;
  @Column('integer') bolts = 0;
  @Column('integer') nuts = 0;
}

@Entity('cart')
class Cart {
  @PrimaryKey() id!: number;
  @Column('integer') trips = 0;
  @ManyToMany(() => Bin) bins: Bin[] = [];
}

async function start(): Promise<TestDatabase> {
  const db = await open(postgresEngine, [Bin, Cart]);
  await db.seed(...[3, 1, 2].map((id) => make(Bin, { id })), make(Cart, { id: 1 }));
  return db;
}

/** Holds each commit at the middle row, so that sessions which start from opposite ends would deadlock. */
async function race(db: TestDatabase, obstacle: string, ...edits: ((session: Session) => unknown)[]): Promise<void> {
  await db.run(`begin; ${obstacle}`);
  const outcomes: Promise<unknown>[] = [];
  for (const edit of edits) {
    const session = db.orm.session();
    await edit(session);
    outcomes.push(session.commit().catch((error: Error) => error.message));
    await untilWaiting(db, outcomes.length);
  }
  await db.run('rollback');
  expect(await Promise.all(outcomes)).toEqual(edits.map(() => undefined));
}

function editing(...edits: [number, Partial<Bin>][]): (session: Session) => Promise<void> {
  return async (session) => {
    for (const [id, values] of edits) Object.assign(await session.getOrThrow(Bin, id), values);
  };
}

describe('concurrent commits on PostgreSQL do not deadlock', () => {
  const middle = 'select from bin where id = 2 for update';
  const contents = (db: TestDatabase): Promise<unknown[]> =>
    db.column("select bolts || ' ' || nuts from bin order by id");

  test('when they edit rows in opposite orders', async () => {
    const db = await start();
    await race(
      db,
      middle,
      editing([1, { bolts: 1 }], [2, { bolts: 1 }], [3, { bolts: 1 }]),
      editing([3, { nuts: 2 }], [2, { nuts: 2 }], [1, { nuts: 2 }]),
    );
    expect(await contents(db)).toEqual(['1 2', '1 2', '1 2']);
  });

  test('when their sets of columns split the rows into different statements', async () => {
    const db = await start();
    await race(
      db,
      middle,
      editing([1, { bolts: 1 }], [2, { bolts: 1 }], [3, { nuts: 1 }]),
      editing([3, { bolts: 2 }], [2, { nuts: 2 }], [1, { nuts: 2 }]),
    );
    expect(await contents(db)).toEqual(['1 2', '1 2', '2 1']);
  });

  test('when they edit tables in opposite orders', async () => {
    const db = await start();
    const drive = async (session: Session): Promise<void> => {
      (await session.getOrThrow(Cart, 1)).trips = 1;
    };
    await race(
      db,
      middle,
      (session) => editing([2, { bolts: 1 }])(session).then(() => drive(session)),
      (session) => drive(session).then(() => editing([2, { nuts: 2 }])(session)),
    );
    expect([await contents(db), await db.column('select trips from cart')]).toEqual([['0 0', '1 2', '0 0'], [1]]);
  });

  test('when they make the same links in opposite orders', async () => {
    const db = await start();
    const linking = (ids: number[]) => (session: Session) =>
      session.link(
        session.reference(Cart, 1),
        'bins',
        ids.map((id) => session.reference(Bin, id)),
      );
    await race(db, 'insert into cart_bins (cart_id, bin_id) values (1, 2)', linking([1, 2, 3]), linking([3, 2, 1]));
    expect(await db.column('select bin_id from cart_bins order by 1')).toEqual([1, 2, 3]);
  });
});
