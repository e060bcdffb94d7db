import { Check, Column, concat, Entity, PrimaryKey, type Row, sql, Unique } from 'tenon-orm';
import { expect, it } from 'vitest';
import { make, open } from '../support/database.js';
import { onEachEngine, sqliteEngine } from '../support/engines.js';

type R = Row<Sale>;
const money = { precision: 12, scale: 2 };

@Entity('sale')
@Check<Sale>((s) => s.price.plus(s.rate).ne('0.3'), { name: 'sum' })
@Check<Sale>((s) => s.code.startsWith('ab', { ignoreCase: true }), { name: 'prefix' })
class Sale {
  @PrimaryKey() id!: number;
  @Column('text') code!: string;
  @Column('decimal', money) price!: string;
  @Column('decimal', { precision: 6, scale: 3 }) rate!: string;
  @Column('timestamp') at!: Date;
  @Column('json') extra!: { size: number };
  @Column('decimal', { ...money, generated: (s: R) => s.price.times(s.rate) }) tax!: string;
  @Column('decimal', { ...money, generated: (s: R) => s.price.dividedBy(8) }) eighth!: string;
  @Column('decimal', { ...money, generated: (s: R) => s.rate.round(2).abs().minus('-1') }) rounded!: string;
  @Column('integer', { nullable: true, generated: (s: R) => s.extra.path('size').cast('integer') }) size!: number;
  @Column('text', { generated: (s: R) => concat(s.code.trim().upper(), s.id.times(s.id).cast('text')) }) label!: string;
  @Column('integer', { generated: (s: R) => s.at.datePart('dayOfWeek') }) day?: number;
}

onEachEngine('expressions in DDL', (engine) => {
  it('computes the same values for Tenon and for other programs', async () => {
    const db = await open(engine, [Sale]);
    const sale = make(Sale, {
      code: 'Ab ',
      price: '1.00',
      rate: '1.005',
      at: new Date('2026-02-01T12:00:00Z'),
      extra: { size: 2 },
    });
    await db.seed(sale);
    await db.run(
      `insert into sale (code, price, rate, at, extra) values ('ab', -4.6, 0.125, '2026-02-02 12:00:00', '{"size":3}')`,
    );
    expect(sale).toMatchObject({ tax: '1.01', eighth: '0.13', rounded: '2.01', label: 'AB1', day: 7, size: 2 });
    expect(
      await db.orm
        .session()
        .query(Sale)
        .where({ tax: '-0.58', eighth: '-0.58', rounded: '1.13', label: 'AB4', day: 1, size: 3 })
        .count(),
    ).toBe(1);
    await expect(db.run('update sale set price = 0.1, rate = 0.2')).rejects.toThrow(/sum/);
    await expect(db.run("update sale set code = 'ba'")).rejects.toThrow(/prefix/);
  });
});

it('folds ASCII letters alone in an index on SQLite, which raw SQL can use', async () => {
  @Entity('word')
  @Unique<Word>((w) => w.text.lower(), { name: 'one_word' })
  class Word {
    @PrimaryKey() id!: number;
    @Column('text') text!: string;
  }
  const db = await open(sqliteEngine, [Word]);
  await db.seed(['É', 'é'].map((text) => make(Word, { text })));
  const session = db.orm.session();
  const query = session.query(Word).where((w) => sql`lower(${w.text}) = ${'é'}`);
  expect(JSON.stringify(await db.rows(`explain query plan ${query.toSql().sql}`, 'é'))).toContain('one_word');

  session.remove(await session.query(Word).all());
  session.save(make(Word, { text: 'É' }));
  await session.commit();
  expect(await db.column('select id from word')).toEqual([3]);
});
