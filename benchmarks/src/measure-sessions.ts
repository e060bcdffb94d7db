// Prints the heap, in MB after a full collection, as many short sessions and query shapes come and go.
import { Column, connect, Entity, PrimaryKey, sql } from 'tenon-orm';
import { driverFor } from './contenders/tenon.js';
import { AUTHORS } from './data.js';
import type { EngineName } from './storage.js';
import { fillTables } from './tables.js';

@Entity('author')
class Author {
  @PrimaryKey() id!: number;
  @Column('text') name!: string;
}

const [engine, location] = process.argv.slice(2) as [EngineName, string];
await fillTables(engine, location);

const orm = await connect({ driver: driverFor(engine, location), entities: [Author] });
const heap: number[] = [];
for (let i = 1; i <= 100_000; i++) {
  const session = orm.session();
  const id = 1 + (i % AUTHORS);
  // The name makes each statement's text unlike every other's.
  await session
    .query(Author)
    .where({ id })
    .where(() => sql`exists (select 1 as ${sql.identifier(`shape_${i}`)})`)
    .one();
  if (i !== 10_000 && i !== 100_000) continue;
  gc?.();
  heap.push(process.memoryUsage().heapUsed / 2 ** 20);
}
await orm.close();
console.log(JSON.stringify(heap));
