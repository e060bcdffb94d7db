// Commits one shape of work at both sizes, and prints the time and the memory that each took.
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

const [SMALL, LARGE] = [10_000, 100_000];
const ROUNDS = 3;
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

const [name, engine, location] = process.argv.slice(2) as [GrowthShape, EngineName, string];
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

async function megabytesAt(size: number): Promise<number> {
  // A commit leaves something behind until the next, which would count as there before.
  await commit(10);
  const empty = heap();
  let full = 0;
  await commit(size, () => {
    full = heap();
  });
  return (full - empty) / 2 ** 20;
}

const small = { megabytes: await megabytesAt(SMALL), milliseconds: 0 };
const large = { megabytes: await megabytesAt(LARGE), milliseconds: 0 };
// Measuring memory has thrown optimised code away.
for (let i = 0; i < 3; i++) await commit(SMALL);
// The sizes take turns, so that a change in the machine's speed meets both.
for (let round = 0; round < ROUNDS; round++) {
  small.milliseconds += (await commit(SMALL)) / ROUNDS / 2;
  large.milliseconds += (await commit(LARGE)) / ROUNDS;
  small.milliseconds += (await commit(SMALL)) / ROUNDS / 2;
}
await orm.close();
await storage.run('drop table twig');
await storage.close();
console.log(JSON.stringify([small, large] satisfies Growth[]));
