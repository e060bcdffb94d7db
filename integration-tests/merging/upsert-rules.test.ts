import {
  Column,
  Entity,
  ManyToOne,
  OneToMany,
  PrimaryKey,
  QueryError,
  type Relation,
  sql,
  Unique,
  ValidationError,
} from 'tenon-orm';
import { expect, test } from 'vitest';
import { failureOf } from '../support/database.js';
import type { Engine } from '../support/engines.js';
import { onEachSchema, serialKey } from '../support/schemas.js';
import { pathsOf } from './shop.js';

@Entity('word')
@Unique<Word>((w) => sql`replace(${w.text}, '-', '')`.as('text'))
class Word {
  @PrimaryKey() id!: number;
  @Column('text') text!: string;
  @Column('integer', { default: 0 }) uses!: number;
}

@Entity<Note>({ table: 'note', filters: { tenant: (_, context) => sql`OWNER = ${context.tenant}` } })
class Note {
  @PrimaryKey('integer', { generated: false }) id!: number;
  @Column('text') owner!: string;
  @Column('text') body!: string;
}

@Entity<Ticket>({ table: 'ticket', filters: { tenant: (t, context) => t.owner.eq(context.tenant) } })
class Ticket {
  @PrimaryKey('text') code!: string;
  @Column('text') email!: string;
  @Column('text', { readOnly: true, nullable: true }) owner!: string | null;
}

@Entity('list')
class List {
  @PrimaryKey('text') code!: string;
  @OneToMany(
    () => Item,
    (i) => i.list,
  )
  items?: Item[];
  @OneToMany(
    () => Item,
    (i) => i.list,
    { orderBy: (i) => i.place.asc() },
  )
  ordered?: Item[];
}

@Entity<Item>({ table: 'item', filters: { open: (i) => i.done.eq(false) } })
class Item {
  @PrimaryKey('text') code!: string;
  @Column('integer') place!: number;
  @Column('boolean') done!: boolean;
  @ManyToOne(() => List) list!: Relation<List>;
}

function ddl(engine: Engine): string {
  return `
    create table word (id ${serialKey(engine)}, text text not null, uses integer not null);
    create unique index one_word on word (replace(text, '-', ''));
    create table note (id integer primary key, owner text not null, body text not null);
    create table ticket (code text primary key, email text not null, owner text generated always as (lower(email)) stored);
    create table list (code text primary key);
    create table item (code text primary key, place integer not null, done boolean not null, list_code text not null references list);`;
}

onEachSchema(
  'upsert under rules that only the database can evaluate',
  [Word, Note, Ticket, List, Item],
  ddl,
  (open) => {
    test('rows that the rule takes for the same are refused, and none is written', async () => {
      const db = await open();
      await using session = db.orm.session();
      const upsert = (...rows: Partial<Word>[]) => session.upsert(Word, rows, { on: 'text' });
      expect(await upsert({ text: 'e-mail' }, { text: 'E-mail' })).toBe(2);
      for (const twins of [
        [{ text: 'co-op' }, { text: 'coop' }],
        [{ text: 'email' }, { text: 'e-ma-il' }],
        [{ text: 'co-op' }, { text: 'coop', uses: 1 }],
      ])
        expect(pathsOf(await failureOf(() => upsert({ text: 'other' }, ...twins)))).toEqual(['text']);
      expect(await db.column('select text from word order by id')).toEqual(['e-mail', 'E-mail']);
    });

    test('with nothing to update, the first of such rows is inserted', async () => {
      const db = await open();
      await using session = db.orm.session();
      expect(await session.upsert(Word, [{ text: 'co-op' }, { text: 'coop' }], { on: 'text', update: [] })).toBe(1);
      expect(await db.column('select text from word')).toEqual(['co-op']);
    });

    test("a guard in raw SQL keeps another tenant's row from being taken over", async () => {
      const db = await open();
      await db.run("insert into note (id, owner, body) values (1, 'us', 'ours'), (2, 'them', 'theirs')");
      await using session = db.orm.session({ context: { tenant: 'us' } });
      await session.upsert(Note, { id: 1, owner: 'us', body: 'edited' });
      expect(await failureOf(() => session.upsert(Note, { id: 2, owner: 'us', body: 'taken' }))).toBeInstanceOf(
        ValidationError,
      );
      expect(await db.column('select body from note order by id')).toEqual(['edited', 'theirs']);
    });

    test('a guard on a column that the database sets cannot be kept, so nothing is sent', async () => {
      const db = await open();
      await using session = db.orm.session({ context: { tenant: 'us' } });
      const sent = await db.sent(async () => {
        const error = await failureOf(() => session.upsert(Ticket, { code: 'theirs', email: 'US' }));
        expect(error).toBeInstanceOf(QueryError);
        expect(error.message).toContain('whose row');
      });
      expect(sent).toEqual([]);
    });

    test('the next load follows what an upsert did to a filter or an order', async () => {
      const db = await open();
      await db.run(
        "insert into list (code) values ('l'); insert into item (code, place, done, list_code) values ('a', 1, false, 'l'), ('b', 2, false, 'l'), ('c', 3, true, 'l')",
      );
      await using session = db.orm.session();
      const include = { items: true, ordered: true } as const;
      const list = await session.getOrThrow(List, 'l', { include });
      await session.upsert(Item, { code: 'c', place: 0, done: false, list });
      await session.load(list, include);
      expect(list.ordered.map(({ code }) => code)).toEqual(['c', 'a', 'b']);
      expect(list.items.map(({ code }) => code)).toEqual(['a', 'b', 'c']);
      await session.upsert(Item, { code: 'a', place: 1, done: true, list });
      await session.load(list, include);
      expect(list.items.map(({ code }) => code)).toEqual(['b', 'c']);
    });
  },
);
