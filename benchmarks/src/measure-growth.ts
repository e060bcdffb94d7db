// Commits one shape of work at one size, and prints its time and the memory that it took.
import { Column, connect, Entity, ManyToOne, OneToMany, PrimaryKey, type Relation, type Session } from 'tenon-orm';
import { createSchema } from 'tenon-orm/schema';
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

async function measure(size: number): Promise<Growth> {
  const { prepare, check, expected } = SHAPES[name];
  await storage.run('drop table if exists twig');
  let peak = 0;
  let isSampling = false;
  // At the first write, the changes and their plan are both alive.
  const onStatement = ({ sql }: { sql: string }): void => {
    if (isSampling && peak === 0 && /\b(insert|update|delete)\b/.test(sql)) peak = heap();
  };
  await using orm = await connect({ driver: driverFor(engine, location), entities: [Twig], onStatement });
  await createSchema(orm);

  const commitOnce = async (samples: boolean): Promise<number> => {
    await using session = orm.session();
    const twigs = Array.from({ length: size }, (_, position) => Object.assign(new Twig(), { position }));
    session.save(twigs);
    await prepare(twigs, session);
    heap();
    isSampling = samples;
    const start = performance.now();
    await session.commit();
    isSampling = false;
    return performance.now() - start;
  };
  const milliseconds = await commitOnce(false);
  const found = await storage.number(check);
  if (found !== expected(size)) throw new Error(`${name}: ${found} rows are right, and ${expected(size)} should be.`);

  await storage.run('drop table twig');
  await createSchema(orm);
  const empty = heap();
  await commitOnce(true);
  return { milliseconds, megabytes: (peak - empty) / 2 ** 20 };
}

function heap(): number {
  globalThis.gc?.();
  return process.memoryUsage().heapUsed;
}

await measure(10_000);
const samples: Growth[] = [];
for (let i = 0; i < 3; i++) samples.push(await measure(Number(given)));
await storage.run('drop table twig');
await storage.close();
console.log(JSON.stringify(samples.sort((a, b) => a.milliseconds - b.milliseconds)[1]));
