import { Column, Entity, type EntityClass, ManyToOne, PrimaryKey } from 'tenon-orm';
import { expect, onTestFinished, test, vi } from 'vitest';
import { open } from '../support/database.js';
import { onEachEngine } from '../support/engines.js';

type Named = { id: number; name: string };

const entities: EntityClass<Named>[] = [];
for (let i = 0; i < 500; i++) {
  @Entity(`item_${i}`)
  class Item {
    @PrimaryKey() id!: number;
    @Column('text') name!: string;
    @ManyToOne(() => entities[Math.floor(i / 2)], { nullable: true }) parent!: Named | null;
  }
  entities.push(Item);
}

const ddl = [7, 400]
  .map(
    (i) => `create table item_${i} (id integer primary key, name text not null, parent_id integer);
      insert into item_${i} values (1, 'Row of ${i}', null);`,
  )
  .join('\n');

/** Collects the source of every function that is compiled from now on. */
function watchCompiling() {
  const sources: string[] = [];
  const watched = new Proxy(Function, {
    construct(target, args) {
      sources.push(args.at(-1));
      return new target(...args);
    },
  });
  vi.stubGlobal('Function', watched);
  onTestFinished(() => void vi.unstubAllGlobals());
  return sources;
}

onEachEngine('mappers', (engine) => {
  test('connect with 500 entities compiles nothing, and each mapper is compiled once, at its first use', async () => {
    const compiled = watchCompiling();
    const { orm } = await open(engine, entities, { ddl });
    const nameIn = async (i: number) => (await orm.session().getOrThrow(entities[i], 1)).name;
    expect(compiled).toEqual([]);

    expect(await nameIn(7)).toBe('Row of 7');
    const forOne = compiled.length;
    expect(forOne).toBeGreaterThan(0);
    await nameIn(7);
    expect(compiled).toHaveLength(forOne);

    expect(await nameIn(400)).toBe('Row of 400');
    expect(compiled).toHaveLength(2 * forOne);
  });
});
