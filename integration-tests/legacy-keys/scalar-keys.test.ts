import { Column, Entity, OneToMany, PrimaryKey } from 'tenon-orm';
import { expect, test } from 'vitest';
import { failureOf, make } from '../support/database.js';
import { onEachSchema, serialKey } from '../support/schemas.js';

@Entity('order')
class Order {
  @PrimaryKey() id!: number;
  @OneToMany(
    () => Line,
    (l) => l.orderId,
    { orphanRemoval: true },
  )
  lines: Line[] = [];
}

@Entity('line')
class Line {
  @PrimaryKey('integer') orderId!: number;
  @PrimaryKey('integer') lineNo!: number;
  @OneToMany(
    () => Note,
    (n) => [n.orderId, n.lineNo],
  )
  notes: Note[] = [];
}

@Entity('note')
class Note {
  @PrimaryKey() id!: number;
  @Column('text') text!: string;
  @Column('integer', { nullable: true }) orderId: number | null = null;
  @Column('integer', { nullable: true }) lineNo: number | null = null;
}

const order = (...texts: string[]): Order =>
  make(Order, { lines: texts.map((text, i) => make(Line, { lineNo: i + 1, notes: [make(Note, { text })] })) });

onEachSchema(
  'a one-to-many over scalar foreign keys',
  [Order, Line, Note],
  (engine) => `
    create table "order" (id ${serialKey(engine)});
    create table line (order_id integer not null references "order", line_no integer not null, primary key (order_id, line_no));
    create table note (id ${serialKey(engine)}, text text not null, order_id integer, line_no integer, foreign key (order_id, line_no) references line)`,
  (openDatabase) => {
    async function seeded() {
      const db = await openDatabase();
      await db.seed(order('a', 'b'), order('c'));
      const session = db.orm.session();
      const orders = await session
        .query(Order)
        .orderBy((o) => o.id.asc())
        .include({ lines: { notes: true } })
        .all();
      const places = (): Promise<unknown[]> => db.column(`select order_id || '.' || line_no from note order by text`);
      return { db, session, orders, places };
    }

    test('generated keys reach the scalars, and the collections load and filter', async () => {
      const { session, orders, places } = await seeded();
      expect(await places()).toEqual(['1.1', '1.2', '2.1']);
      expect(orders.map(({ lines }) => lines.map(({ notes }) => notes[0].text))).toEqual([['a', 'b'], ['c']]);
      expect(
        await session
          .query(Order)
          .where((o) => o.lines.some((l) => l.notes.some((n) => n.text.eq('c'))))
          .one(),
      ).toBe(orders[1]);
    });

    test('a move through the collection sets the scalars, and the other way round', async () => {
      const { session, orders, places } = await seeded();
      const [first, second, third] = orders.flatMap(({ lines }) => lines);
      const [a, b] = [first.notes[0], second.notes[0]];
      third.notes.push(a);
      b.lineNo = 1;
      await session.commit();
      expect(await places()).toEqual(['2.1', '1.1', '2.1']);
      expect(a.orderId).toBe(2);
      expect([first.notes, second.notes]).toEqual([[b], []]);
    });

    test('leaving clears the scalars or removes the orphan', async () => {
      const { db, session, orders, places } = await seeded();
      orders[0].lines[1].notes.pop();
      orders[0].lines.pop();
      session.unlink(orders[1].lines[0], 'notes', orders[1].lines[0].notes[0]);
      session.remove(orders[1]);
      await session.commit();
      expect(await places()).toEqual(['1.1', null, null]);
      expect(await db.rows('select * from line')).toEqual([{ order_id: 1, line_no: 1 }]);
    });

    test('a scalar that contradicts the collection is refused, and one that leads nowhere too', async () => {
      const { db, session, orders } = await seeded();
      orders[0].lines.push(make(Line, { orderId: 2, lineNo: 5 }));
      expect((await failureOf(() => session.commit())).message).toMatch(/disagrees/);
      expect((await failureOf(() => db.seed(make(Line, { orderId: 9, lineNo: 1 })))).name).toBe(
        'ForeignKeyViolationError',
      );
    });
  },
);
