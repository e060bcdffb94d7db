import {
  Check,
  Column,
  Entity,
  ManyToMany,
  ManyToOne,
  type NamingStrategy,
  PrimaryKey,
  type Relation,
  snakeCase,
  UniqueViolationError,
} from 'tenon-orm';
import { expect, test } from 'vitest';
import { failureOf, make, open } from '../support/database.js';
import { onEachEngine } from '../support/engines.js';

@Entity()
class MediaType {
  @PrimaryKey() id!: number;
}

@Entity()
class InvoiceLine {
  @PrimaryKey() id!: number;
  @Column('integer') unitPrice = 1;
  @Column('text', { name: 'keptAsWritten' }) note = '';
  @ManyToOne(() => MediaType) mainType!: Relation<MediaType>;
  @ManyToMany(() => MediaType) otherTypes: MediaType[] = [];
}

test.each([
  ['unitPrice', 'unit_price'],
  ['HTMLPage', 'html_page'],
  ['userID', 'user_id'],
  ['line2Text', 'line2_text'],
  ['größeÄnderung', 'größe_änderung'],
])('%s in snake case is %s', (name, expected) => {
  expect(snakeCase(name)).toBe(expected);
});

onEachEngine('names', (engine) => {
  async function seeded(naming?: Partial<NamingStrategy>) {
    const db = await open(engine, [MediaType, InvoiceLine], { naming });
    const mainType = new MediaType();
    await db.seed(make(InvoiceLine, { mainType, otherTypes: [mainType] }));
    return db;
  }

  test('are snake_case unless a decorator gives one', async () => {
    const db = await seeded();
    expect(await db.rows('select * from invoice_line')).toEqual([
      { id: 1, unit_price: 1, keptAsWritten: '', main_type_id: 1 },
    ]);
    expect(await db.rows('select * from invoice_line_other_types')).toEqual([{ invoice_line_id: 1, media_type_id: 1 }]);
  });

  test('come from a naming strategy', async () => {
    const pascal = (name: string): string => name[0].toUpperCase() + name.slice(1);
    const db = await seeded({
      table: (name) => name,
      column: (property, table) => (property === 'id' ? `${table}Id` : pascal(property)),
      foreignKey: (relation, key) => pascal(relation) + pascal(key),
      linkTable: (table, _, target) => table + target,
      linkColumn: (table, key) => table + pascal(key),
    });
    expect(await db.rows('select * from "InvoiceLine"')).toEqual([
      { InvoiceLineId: 1, UnitPrice: 1, keptAsWritten: '', MainTypeId: 1 },
    ]);
    expect(await db.rows('select * from "InvoiceLineMediaType"')).toEqual([{ InvoiceLineId: 1, MediaTypeId: 1 }]);
  });

  test('come from an instance of a class that replaces only some', async () => {
    class Prefixed {
      readonly prefix = 'app_';
      table(name: string): string {
        return this.prefix + snakeCase(name);
      }
    }
    const db = await seeded(new Prefixed());
    expect(await db.column('select unit_price from app_invoice_line')).toEqual([1]);
  });

  test('may be keywords, or hold quotes, dots, placeholders and backslashes', async () => {
    @Entity(`a "b".c's \\ $1 ?`)
    @Check<Odd>((o) => o.select.ne(`'"\\`))
    class Odd {
      @PrimaryKey({ name: 'order' }) id!: number;
      @Column('text', { name: `x", 'y' $2 ?`, unique: true }) select!: string;
      @Column('integer', { default: 1 }) 'we"ird\\\n'!: number;
      @ManyToOne(() => Odd, { nullable: true, column: '"; --' }) parent?: Relation<Odd> | null;
      @ManyToMany(() => Odd) friends: Odd[] = [];
    }
    const db = await open(engine, [Odd]);
    const parent = make(Odd, { select: 'p' });
    await db.seed(['a', 'b'].map((select) => make(Odd, { select, parent, friends: [parent] })));

    const session = db.orm.session();
    const children = await session
      .query(Odd)
      .where((o) => o.select.in(['a', 'b']))
      .include({ parent: true, friends: true })
      .all();
    expect(children.map((child) => [child.parent?.select, child.friends.length])).toEqual(Array(2).fill(['p', 1]));
    for (const child of children) child['we"ird\\\n'] = 2;
    await session.commit();
    expect(await db.column(`select "we""ird\\\n" from "a ""b"".c's \\ $1 ?" order by 1`)).toEqual([1, 2, 2]);

    const error = await failureOf(() => db.seed(make(Odd, { select: 'a' })));
    expect(error).toBeInstanceOf(UniqueViolationError);
    expect(error).toMatchObject({ entity: 'Odd', properties: ['select'] });
  });
});
