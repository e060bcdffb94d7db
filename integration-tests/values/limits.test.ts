import { Column, Entity, from, PrimaryKey, sql } from 'tenon-orm';
import { expect, test } from 'vitest';
import { failureOf, make, open } from '../support/database.js';
import { onEachEngine } from '../support/engines.js';
import { sampleOf, samples } from './sample.js';

onEachEngine("an engine's limits", (engine) => {
  test('let a statement bind as many values as they allow, and one more is an error that names in()', async () => {
    const most = engine.pick({ sqlite: 32_766, postgres: 65_535 });
    const Sample = sampleOf('integer');
    const db = await open(engine, [Sample]);
    await db.seed(samples(Sample, [1]));
    const session = db.orm.session();
    const among = (length: number) =>
      session.execute(sql`select id from sample where value in (${sql.join(Array(length).fill(1))})`);
    const error = await failureOf(() => among(most + 1));
    expect(error).toMatchObject({ code: 'DATABASE', message: expect.stringContaining('in(list)') });
    expect(await among(most)).toEqual([{ id: 1 }]);
  });

  test('on the arguments of a function do not stop 300 columns, in a batch or a nested list', async () => {
    class Wide {}
    const names = Array.from({ length: 300 }, (_, i) => `p${i}`);
    PrimaryKey('integer')(Wide.prototype, 'id');
    for (const name of names) Column('integer')(Wide.prototype, name);
    Entity('wide')(Wide);
    const filled = (first: number) => Object.fromEntries(names.map((name, i) => [name, first + i]));
    const db = await open(engine, [Wide]);
    const session = db.orm.session();
    const rows = [make(Wide, filled(0)), make(Wide, filled(0))];
    session.save(rows);
    await session.commit();
    for (const row of rows) Object.assign(row, filled(1));
    await session.commit();

    const expected = [1, 2].map((id) => ({ id, ...filled(1) }));
    expect(await db.rows('select * from wide order by id')).toEqual(expected);
    const first = db.orm.session().query(Wide).limit(1);
    expect(await first.select(() => from(Wide)).one()).toEqual(expected);
  });

  test('hold a text of megabytes, singly, in a batch and in a filter', async () => {
    const Sample = sampleOf('text');
    const db = await open(engine, [Sample]);
    const long = 'a"\\😀'.repeat(200_000);
    const [alone, ...batch] = samples(Sample, [long, long, `${long}.`]);
    await db.seed(alone);
    await db.seed(batch);
    expect(await db.column('select id from sample where value = ? order by id', long)).toEqual([1, 2]);
    const query = db.orm.session().query(Sample);
    expect((await query.where((s) => s.value.in([`${long}.`])).one()).value === `${long}.`).toBe(true);
  });
});
