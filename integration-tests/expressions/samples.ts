import { Column, defineType, Entity, enumOf, PrimaryKey, type Row } from 'tenon-orm';
import { expect } from 'vitest';
import { make, open } from '../support/database.js';
import type { Engine } from '../support/engines.js';

const cents = defineType({
  base: 'integer',
  toDatabase: (euros: number) => Math.round(euros * 100),
  fromDatabase: (stored) => stored / 100,
});

export interface Details {
  size?: { width: number };
  colour?: string;
  sold?: boolean;
  tags?: string[];
}

@Entity('sample')
export class Sample {
  @PrimaryKey() id!: number;
  @Column('text', { nullable: true }) name: string | null = null;
  @Column('text', { nullable: true }) part: string | null = null;
  @Column('integer', { nullable: true }) n: number | null = null;
  @Column('bigint', { nullable: true }) big: bigint | null = null;
  @Column('double', { nullable: true }) ratio: number | null = null;
  @Column('decimal', { precision: 15, scale: 2, nullable: true }) price: string | null = null;
  @Column('decimal', { precision: 15, scale: 6, nullable: true }) rate: string | null = null;
  @Column('boolean', { nullable: true }) flag: boolean | null = null;
  @Column('timestamp', { nullable: true }) at: Date | null = null;
  @Column('date', { nullable: true }) day: string | null = null;
  @Column('time', { nullable: true }) clock: string | null = null;
  @Column('uuid', { nullable: true }) token: string | null = null;
  @Column('json', { nullable: true }) details: Details | null = null;
  @Column(enumOf('draft', 'sent'), { nullable: true }) status: 'draft' | 'sent' | null = null;
  @Column(cents, { nullable: true }) fee: number | null = null;
}

// biome-ignore lint/suspicious/noExplicitAny: stands for a call from plain JavaScript
export type Untyped = any;

export type Compute = (s: Row<Sample>) => Untyped;

/** One row for each of `rows`, with keys from 1. */
export async function openSamples(engine: Engine, ...rows: Partial<Sample>[]) {
  const db = await open(engine, [Sample]);
  await db.seed(rows.map((row, i) => make(Sample, { id: i + 1, ...row })));
  const query = db.orm.session().query(Sample);
  const inOrder = query.orderBy((s) => s.id);
  return {
    ...db,
    query,
    /** A value for each row, in key order. */
    each: (compute: Compute): Promise<unknown[]> => inOrder.select(compute).all(),
    /** The only result. */
    one: (compute: Compute): Promise<unknown> => query.select(compute).one(),
    /** Checks pairs of an expression and its value against the only result. */
    async expectValues(cases: (s: Row<Sample>) => [unknown, unknown][]): Promise<void> {
      let pairs: [unknown, unknown][] = [];
      const side = (which: 0 | 1): Untyped => Object.fromEntries(pairs.map((pair, i) => [`case${i + 1}`, pair[which]]));
      const row = await query
        .select((s) => {
          pairs = cases(s);
          return side(0);
        })
        .one();
      expect(row).toEqual(side(1));
    },
    ids: (filter: Compute) =>
      inOrder
        .where(filter)
        .select((s) => s.id)
        .all(),
    sorted: (order: Compute) =>
      query
        .orderBy((s) => [order(s), s.id])
        .select((s) => s.id)
        .all(),
  };
}
