import {
  Column,
  Entity,
  Formula,
  ManyToOne,
  OneToMany,
  PrimaryKey,
  type Relation,
  type Row,
  type Session,
  sql,
  ValidationError,
  Version,
} from 'tenon-orm';
import { expect, it } from 'vitest';
import { failureOf, make } from '../support/database.js';
import { onEachSchema, serialKey } from '../support/schemas.js';

@Entity({ table: 'cart', hasTriggers: true })
class Cart {
  @PrimaryKey() id!: number;
  @Column('text', { unique: true }) code!: string;
  @Column('integer', { default: 0 }) edits!: number;
  @Version() version!: number;
  @OneToMany(
    () => Line,
    (l) => l.cart,
  )
  lines: Line[] = [];
  @Formula('integer', (c: Row<Cart>) => c.lines.count()) size!: number;
}

@Entity('line')
class Line {
  @PrimaryKey() id!: number;
  @ManyToOne(() => Cart) cart!: Relation<Cart>;
  @Column('decimal', { precision: 8, scale: 2 }) price!: string;
  @Column('integer') quantity!: number;
  @Column('decimal', { precision: 10, scale: 2, generated: (l: Row<Line>) => l.price.times(l.quantity) })
  total!: string;
  @Column('text', { readOnly: true, default: sql`'web'` }) source!: string;
  @Formula('text', (l: Row<Line>) => l.cart.code.lower()) cartCode!: string;
}

const TRIGGERS = {
  sqlite: `create trigger shout after insert on cart begin update cart set code = upper(code) where id = new.id; end;
    create trigger edited after update of version on cart begin update cart set code = upper(code), edits = edits + 1 where id = new.id; end`,
  postgres: `create function shout() returns trigger language plpgsql as $$ begin
      new.code = upper(new.code); if tg_op = 'UPDATE' then new.edits = old.edits + 1; end if; return new; end $$;
    create trigger shout before insert or update on cart for each row execute function shout()`,
};

