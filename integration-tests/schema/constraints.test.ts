import {
  Check,
  CheckViolationError,
  Column,
  Entity,
  ForeignKeyViolationError,
  ManyToOne,
  NotNullViolationError,
  or,
  PrimaryKey,
  type Relation,
  Unique,
  UniqueViolationError,
} from 'tenon-orm';
import { expect, test } from 'vitest';
import { failureOf, make, open } from '../support/database.js';
import { onEachEngine } from '../support/engines.js';

@Entity('hotel')
class Hotel {
  @PrimaryKey() id!: number;
}

@Entity('room')
@Unique<Room>((r) => [r.hotel, r.label], { name: 'one_label' })
@Check<Room>((r) => r.beds.between(1, 4))
@Check<Room>((r) => or(r.price.gt('0.50'), r.isFree), { name: 'priced' })
@Check<Room>((r) => r.view.in(['sea', "king's \\ garden"]))
@Check<Room>((r) => r.label.startsWith('R_'))
@Check<Room>((r) => r.builtAt.gte(new Date('2000-01-01T00:00Z')))
@Check('beds <> 3')
class Room {
  @PrimaryKey() id!: number;
  @ManyToOne(() => Hotel) hotel!: Relation<Hotel>;
  @Column('text') label = 'R_1';
  @Column('text', { nullable: true, unique: true }) phone: string | null = null;
  @Column('integer') beds = 1;
  @Column('decimal', { precision: 6, scale: 2 }) price = '10';
  @Column('boolean') isFree = false;
  @Column('text', { nullable: true }) view: string | null = null;
  @Column('timestamp') builtAt = new Date('2000-01-01T00:00Z');
}

onEachEngine('constraints', (engine) => {
  async function start() {
    const db = await open(engine, [Hotel, Room]);
    await db.seed(make(Room, { hotel: new Hotel(), label: 'R_secret', phone: 'secret' }));
    const add = (values: Partial<Room>, hotel = 1): Promise<void> => {
      const session = db.orm.session();
      session.save(make(Room, { hotel: session.reference(Hotel, hotel), ...values }));
      return session.commit();
    };
    return { db, add };
  }

  test.each<[string, Partial<Room>, string[], string]>([
    ['a unique column', { phone: 'secret' }, ['phone'], 'room_phone_key'],
    ['a @Unique over a relation and a column', { label: 'R_secret' }, ['hotel', 'label'], 'one_label'],
    ['the key', { id: 1 }, ['id'], 'room_pkey'],
  ])('a duplicate in %s names entity and properties, and no value', async (_, values, properties, constraint) => {
    const { db, add } = await start();
    const error = await failureOf(() => add(values));
    expect(error).toBeInstanceOf(UniqueViolationError);
    expect(error).toMatchObject({ code: 'UNIQUE_VIOLATION', entity: 'Room', properties });
    if (engine.name === 'postgres') expect(error.constraint).toBe(constraint);
    expect(error.message + JSON.stringify(error.cause)).not.toContain('secret');
    expect(await db.column('select id from room')).toEqual([1]);
  });

  test.each<[Partial<Room>, string]>([
    [{ beds: 5 }, 'room_1_check'],
    [{ price: '0.5' }, 'priced'],
    [{ view: 'wall' }, 'room_3_check'],
    [{ label: 'r_1' }, 'room_4_check'],
    [{ label: 'RX1' }, 'room_4_check'],
    [{ builtAt: new Date('1999-12-31T23:59:59.999Z') }, 'room_5_check'],
    [{ beds: 3 }, 'room_6_check'],
  ])('%o breaks the check %s', async (values, constraint) => {
    const { add } = await start();
    const error = await failureOf(() => add(values));
    expect(error).toBeInstanceOf(CheckViolationError);
    expect(error).toMatchObject({ code: 'CHECK_VIOLATION', entity: 'Room', constraint });
  });

  test('rows that keep the rules are stored, with many nulls in a unique column', async () => {
    const { db, add } = await start();
    await add({ label: 'R_2', beds: 4, view: "king's \\ garden" });
    await add({ label: 'R_3', price: '0', isFree: true });
    expect(await db.column('select label from room where phone is null order by label')).toEqual(['R_2', 'R_3']);
  });

  test('checks bind other programs too', async () => {
    const { db } = await start();
    await db.run('update room set beds = 2');
    await expect(db.run('update room set beds = 9')).rejects.toThrow(/room_1_check/);
  });

  test('a missing parent is a ForeignKeyViolationError', async () => {
    const { add } = await start();
    const error = await failureOf(() => add({}, 99));
    expect(error).toBeInstanceOf(ForeignKeyViolationError);
    expect(error).toMatchObject({ entity: 'Room', properties: engine.pick({ sqlite: [], postgres: ['hotel'] }) });
  });

  test('those of a hand-written table are named by property too', async () => {
    @Entity('guest')
    class Guest {
      @PrimaryKey('text') id!: string;
      @Column('text', { nullable: true, name: 'Full Name' }) name!: string | null;
    }
    const db = await open(engine, [Guest], {
      ddl: 'create table guest (id text primary key, "Full Name" text not null unique)',
    });
    await db.seed(make(Guest, { id: 'a', name: 'Ada' }));
    for (const [name, expected] of [
      [null, NotNullViolationError],
      ['Ada', UniqueViolationError],
    ] as const) {
      const error = await failureOf(() => db.seed(make(Guest, { id: 'b', name })));
      expect(error).toBeInstanceOf(expected);
      expect(error).toMatchObject({ entity: 'Guest', properties: ['name'] });
    }
  });
});
