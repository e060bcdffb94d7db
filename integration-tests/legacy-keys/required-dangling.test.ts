import { Column, Entity, ManyToOne, OneToMany, PrimaryKey, type Relation } from 'tenon-orm';
import { expect, test } from 'vitest';
import { make } from '../support/database.js';
import { onEachSchema, serialKey } from '../support/schemas.js';

@Entity('customer')
class Customer {
  @PrimaryKey() id!: number;
  @OneToMany(
    () => Sale,
    (s) => s.customer,
    { keyBy: 'id' },
  )
  sales: Map<number, Sale> = new Map();
}

@Entity('sale')
class Sale {
  @PrimaryKey() id!: number;
  @Column('text') item!: string;
  @ManyToOne(() => Customer, { dangling: 'null' }) customer!: Relation<Customer> | null;
}

onEachSchema(
  'a required foreign key that may dangle',
  [Customer, Sale],
  (engine) => `
    create table customer (id ${serialKey(engine)});
    create table sale (id ${serialKey(engine)}, item text not null, customer_id integer not null)`,
  (openDatabase) => {
    async function seeded() {
      const db = await openDatabase();
      await db.seed(make(Sale, { item: 'pen', customer: make(Customer) }));
      await db.run(`insert into sale (item, customer_id) values ('ink', 77)`);
      const session = db.orm.session();
      return { db, session, sales: session.query(Sale).orderBy((s) => s.id.asc()) };
    }

    test('it reads as null, and no query loses its row', async () => {
      const { sales } = await seeded();
      expect(await sales.select((s) => s.customer.id).all()).toEqual([1, null]);
      expect(
        await sales
          .where((s) => s.customer.id.ne(1))
          .select((s) => s.item)
          .all(),
      ).toEqual(['ink']);
      const streamed: unknown[] = [];
      for await (const sale of sales.include({ customer: true }).stream()) streamed.push(sale.customer?.id);
      expect(streamed).toEqual([1, undefined]);
    });

    test('its row can be edited, given a target, and removed', async () => {
      const { db, session, sales } = await seeded();
      const [pen, ink] = await sales.include({ customer: true }).all();
      ink.item = 'nib';
      await session.commit();
      expect(await db.column('select customer_id from sale order by id')).toEqual([1, 77]);
      ink.customer = pen.customer;
      session.remove(pen);
      await session.commit();
      expect(await db.rows('select item, customer_id from sale')).toEqual([{ item: 'nib', customer_id: 1 }]);
    });

    test('new members of a Map by a generated key get their places at the flush', async () => {
      const { session } = await seeded();
      const customer = await session.getOrThrow(Customer, 1, { include: { sales: true } });
      session.link(customer, 'sales', [make(Sale, { item: 'a' }), make(Sale, { item: 'b' })]);
      await session.commit();
      expect([...customer.sales].map(([id, { item }]) => `${id} ${item}`)).toEqual(['1 pen', '3 a', '4 b']);
    });
  },
);
