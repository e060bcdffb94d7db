import { Column, Entity, ManyToOne, OneToMany, PrimaryKey, type Relation } from 'tenon-orm';
import { expect, test } from 'vitest';
import { make, open } from '../support/database.js';
import { onEachEngine } from '../support/engines.js';
import { timeout } from './runs.js';

@Entity('link')
class Link {
  @PrimaryKey({ generated: false }) id!: number;
  @ManyToOne(() => Link, { nullable: true }) previous?: Relation<Link> | null;
  @OneToMany(
    () => Link,
    (l) => l.previous,
    { cascadeRemove: true },
  )
  next: Link[] = [];
}

@Entity('grain')
class Grain {
  @PrimaryKey() id!: number;
  @Column('integer') position!: number;
}

onEachEngine('large commits', (engine) => {
  test('a chain 100,000 deep is saved by its head, and removed by it', { timeout }, async () => {
    const depth = 100_000;
    const db = await open(engine, [Link]);
    const links = Array.from({ length: depth }, (_, i) => make(Link, { id: i + 1 }));
    for (let i = 1; i < depth; i++) links[i - 1].next.push(links[i]);
    await using session = db.orm.session();
    session.save(links[0]);
    await session.commit();
    const count = async (where: string) => Number((await db.column(`select count(*) from link where ${where}`))[0]);
    expect([await count('previous_id = id - 1'), await count('previous_id is null')]).toEqual([depth - 1, 1]);
    expect(links[depth - 1].previous?.id).toBe(depth - 1);

    session.remove(links[0]);
    await session.commit();
    expect(await count('true')).toBe(0);
  });

  test('a million rows get their own keys', { timeout }, async () => {
    const size = 1_000_000;
    const db = await open(engine, [Grain]);
    const grains = Array.from({ length: size }, (_, i) => make(Grain, { position: i + 1 }));
    await using session = db.orm.session();
    session.save(grains);
    await session.commit();
    expect(Number((await db.column('select count(*) from grain where id = position'))[0])).toBe(size);
    expect(grains.findIndex(({ id, position }) => id !== position)).toBe(-1);
  });
});
