import { Column, Entity, ManyToOne, OneToMany, PrimaryKey, type Relation } from 'tenon-orm';
import { expect, test } from 'vitest';
import { make, open } from '../support/database.js';
import { onEachEngine } from '../support/engines.js';

@Entity('hall')
class Hall {
  @PrimaryKey() id!: number;
}

@Entity('seat')
class Seat {
  @PrimaryKey() id!: number;
  @Column('text', { unique: true }) code!: string;
  @ManyToOne(() => Hall, { onDelete: 'cascade' }) hall!: Relation<Hall>;
}

@Entity('stage')
class Stage {
  @PrimaryKey() id!: number;
}

@Entity('play')
class Play {
  @PrimaryKey() id!: number;
  @ManyToOne(() => Stage, { onDelete: 'cascade' }) stage!: Relation<Stage>;
  @OneToMany(
    () => Prop,
    (p) => p.play,
    { cascadeRemove: true },
  )
  props: Prop[] = [];
}

@Entity('prop')
class Prop {
  @PrimaryKey() id!: number;
  @ManyToOne(() => Play, { nullable: true, onDelete: 'set null' }) play?: Relation<Play> | null;
}

@Entity('thread')
class Thread {
  @PrimaryKey() id!: number;
  @ManyToOne(() => Thread, { nullable: true }) origin?: Relation<Thread> | null;
  @ManyToOne(() => Thread, { nullable: true, onDelete: 'cascade' }) parent?: Relation<Thread> | null;
}

onEachEngine('rows that are not loaded, and that the database deletes by a cascade', (engine) => {
  test('are not read where nothing depends on them', async () => {
    const db = await open(engine, [Hall, Seat]);
    await db.seed(make(Seat, { code: 'A1', hall: make(Hall) }));
    const session = db.orm.session();
    session.remove(await session.getOrThrow(Hall, 1));
    expect((await db.sent(() => session.commit())).filter((sql) => sql.includes('seat'))).toEqual([]);
    expect(await db.rows('select * from seat')).toEqual([]);
  });

  test('take their stand-ins out of the session', async () => {
    const db = await open(engine, [Hall, Seat]);
    await db.seed(make(Seat, { code: 'A1', hall: make(Hall) }));
    const session = db.orm.session();
    const seat = session.reference(Seat, 1);
    session.remove(session.reference(Hall, 1));
    await session.commit();
    expect(() => session.save(seat)).toThrow(/no longer tracked/);
  });

  test('go first where they also hold their parent by a key without a rule', async () => {
    const db = await open(engine, [Thread]);
    const root = make(Thread);
    await db.seed(make(Thread, { origin: root, parent: root }));
    const session = db.orm.session();
    session.remove(session.reference(Thread, root.id));
    await session.commit();
    expect(await db.rows('select * from thread')).toEqual([]);
  });

  test('take along the entities that they own', async () => {
    const db = await open(engine, [Stage, Play, Prop]);
    await db.seed(make(Play, { stage: make(Stage), props: [make(Prop)] }), make(Prop));
    const session = db.orm.session();
    const loose = await db.column('select id from prop where play_id is null');
    session.remove(session.reference(Stage, 1));
    await session.commit();
    expect(await db.column('select id from prop')).toEqual(loose);
  });
});
