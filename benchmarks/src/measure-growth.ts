// Commits one shape of work at one size, and prints its time and the memory that it took.
import { Column, connect, Entity, ManyToOne, OneToMany, PrimaryKey, type Relation, type Session } from 'tenon-orm';
import { createSchema } from 'tenon-orm/schema';
import { quantile } from './child.js';
import { driverFor } from './contenders/tenon.js';
import type { Growth, GrowthShape } from './growth.js';
import { type EngineName, openStorage } from './storage.js';

@Entity('twig')
class Twig {
  @PrimaryKey() id!: number;
  @Column('integer', { unique: true }) position!: number;
  @ManyToOne(() => Twig, { nullable: true }) parent?: Relation<Twig> | null;
  @OneToMany(
    () => Twig,
    (t) => t.parent,
    { orphanRemoval: true },
  )
  children: Twig[] = [];
}

interface Shape {
  /** Makes the work pending, given twigs that are saved and have no parents. */
  prepare(twigs: Twig[], session: Session): unknown;
  /** Counts the rows that are as they should be. */
  readonly check: string;
  expected(size: number): number;
}

const WARM_UPS = 3;
const SAMPLES = 3;
const HAVE_PARENTS = 'select count(parent_id) from twig';

function adoptAll([root, ...others]: Twig[]): void {
  root.children = others;
}

const SHAPES: Record<GrowthShape, Shape> = {
  wide: { prepare: adoptAll, check: HAVE_PARENTS, expected: (size) => size - 1 },
  tree: {
    prepare(twigs) {
      for (let i = 1; i < twigs.length; i++) twigs[(i - 1) >> 1].children.push(twigs[i]);
    },
    check: HAVE_PARENTS,
    expected: (size) => size - 1,
  },
  cycles: {
    prepare(twigs) {
      for (const [i, twig] of twigs.entries()) twig.parent = twigs[i % 10 === 0 ? i + 9 : i - 1];
    },
    check: HAVE_PARENTS,
    expected: (size) => size,
  },
  orphans: {
    async prepare(twigs, session) {
      adoptAll(twigs);
      await session.commit();
      twigs[0].children = [];
    },
    check: 'select count(*) from twig',
    expected: () => 1,
  },
  shift: {
    async prepare(twigs, session) {
      await session.commit();
      for (const twig of twigs) twig.position++;
    },
    check: 'select count(*) from twig where position = id',
    expected: (size) => size,
  },
};

const [name, given, engine, location] = process.argv.slice(2) as [GrowthShape, string, EngineName, string];
const storage = await openStorage(engine, location);

let onWrite: (() => void) | undefined;
const orm = await connect({
  driver: driverFor(engine, location),
  entities: [Twig],
  onStatement({ sql }) {
    if (onWrite && /\b(insert|update|delete)\b/.test(sql)) onWrite();
  },
});

/** Resolves to the time of the commit. `atFirstWrite` runs while the changes and their plan are both alive. */
async function commit(size: number, atFirstWrite?: () => void): Promise<number> {
  const { prepare, check, expected } = SHAPES[name];
  await storage.run('drop table if exists twig');
  await createSchema(orm);
  await using session = orm.session();
  const twigs = Array.from({ length: size }, (_, position) => Object.assign(new Twig(), { position }));
  session.save(twigs);
  await prepare(twigs, session);
  onWrite = () => {
    onWrite = undefined;
    atFirstWrite?.();
  };
  const start = performance.now();
  await session.commit();
  const time = performance.now() - start;
  const found = await storage.number(check);
  if (found !== expected(size)) throw new Error(`${name}: ${found} rows are right, and ${expected(size)} should be.`);
  return time;
}

function heap(): number {
  globalThis.gc?.();
  return process.memoryUsage().heapUsed;
}

const size = Number(given);

// Memory comes first, after a commit too small to leave anything behind that would count as there before.
await commit(10);
const empty = heap();
let full = 0;
await commit(size, () => {
  full = heap();
});

const times: number[] = [];
for (let i = 0; i < WARM_UPS + SAMPLES; i++) times.push(await commit(i < WARM_UPS ? 10_000 : size));
await orm.close();
await storage.run('drop table twig');
await storage.close();
const growth: Growth = { milliseconds: quantile(times.slice(WARM_UPS), 0.5), megabytes: (full - empty) / 2 ** 20 };
console.log(JSON.stringify(growth));
