import { randomUUID } from 'node:crypto';
import {
  Column,
  Entity,
  enumOf,
  ManyToOne,
  OneToMany,
  PrimaryKey,
  type Relation,
  UniqueViolationError,
} from 'tenon-orm';
import { expect, it, onTestFinished } from 'vitest';
import { failureOf, make } from '../support/database.js';
import type { Engine } from '../support/engines.js';
import { onEachSchema, serialKey } from '../support/schemas.js';

const SALES = `Sales ${randomUUID().slice(0, 8)}`;

@Entity('invoice')
class Draft {
  @PrimaryKey() id!: number;
  @Column('text') note!: string;
}

@Entity({ schema: SALES, table: 'invoice' })
class Invoice {
  @PrimaryKey({ name: 'Invoice No' }) id!: number;
  @Column('text', { name: 'Ref "A"', unique: true }) reference!: string;
  @Column(enumOf('open', 'paid'), { nativeEnum: 'state', default: 'open' }) state!: 'open' | 'paid';
  @OneToMany(
    () => Line,
    (l) => l.invoice,
    { orphanRemoval: true },
  )
  lines: Line[] = [];
}

@Entity('InvoiceLine')
class Line {
  @PrimaryKey() id!: number;
  @ManyToOne(() => Invoice, { column: 'Invoice No' }) invoice!: Relation<Invoice>;
  @Column('integer', { name: 'Order' }) quantity!: number;
}

const invoices = (engine: Engine) => engine.pick({ sqlite: `"${SALES}.invoice"`, postgres: `"${SALES}".invoice` });

onEachSchema(
  'schemas and odd names',
  [Draft, Invoice, Line],
  (engine) => `
    ${engine.pick({ sqlite: '', postgres: `create schema "${SALES}"; create type "${SALES}".state as enum ('open', 'paid');` })}
    create table invoice (id ${serialKey(engine)}, note text not null);
    create table ${invoices(engine)} ("Invoice No" ${serialKey(engine)}, "Ref ""A""" text not null unique,
      state ${engine.pick({ sqlite: 'text', postgres: `"${SALES}".state` })} not null);
    create table "InvoiceLine" (id ${serialKey(engine)}, "Invoice No" integer not null references ${invoices(engine)}, "Order" integer not null)`,
  (openDatabase, engine) => {
    const seeded = async () => {
      const db = await openDatabase();
      if (engine.name === 'postgres') onTestFinished(() => db.run(`drop schema "${SALES}" cascade`));
      await db.seed(
        make(Draft, { note: 'other' }),
        ['a', 'b'].map((reference, i) => make(Invoice, { reference, lines: [make(Line, { quantity: i + 1 })] })),
      );
      return { db, session: db.orm.session() };
    };

    it('keeps tables of one name apart, through every kind of statement', async () => {
      const { db, session } = await seeded();
      const found = await session
        .query(Invoice)
        .where((i) => i.lines.some((l) => l.quantity.eq(2)))
        .include({ lines: true })
        .one();
      expect(found).toMatchObject({ reference: 'b', lines: [{ quantity: 2 }] });
      found.state = 'paid';
      session.remove(await session.getOrThrow(Invoice, 1));
      session.save(make(Invoice, { id: 10, reference: 'c' }));
      await session.commit();
      await session
        .query(Invoice)
        .where({ reference: 'c' })
        .update(() => ({ reference: 'd' }));
      expect(await db.rows(`select "Ref ""A""" as reference, state from ${invoices(engine)} order by 1`)).toEqual([
        { reference: 'b', state: 'paid' },
        { reference: 'd', state: 'open' },
      ]);
      expect(await db.column('select "Order" from "InvoiceLine"')).toEqual([2]);
      expect(await db.column('select note from invoice')).toEqual(['other']);
    });

    it('names the entity and property of a violation', async () => {
      const { db } = await seeded();
      const error = await failureOf(() => db.seed(make(Invoice, { reference: 'a' })));
      expect(error).toBeInstanceOf(UniqueViolationError);
      expect(error).toMatchObject({ entity: 'Invoice', properties: ['reference'] });
    });

    if (engine.name === 'postgres')
      it("has a native enum in its table's schema", async () => {
        const { db } = await seeded();
        expect(await db.column(`select enum_range(null::"${SALES}".state)::text`)).toEqual(['{open,paid}']);
      });
  },
);
