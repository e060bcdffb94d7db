import {
  BeforeInsert,
  Column,
  connect,
  DeletedAt,
  Entity,
  type EntityClass,
  MappingError,
  PrimaryKey,
  QueryError,
  ValidationError,
} from 'tenon-orm';
import { expect, test } from 'vitest';
import { make, open } from '../support/database.js';
import { onEachEngine } from '../support/engines.js';
import { onEachSchema, serialKey } from '../support/schemas.js';

@Entity<Asset>({ inheritance: 'joined', filters: { tenant: (a, { tenantId }) => a.tenantId.eq(tenantId) } })
class Asset {
  @PrimaryKey() id!: number;
  @Column('integer') tenantId = 1;
  @Column('text') trail = '';
  @DeletedAt() deletedAt!: Date | null;

  @BeforeInsert() first(): void {
    this.trail += 'asset';
  }
}

@Entity<Car>({
  filters: {
    seats: { where: (c) => c.seats.gt(0), guardsWrites: true },
    small: { where: (c, context) => c.seats.lte(context.seats), guardsWrites: false },
  },
})
class Car extends Asset {
  @Column('integer') seats = 4;

  @BeforeInsert() second(): void {
    this.trail += ' car';
  }
}

onEachSchema(
  'behaviour in a hierarchy',
  [Asset, Car],
  (engine) => `
    create table asset (id ${serialKey(engine)}, tenant_id integer not null, trail text not null, type text not null,
      deleted_at ${engine.pick({ sqlite: 'text', postgres: 'timestamptz' })});
    create table car (id integer primary key references asset (id), seats integer not null);`,
  (openEmpty) => {
    async function seeded() {
      const db = await openEmpty();
      const session = db.orm.session({ context: { tenantId: 1, seats: 5 } });
      session.save([make(Asset, { id: 1 }), make(Car, { id: 2 }), make(Car, { id: 3, seats: 50 })]);
      await session.commit();
      return { db, session };
    }

    test("hooks run from the base down, and a subclass's filter lets other classes through", async () => {
      const { session } = await seeded();
      expect(
        await session
          .query(Asset)
          .orderBy((a) => a.id)
          .select((a) => a.trail)
          .all(),
      ).toEqual(['asset', 'asset car']);
      expect(await session.get(Asset, 3)).toBeNull();
    });

    test('guardsWrites decides which filters refuse a write', async () => {
      const { session } = await seeded();
      await expect(session.query(Car).allRows().update({ seats: 0 })).rejects.toThrow(ValidationError);
      await expect(session.query(Car).allRows().update({ tenantId: 2 })).rejects.toThrow(ValidationError);
      session.save(make(Car, { id: 4, seats: 0 }));
      await expect(session.commit()).rejects.toThrow(/filter "seats"/);
    });

    test('a row of a subclass is deleted softly, restored and purged', async () => {
      const { db, session } = await seeded();
      expect(await session.query(Car).allRows().delete()).toBe(1);
      expect(await db.column('select id from asset where deleted_at is not null')).toEqual([2]);
      session.restore(session.reference(Asset, 2));
      await session.commit();
      expect(await session.get(Asset, 2)).toBeInstanceOf(Car);
      expect(await session.query(Asset).allRows().delete({ hard: true })).toBe(2);
      expect([await db.column('select id from asset'), await db.column('select id from car')]).toEqual([[3], [3]]);
    });
  },
);

onEachEngine('bad mappings of behaviour', (engine) => {
  const withFilter = (filter: unknown): EntityClass => {
    @Entity({ filters: { odd: filter as never } })
    class Thing {
      @PrimaryKey() id!: number;
    }
    return Thing;
  };

  test('a filter that is no callback, and a second @DeletedAt, fail at connect', async () => {
    @Entity()
    class Twice {
      @PrimaryKey() id!: number;
      @DeletedAt() one!: Date | null;
      @DeletedAt() other!: Date | null;
    }
    const storage = await engine.storage();
    for (const entity of [withFilter({ id: 1 }), withFilter('id = 1'), Twice])
      await expect(connect({ driver: storage.driver(), entities: [entity] })).rejects.toThrow(MappingError);
  });

  test('a filter that gives no condition lets no row through', async () => {
    for (const filter of [() => undefined, () => true, async () => {}, () => 'id = 1']) {
      const entity = withFilter(filter);
      const db = await open(engine, [entity]);
      await expect(db.orm.session().query(entity).all(), String(filter)).rejects.toThrow(QueryError);
    }
  });
});
