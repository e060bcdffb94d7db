import { Check, Column, type EntityClass, enumOf, Index, ManyToOne, sql } from 'tenon-orm';
import { diffSchema } from 'tenon-orm/schema';
import { expect, test } from 'vitest';
import { open } from '../support/database.js';
import { postgresEngine } from '../support/engines.js';
import { type Any, entity } from './project.js';

/** Each has expressions of its own, which PostgreSQL has to be asked about. */
function tables(count: number): EntityClass[] {
  const made: EntityClass[] = [];
  for (let i = 0; i < count; i++) {
    const fields = {
      n: Column('integer', { default: sql`1 + 2` }),
      name: Column('text', { length: 9, default: `name ${i}` }),
      state: Column(enumOf('a', 'b'), { nativeEnum: `state_${i}` }),
      parent: ManyToOne(() => made[0], { nullable: true }),
    };
    const rules = [
      Check<Any>((row: Any) => row.name.in(['a', `name ${i}`])),
      Index<Any>((row) => row.name.lower(), { where: (row) => row.n.gt(i) }),
    ];
    made.push(entity(`t${i}`, fields, rules), entity({ table: `v${i}`, view: `select id from t${i}` }));
  }
  return made;
}

test('a diff sends PostgreSQL as many statements for 30 tables as for one', async () => {
  const counts = [];
  for (const count of [1, 30]) {
    const { orm, sent } = await open(postgresEngine, tables(count));
    counts.push((await sent(async () => expect(await diffSchema(orm)).toEqual([]))).length);
  }
  expect(counts[0]).toBeGreaterThan(5);
  expect(counts[1]).toBe(counts[0]);
});
