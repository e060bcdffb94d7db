// For each size of schema, prints the median time in ms of what `tenon check` does, and how many statements it sends.
import { Check, Column, connect, Entity, type EntityClass, Index, ManyToOne, PrimaryKey, Unique } from 'tenon-orm';
import { createSchema, diffSchema } from 'tenon-orm/schema';
import { quantile } from './child.js';
import { driverFor } from './contenders/tenon.js';
import { type EngineName, openStorage } from './storage.js';

export interface CheckMeasure {
  readonly tables: number;
  readonly time: number;
  readonly statements: number;
}

const SIZES = [50, 500];

/** Each table has expressions of its own, so that the database has to be asked about every one. */
function entitiesFor(tables: number): EntityClass[] {
  const made: EntityClass<{ id: number }>[] = [];
  for (let i = 0; i < tables; i++) {
    @Entity(`checked_${i}`)
    @Unique<Checked>((row) => row.code)
    @Index<Checked>((row) => row.name.lower(), { where: (row) => row.level.gt(i) })
    @Check<Checked>((row) => row.code.notIn(['', `none ${i}`]))
    class Checked {
      @PrimaryKey() id!: number;
      @Column('text', { length: 20 }) code!: string;
      @Column('text', { default: `Name ${i}` }) name!: string;
      @Column('integer', { default: 0 }) level!: number;
      @Column('decimal', { precision: 10, scale: 2 }) price!: string;
      @Column('boolean', { default: true }) isActive!: boolean;
      @Column('timestamp', { nullable: true }) seenAt!: Date | null;
      @ManyToOne(() => made[Math.floor(i / 2)], { nullable: true }) parent!: { id: number } | null;
    }
    made.push(Checked);
  }
  return made;
}

const [engine, location, rounds] = process.argv.slice(2) as [EngineName, string, string];
const measures: CheckMeasure[] = [];

async function check(tables: number): Promise<CheckMeasure> {
  const entities = entitiesFor(tables);
  let statements = 0;
  const start = performance.now();
  const orm = await connect({ driver: driverFor(engine, location), entities, onStatement: () => void statements++ });
  const differences = await diffSchema(orm);
  await orm.close();
  const time = performance.now() - start;
  if (differences.length > 0) throw new Error(`The schema differs from its own entities: ${differences[0]}`);
  return { tables, time, statements };
}

const storage = await openStorage(engine, location);
// The larger schema adds to the smaller one.
for (const tables of SIZES) {
  const orm = await connect({ driver: driverFor(engine, location), entities: entitiesFor(tables) });
  await createSchema(orm);
  await orm.close();
  // Code that is still being compiled would slow the smaller schema most, and so flatter the ratio.
  for (let warmed = 0; warmed < 500; warmed += tables) await check(tables);
  const samples: CheckMeasure[] = [];
  for (let round = 0; round < Number(rounds); round++) samples.push(await check(tables));
  const times = samples.map(({ time }) => time);
  measures.push({ ...samples[0], time: quantile(times, 0.5) });
}
for (let i = Math.max(...SIZES) - 1; i >= 0; i--) await storage.run(`drop table checked_${i}`);
await storage.close();
console.log(JSON.stringify(measures));
