import {
  Column,
  defineType,
  Embedded,
  Entity,
  ManyToMany,
  ManyToOne,
  OneToMany,
  PrimaryKey,
  type Relation,
} from 'tenon-orm';
import { expect, test } from 'vitest';
import { failureOf, make } from '../support/database.js';
import { onEachSchema } from '../support/schemas.js';

class Sku {
  constructor(public text: string) {}
}

const sku = defineType({ base: 'text', toDatabase: (value: Sku) => value.text, fromDatabase: (text) => new Sku(text) });

class InvoiceNumber {
  @Column('integer') year!: number;
  @Column('integer') serial!: number;
}

@Entity('product')
class Product {
  @PrimaryKey(sku) sku!: Sku;
  @Column('text') name!: string;
}

@Entity('invoice')
class Invoice {
  @Embedded(() => InvoiceNumber, { primary: true, prefix: '' }) number!: InvoiceNumber;
  @Column('text') payer!: string;
  @OneToMany(
    () => Line,
    (l) => l.invoice,
    { orphanRemoval: true },
  )
  lines: Line[] = [];
  @ManyToMany(() => Product, { table: 'sample', column: ['year', 'serial'], targetColumn: 'sku' }) samples: Product[] =
    [];
}

@Entity('line')
class Line {
  @ManyToOne(() => Invoice, { primary: true }) invoice!: Relation<Invoice>;
  @ManyToOne(() => Product, { primary: true }) product!: Relation<Product>;
  @Column('integer') quantity!: number;
}

const number = (serial: number): InvoiceNumber => make(InvoiceNumber, { year: 2026, serial });

onEachSchema(
  'value objects as keys',
  [Product, Invoice, Line],
  () => `
    create table product (sku text primary key, name text not null);
    create table invoice (year integer not null, serial integer not null, payer text not null, primary key (year, serial));
    create table line (invoice_year integer not null, invoice_serial integer not null, product_sku text not null references product,
      quantity integer not null, primary key (invoice_year, invoice_serial, product_sku), foreign key (invoice_year, invoice_serial) references invoice);
    create table sample (year integer not null, serial integer not null, sku text not null references product,
      primary key (year, serial, sku), foreign key (year, serial) references invoice)`,
  (openDatabase) => {
    async function seeded() {
      const db = await openDatabase();
      const [nut, bolt] = ['nut', 'bolt'].map((name) => make(Product, { sku: new Sku(name.toUpperCase()), name }));
      await db.seed(
        make(Invoice, {
          number: number(1),
          payer: 'Ann',
          lines: [make(Line, { product: nut, quantity: 3 })],
          samples: [bolt],
        }),
        make(Invoice, { number: number(2), payer: 'Bob', lines: [make(Line, { product: bolt, quantity: 4 })] }),
      );
      return { db, session: db.orm.session() };
    }

    test('equal value objects find one entity', async () => {
      const { session } = await seeded();
      const product = await session.getOrThrow(Product, new Sku('NUT'));
      expect(session.reference(Product, new Sku('NUT'))).toBe(product);
      const standIn = session.reference(Invoice, number(1));
      expect(standIn.number).toStrictEqual(number(1));
      expect(await session.get(Invoice, { year: 2026, serial: 1 })).toBe(standIn);
      expect(standIn.payer).toBe('Ann');
      expect((await session.getOrThrow(Line, { invoice: number(1), product: new Sku('NUT') })).quantity).toBe(3);
      expect((await failureOf(() => session.get(Invoice, { year: 2026 }))).message).toMatch(/serial is undefined/);
      expect((await failureOf(() => session.get(Invoice, 7))).name).toBe('QueryError');
    });

    test('relations to them load and filter', async () => {
      const { session } = await seeded();
      const invoice = await session
        .query(Invoice)
        .where({ number: number(1) })
        .include({ lines: { product: true }, samples: true })
        .one();
      expect([invoice.lines[0].product.sku, invoice.samples[0].sku]).toStrictEqual([new Sku('NUT'), new Sku('BOLT')]);
      const lines = session.query(Line).select((l) => l.quantity);
      expect(await lines.where((l) => l.product.sku.eq(new Sku('BOLT'))).all()).toEqual([4]);
      expect(await lines.where((l) => l.invoice.number.serial.eq(1)).all()).toEqual([3]);
      expect(
        await session
          .query(Line)
          .where({ invoice })
          .select((l) => l.invoice.number)
          .all(),
      ).toEqual([number(1)]);
    });

    test('they are updated and deleted, also through references', async () => {
      const { db, session } = await seeded();
      (await session.getOrThrow(Invoice, number(2))).payer = 'Cy';
      (await session.getOrThrow(Product, new Sku('BOLT'))).name = 'screw';
      session.remove([session.reference(Invoice, number(1)), session.reference(Product, new Sku('NUT'))]);
      await session.commit();
      expect(await db.rows('select payer, name from invoice, product')).toEqual([{ payer: 'Cy', name: 'screw' }]);
      expect(await db.rows('select * from sample')).toEqual([]);
    });

    test('an equal key is no change, and an edit inside a key is refused', async () => {
      const { db, session } = await seeded();
      const invoice = await session.getOrThrow(Invoice, number(1));
      const product = await session.getOrThrow(Product, new Sku('NUT'));
      invoice.number = number(1);
      product.sku = new Sku('NUT');
      expect(await db.sent(() => session.commit())).toEqual([]);
      invoice.number.serial = 9;
      product.sku.text = 'OTHER';
      expect((await failureOf(() => session.commit())).issues).toHaveLength(2);
      await session.rollback();
      expect([invoice.number.serial, product.sku.text]).toEqual([1, 'NUT']);
    });

    test('a missing key is refused', async () => {
      const db = await openDatabase();
      const error = await failureOf(() => db.seed(make(Invoice, { payer: 'Ann' })));
      expect(error.name).toBe('ValidationError');
      expect(error.message).toMatch(/Invoice.number/);
    });
  },
);