onEachSchema(
  'columns that the database decides',
  [Cart, Line],
  (
    engine,
  ) => `create table cart (id ${serialKey(engine)}, code text not null unique, edits integer not null, version integer not null);
    create table line (id ${serialKey(engine)}, cart_id integer not null references cart, price decimal(8, 2) not null, quantity integer not null,
      total decimal(10, 2) generated always as (round(price * quantity, 2)) stored, source text not null default 'web')`,
  (openDatabase, engine) => {
    const saved = async () => {
      const db = await openDatabase();
      await db.run(engine.pick(TRIGGERS));
      const session = db.orm.session();
      const cart = make(Cart, { code: 'a', lines: [3, 5].map((quantity) => make(Line, { price: '0.10', quantity })) });
      session.save(cart);
      return { db, session, cart, line: cart.lines[0] };
    };
    const committed = async () => {
      const state = await saved();
      await state.session.commit();
      return state;
    };

    it('brings them back after an insert, with one select for each table', async () => {
      const { db, session, cart } = await saved();
      const sent = await db.sent(() => session.commit());
      expect(sent.filter((text) => /^select.* from "(cart|line)"/.test(text))).toHaveLength(2);
      expect(cart).toMatchObject({
        code: 'A',
        size: 2,
        lines: [{ total: '0.30', source: 'web', cartCode: 'a' }, { total: '0.50' }],
      });
      expect(await db.sent(() => session.commit())).toEqual([]);
    });

    it('brings them back after an update, a bulk update and an upsert', async () => {
      const { db, session, cart, line } = await committed();
      cart.code = 'b';
      line.quantity = 7;
      await session.commit();
      expect([cart.code, cart.edits, cart.version, line.total, line.cartCode]).toEqual(['B', 1, 2, '0.70', 'b']);
      await session
        .query(Line)
        .allRows()
        .update(() => ({ price: '2' }));
      expect(line.total).toBe('14.00');
      await session.upsert(Line, [{ id: line.id, cart, price: '1', quantity: 2 }]);
      expect(line.total).toBe('2.00');
      session.remove(line);
      await session.commit();
      expect(await db.column('select quantity from line')).toEqual([5]);
    });

    it('loads, filters, sorts, groups and includes them', async () => {
      const session = (await committed()).db.orm.session();
      expect(await session.query(Line).where({ total: '0.30', cartCode: 'a' }).untracked().all()).toMatchObject([
        { quantity: 3, cartCode: 'a' },
      ]);
      expect(
        await session
          .query(Line)
          .where((l) => l.cart.size.eq(2))
          .orderBy((l) => l.total.desc())
          .select((l) => l.total)
          .all(),
      ).toEqual(['0.50', '0.30']);
      expect(
        await session
          .query(Line)
          .groupBy((l) => l.cartCode)
          .select((l) => ({ code: l.cartCode, sum: l.total.sum() }))
          .all(),
      ).toEqual([{ code: 'a', sum: '0.80' }]);
      expect(await session.getOrThrow(Line, 1, { include: { cart: { lines: true } } })).toMatchObject({
        cart: { size: 2 },
      });
      expect(await session.query(Line).where({ cartCode: 'a', quantity: 3 }).delete()).toBe(1);
    });

    it('stores nothing where reading back fails, even for a lone row', async () => {
      const { db, session, line } = await committed();
      await db.run('alter table line rename column source to origin');
      line.quantity = 7;
      await expect(session.commit()).rejects.toThrow(/source/);
      expect(await db.column('select quantity from line order by 1')).toEqual([3, 5]);
    });

    it('lets another program write to the table', async () => {
      const { db, session } = await committed();
      await db.run('insert into line (cart_id, price, quantity) values (1, 1.1, 3)');
      expect(await session.query(Line).where({ total: '3.30' }).count()).toBe(1);
    });

    it('takes them back after a failed commit, and gives them again on the retry', async () => {
      const { db, session, cart, line } = await saved();
      await session.flush();
      const twin = make(Cart, { code: 'A' });
      session.save(twin);
      await failureOf(() => session.commit());
      expect([cart.code, cart.size, line.total, line.source]).toEqual(['a', undefined, undefined, undefined]);
      twin.code = 'z';
      await session.commit();
      expect([cart.code, twin.code, line.total]).toEqual(['A', 'Z', '0.30']);
      expect(await db.column('select code from cart order by 1')).toEqual(['A', 'Z']);
    });

    it('retries an update whose flush had brought values back', async () => {
      const { db, session, cart, line } = await committed();
      cart.code = 'b';
      line.quantity = 7;
      await session.flush();
      const twin = make(Cart, { code: 'B' });
      session.save(twin);
      await failureOf(() => session.commit());
      expect([cart.code, cart.edits, line.total]).toEqual(['b', 0, '0.30']);
      twin.code = 'z';
      await session.commit();
      expect([cart.code, cart.edits, line.total]).toEqual(['B', 1, '0.70']);
      expect(await db.column('select edits from cart order by code')).toEqual([1, 0]);
    });

    it('puts them back on a rollback and after a failed savepoint', async () => {
      const { db, session, cart, line } = await committed();
      const edit = async () => {
        cart.code = 'b';
        line.quantity = 7;
        await session.flush();
      };
      await edit();
      await session.rollback();
      expect([cart.code, cart.edits, line.total]).toEqual(['A', 0, '0.30']);
      await expect(session.savepoint(() => edit().then(() => Promise.reject(new Error('no'))))).rejects.toThrow('no');
      expect([cart.code, cart.edits, line.total]).toEqual(['A', 0, '0.30']);
      expect((await db.sent(() => session.commit())).filter((text) => text.startsWith('update'))).toEqual([]);
    });

    it.each(['total', 'source', 'cartCode'] as const)('refuses every write to %s', async (property) => {
      const { db, cart } = await committed();
      const writes: ((session: Session) => unknown)[] = [
        async (s) => Object.assign(await s.getOrThrow(Line, 1), { [property]: '9' }),
        (s) => s.save(make(Line, { cart: s.reference(Cart, cart.id), price: '1', quantity: 1, [property]: '9' })),
        (s) =>
          s
            .query(Line)
            .allRows()
            .update(() => ({ [property]: '9' })),
        (s) => s.upsert(Line, [{ id: 1, cart: s.reference(Cart, cart.id), price: '1', quantity: 1, [property]: '9' }]),
      ];
      for (const write of writes) {
        const session = db.orm.session();
        const error = await failureOf(async () => {
          await write(session);
          await session.commit();
        });
        expect(error.message).toContain(property);
        expect(error.message).toMatch(/read-only|the database keeps/);
      }
      expect(await db.column('select quantity from line order by 1')).toEqual([3, 5]);
    });

    it('reports such an edit as a validation issue', async () => {
      const { session, line } = await committed();
      line.total = '1';
      await expect(session.commit()).rejects.toThrow(ValidationError);
    });
  },
);
