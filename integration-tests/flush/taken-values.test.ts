import { Column, Entity, ManyToOne, OneToOne, PrimaryKey, type Relation } from 'tenon-orm';
import { expect, test } from 'vitest';
import { failureOf, make, open } from '../support/database.js';
import { onEachEngine } from '../support/engines.js';

@Entity('desk')
class Desk {
  @PrimaryKey() id!: number;
  @OneToOne(
    () => Clerk,
    (c) => c.desk,
  )
  clerk?: Relation<Clerk> | null;
}

@Entity('clerk')
class Clerk {
  @PrimaryKey() id!: number;
  @OneToOne(() => Desk, { nullable: true }) desk?: Relation<Desk> | null;
}

@Entity('phone')
class Phone {
  @PrimaryKey() id!: number;
  @Column('text', { unique: true }) extension = '42';
  @ManyToOne(() => Desk, { onDelete: 'cascade' }) desk!: Relation<Desk>;
}

onEachEngine('a unique value that another row still holds', (engine) => {
  test('is not taken from a one-to-one until its holder is cleared', async () => {
    const db = await open(engine, [Desk, Clerk]);
    await db.seed(make(Clerk, { id: 1, desk: new Desk() }), make(Clerk, { id: 2 }));
    const desks = (): Promise<unknown[]> => db.column('select desk_id from clerk order by id');
    const session = db.orm.session();
    const desk = await session.getOrThrow(Desk, 1, { include: { clerk: true } });
    const [holder, taker] = await Promise.all([1, 2].map((id) => session.getOrThrow(Clerk, id)));
    taker.desk = desk;
    expect(await failureOf(() => session.commit())).toMatchObject({ code: 'UNIQUE_VIOLATION', properties: ['desk'] });
    expect(await desks()).toEqual([1, null]);
    holder.desk = null;
    await session.commit();
    expect([desk.clerk?.id, await desks()]).toEqual([2, [null, 1]]);
  });

  test('is free in the commit whose cascade deletes its unloaded row', async () => {
    const db = await open(engine, [Desk, Clerk, Phone]);
    await db.seed(make(Phone, { desk: make(Desk, { id: 1 }) }), make(Desk, { id: 2 }));
    const session = db.orm.session();
    session.remove(session.reference(Desk, 1));
    session.save(make(Phone, { desk: session.reference(Desk, 2) }));
    await session.commit();
    expect(await db.column('select desk_id from phone')).toEqual([2]);
  });
});
