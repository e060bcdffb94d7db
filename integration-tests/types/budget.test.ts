import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';

/** A tenth above the 250,497 recorded with TypeScript 7.1. */
const BUDGET = 275_000;

const tsc = join(dirname(createRequire(import.meta.url).resolve('typescript/package.json')), 'bin', 'tsc');
const root = join(import.meta.dirname, '../..');

/** The relations join all the entities into one cycle, so a type that follows them eagerly reaches every one. */
function entityWithQueries(i: number, size: number): string {
  const [parent, child, other] = [size - 1, 1, 7].map((step) => `E${(i + step) % size}`);
  return `
    @Entity() export class E${i} {
      @PrimaryKey() id!: number;
      @Column('text') name!: string;
      @Column('text') own${i}!: string;
      @Column('integer', { nullable: true }) year: number | null = null;
      @Column('decimal', { precision: 10, scale: 2 }) price!: string;
      @Column('boolean') isActive!: boolean;
      @Column('timestamp') seenAt!: Date;
      @ManyToOne(() => ${parent}) parent!: Relation<${parent}>;
      @OneToMany(() => ${child}, (row) => row.parent) children: ${child}[] = [];
      @ManyToMany(() => ${other}) others: ${other}[] = [];
    }
    export const loaded${i}: Promise<E${i}[]> = session.query(E${i})
      .where((e) => and(e.year.gte(1970), e.parent.name.startsWith('U'), e.others.some((o) => o.isActive)))
      .include({ parent: true, children: { others: true } })
      .orderBy((e) => [e.year.desc(), e.own${i}])
      .limit(20)
      .all();
    export const selected${i}: Promise<{ own: string; above: string; below: { at: Date }[] }[]> = session.query(E${i})
      .select((e) => ({ own: e.own${i}, above: e.parent.parent.name, below: e.children.select((c) => ({ at: c.seenAt })) }))
      .all();
    export const grouped${i}: Promise<{ name: string; rows: number }[]> = session.query(E${i})
      .groupBy((e) => e.parent.name)
      .having((e) => e.price.sum().gt('50'))
      .select((e) => ({ name: e.parent.name, rows: count() }))
      .all();`;
}

/** Checks a program of `size` entities, with three queries for each, against the built declarations. */
function instantiationsFor(size: number): number {
  const folder = mkdtempSync(join(tmpdir(), 'tenon-types-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(root, join(folder, 'node_modules/tenon-orm'), 'junction');
  const program = `
    import { and, Column, count, Entity, ManyToMany, ManyToOne, OneToMany, PrimaryKey } from 'tenon-orm';
    import type { Relation, Session } from 'tenon-orm';
    declare const session: Session;
    ${Array.from({ length: size }, (_, i) => entityWithQueries(i, size)).join('\n')}`;
  const config = {
    extends: join(root, 'tsconfig.base.json'),
    compilerOptions: { noEmit: true, experimentalDecorators: true, typeRoots: [join(root, 'node_modules/@types')] },
    files: ['program.mts'],
  };
  writeFileSync(join(folder, 'program.mts'), program);
  writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify(config));

  // Each thread has a checker of its own, so only a single one gives the same count on every machine.
  const args = [tsc, '-p', folder, '--extendedDiagnostics', '--singleThreaded'];
  const { stdout, stderr, status } = spawnSync(process.execPath, args, { encoding: 'utf8' });
  expect(status, stdout + stderr).toBe(0);
  return Number(/^Instantiations:\s+(\d+)$/m.exec(stdout)?.[1]);
}

test('100 entities and 300 queries type-check within a budget of instantiations, which grow linearly', () => {
  const [at25, at50, at100] = [25, 50, 100].map(instantiationsFor);
  expect(at100).toBeLessThan(BUDGET);
  // Linear growth gives 2, and quadratic growth 4.
  expect((at100 - at50) / (at50 - at25)).toBeCloseTo(2, 1);
});
