import {
  arrayOf,
  type ColumnOptions,
  type ColumnType,
  DataError,
  Entity,
  enumOf,
  from,
  ManyToOne,
  OneToMany,
  PrimaryKey,
  type Relation,
  type TypeName,
  walk,
} from 'tenon-orm';
import { expect, test } from 'vitest';
import { open } from '../support/database.js';
import { onEachEngine } from '../support/engines.js';
import { sampleOf, samples, sampleTable } from '../values/sample.js';

@Entity('part')
class Part {
  @PrimaryKey('bigint') id!: bigint;
  @ManyToOne(() => Part, { nullable: true }) whole?: Relation<Part> | null;
  @OneToMany(
    () => Part,
    (p) => p.whole,
  )
  pieces?: Part[];
}

const EDGES: [string, TypeName | ColumnType, unknown[], ColumnOptions?][] = [
  ['text', 'text', ['', 'null', '[1]', '"\\\n\t\u0001é😀', '007']],
  ['integer', 'integer', [0, -(2 ** 31), 2 ** 31 - 1]],
  ['wide integer', 'integer', [Number.MAX_SAFE_INTEGER, Number.MIN_SAFE_INTEGER], { bits: 64 }],
  ['bigint', 'bigint', [1000000000000000001n, -(2n ** 63n), 2n ** 63n - 1n, 0n]],
  ['double', 'double', [0.1 + 0.2, 5e-324, Number.MAX_VALUE, 1e21, 2 ** 60, -3]],
  ['decimal', 'decimal', ['9999999999999.99', '-0.01', '7.00'], { precision: 15, scale: 2 }],
  ['small decimal', 'decimal', ['0.000000000000001'], { precision: 15, scale: 15 }],
  ['boolean', 'boolean', [true, false]],
  ['uuid', 'uuid', ['00000000-0000-7000-8000-00000000000a']],
  ['timestamp', 'timestamp', [new Date(0), new Date('1883-01-01T00:00:00.001Z'), new Date('9999-12-31T23:59:59.999Z')]],
  ['date', 'date', ['0001-01-01', '9999-12-31']],
  ['time', 'time', ['00:00:00', '23:59:59']],
  ['bytes', 'bytes', [new Uint8Array(), new Uint8Array([0, 255, 34])]],
  ['json', 'json', [{ a: [1, null, '"'] }, [], 'text', '[1]', 0.1 + 0.2, false]],
  ['enum', enumOf('a', 'b'), ['b']],
  ['text array', arrayOf('text'), [[], ['a,b', '{"}', 'NULL', '']]],
  ['bigint array', arrayOf('bigint'), [[1000000000000000001n]]],
  ['boolean array', arrayOf('boolean'), [[true, false]]],
];

onEachEngine('values in nested lists', (engine) => {
  test.each(EDGES)('%s is exact at any depth, and through a union', async (_, type, edges, options) => {
    const Sample = sampleOf(type, options);
    const db = await open(engine, [Sample]);
    const values = [...edges, null];
    await db.seed(...samples(Sample, values));
    const first = db.orm.session().query(Sample).where({ id: 1 });
    const list = from(Sample).select((s) => s.value);
    const row = await first
      .select(() => ({ list, deep: from(first).select(() => list), entities: from(Sample) }))
      .one();
    expect(row.list).toEqual(values);
    expect(row.deep).toEqual([values]);
    expect(row.entities.map((s) => s.value)).toEqual(values);
    const united = await db.orm.session().query(list.union(list)).all();
    expect(united).toHaveLength(values.length);
    expect(united).toEqual(expect.arrayContaining(values));
    expect(
      await db.orm
        .session()
        .query(list)
        .groupBy((s) => s.value)
        .count(),
    ).toBe(values.length);
  });

  test('a key beyond 2^53 is exact when read directly, by include, in a list and in a walk', async () => {
    const db = await open(engine, [Part]);
    const [whole, piece] = [1000000000000000001n, 1000000000000000003n];
    await db.run(`insert into part (id, whole_id) values (${whole}, null), (${piece}, ${whole})`);
    const top = () => db.orm.session().query(Part).where({ id: whole });
    expect(await top().include({ pieces: true }).one()).toMatchObject({ id: whole, pieces: [{ id: piece }] });
    const lists = top().select((p) => ({ pieces: p.pieces, wholes: p.pieces.select((o) => o.whole.id) }));
    expect(await lists.one()).toMatchObject({ pieces: [{ id: piece }], wholes: [whole] });
    const walked = walk(top(), (p) => p.pieces).orderBy((w) => w.depth);
    expect(await walked.select((w) => w.node.id).all()).toEqual([whole, piece]);
  });

  test('a number that JavaScript would round is an error', async () => {
    const Sample = sampleOf('integer', { bits: 64 });
    const db = await open(engine, [Sample], { ddl: sampleTable('bigint') });
    await db.run('insert into sample values (1, 1000000000000000001)');
    const rows = db.orm.session().query(Sample);
    await expect(rows.select((s) => s.value).all()).rejects.toThrow(DataError);
    await expect(rows.select(() => from(Sample).select((s) => s.value)).all()).rejects.toThrow(DataError);
    await expect(rows.select(() => from(Sample)).all()).rejects.toThrow(DataError);
  });
});
