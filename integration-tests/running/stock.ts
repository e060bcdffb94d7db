import { Column, connect, Entity, ManyToOne, OneToMany, PrimaryKey, type Relation, Version } from 'tenon-orm';
import { createSchema } from 'tenon-orm/schema';
import { sqlite } from 'tenon-orm/sqlite';
import { onTestFinished } from 'vitest';
import { make, type OpenOptions, open, type TestDatabase } from '../support/database.js';
import type { Engine } from '../support/engines.js';

@Entity('depot')
export class Depot {
  @PrimaryKey() id!: number;
  @Column('text') name!: string;
  @OneToMany(
    () => Item,
    (i) => i.depot,
  )
  items?: Item[];
}

@Entity('item')
export class Item {
  @PrimaryKey() id!: number;
  @Column('text', { length: 10, unique: true }) name!: string;
  @Column('integer') stock!: number;
  @Column('decimal', { precision: 5, scale: 2 }) price = '1.00';
  @Column('boolean') taken = false;
  @Version() version!: number;
  @ManyToOne(() => Depot, { onDelete: 'cascade' }) depot!: Relation<Depot>;
  @ManyToOne(() => Depot, { nullable: true, onDelete: 'set null' }) spare?: Relation<Depot> | null;
}

@Entity('seat')
export class Seat {
  @PrimaryKey('text') hall!: string;
  @PrimaryKey('bigint') place!: bigint;
  @Column('timestamp', { nullable: true }) soldAt: Date | null = null;
  @Column('json', { nullable: true }) notes: unknown = null;
}

const entities = [Depot, Item, Seat];

/** Items 1 to 6, named a to f, with a stock of 10 times their key. North holds 1 to 3, and is the spare of the rest. */
function rows(): object[] {
  const [north, south] = ['North', 'South'].map((name) => make(Depot, { name }));
  const items = [...'abcdef'].map((name, i) =>
    make(Item, { name, stock: 10 * (i + 1), depot: i < 3 ? north : south, spare: i < 3 ? null : north }),
  );
  return [north, south, ...items];
}

export async function openStock(engine: Engine, options?: OpenOptions) {
  const db = await open(engine, entities, options);
  await db.seed(rows());
  return { ...db, session: db.orm.session(), stocks: () => db.column('select stock from item order by id') };
}

/** The same rows in `:memory:`, which no other connection can see. */
export async function openStockInMemory() {
  const orm = await connect({ driver: sqlite(':memory:', { timeoutMs: 500 }), entities });
  onTestFinished(() => orm.close());
  await createSchema(orm);
  const seeding = orm.session();
  seeding.save(rows());
  await seeding.commit();
  return { orm, session: orm.session() };
}

/** How many of Tenon's connections to PostgreSQL run a statement or hold a transaction. */
export async function busyConnections(db: TestDatabase): Promise<unknown> {
  const name = new URL(db.location).searchParams.get('application_name');
  const sql = "select count(*)::int from pg_stat_activity where application_name = ? and state <> 'idle'";
  return (await db.column(sql, name))[0];
}

export async function collect<T>(results: AsyncIterable<T>): Promise<T[]> {
  const all: T[] = [];
  for await (const result of results) all.push(result);
  return all;
}
