import {
  Column,
  Embedded,
  Entity,
  type EntityClass,
  enumOf,
  ManyToOne,
  OneToMany,
  ofType,
  PrimaryKey,
  type Relation,
  sql,
  Unique,
  walk,
} from 'tenon-orm';
import { expect, test } from 'vitest';
import { failureOf, make, open as openOn } from '../support/database.js';
import { onEachEngine } from '../support/engines.js';
import { onEachSchema, serialKey } from '../support/schemas.js';

@Entity('bank')
class Bank {
  @PrimaryKey() id!: number;
  @OneToMany(
    () => Cheque,
    (c) => c.bank,
  )
  cheques?: Cheque[];
}

class Holder {
  @Column('text') name!: string;
}

@Entity({ table: 'payment', inheritance: 'single-table', discriminator: 'kind', discriminatorValue: 0 })
class Payment {
  @PrimaryKey() id!: number;
  @Column('integer') readonly kind!: number;
}

@Entity({ discriminatorValue: 1 })
class Cheque extends Payment {
  @Column('text', { name: 'ref' }) serial!: string;
  @ManyToOne(() => Bank) bank!: Bank;
}

@Entity({ abstract: true })
abstract class Electronic extends Payment {
  @Embedded(() => Holder) holder!: Holder;
}

@Entity({ discriminatorValue: 2 })
class Transfer extends Electronic {
  @Column(enumOf('fast', 'slow'), { name: 'ref', default: 'slow' }) speed!: 'fast' | 'slow';
  @ManyToOne(() => Bank) bank!: Bank;
}

onEachSchema(
  'a numbered hierarchy whose siblings share columns',
  [Bank, Payment, Cheque, Electronic, Transfer],
  (engine) => `create table bank (id ${serialKey(engine)});
    create table payment (id ${serialKey(engine)}, kind integer not null, ref text, bank_id integer references bank, holder_name text)`,
  (open) => {
    async function payments() {
      const db = await open();
      const bank = make(Bank);
      const holder = make(Holder, { name: 'Ann' });
      const all = [
        make(Payment, { id: 1 }),
        make(Cheque, { id: 2, serial: 'A1', bank }),
        make(Transfer, { id: 3, bank, holder }),
      ];
      await db.seed(...all);
      return { db, all, session: db.orm.session() };
    }

    test('fills in the property that maps the discriminator, and refuses another value', async () => {
      const { db, all, session } = await payments();
      expect(all.map(({ kind }) => kind)).toEqual([0, 1, 2]);
      expect(await db.rows('select kind, ref, bank_id from payment order by id')).toEqual([
        { kind: 0, ref: null, bank_id: null },
        { kind: 1, ref: 'A1', bank_id: 1 },
        { kind: 2, ref: 'slow', bank_id: 1 },
      ]);
      Object.assign(await session.query(Payment).where({ kind: 1 }).one(), { kind: 2 });

      expect((await failureOf(() => session.commit())).message).toMatch(/Cheque\.kind.*always 1/);
      expect((await failureOf(() => session.query(Payment).allRows().update({ kind: 0 }))).name).toBe('QueryError');
    });

    test('shows each class its own use of a column', async () => {
      const { db, session } = await payments();
      const all = session.query(Payment).orderBy((p) => p.id);
      expect((await all.all()).map((one) => ({ ...one }))).toEqual([
        { id: 1, kind: 0 },
        { id: 2, kind: 1, serial: 'A1' },
        { id: 3, kind: 2, speed: 'slow', holder: { name: 'Ann' } },
      ]);
      expect(await all.select((p) => ofType(p, Cheque).serial).all()).toEqual([null, 'A1', null]);
      expect(await all.select((p) => ofType(p, Electronic).holder).all()).toEqual([null, null, { name: 'Ann' }]);
      expect((await session.getOrThrow(Bank, 1, { include: { cheques: true } })).cheques.map(({ id }) => id)).toEqual([
        2,
      ]);
      expect(await db.orm.session().execute(sql`select * from payment order by id`, Payment)).toEqual(
        await all.untracked().all(),
      );

      (await session.getOrThrow(Cheque, 2)).serial = 'A2';
      (await session.getOrThrow(Transfer, 3)).speed = 'fast';
      await session.commit();
      expect(await db.column('select ref from payment order by id')).toEqual([null, 'A2', 'fast']);
      expect(await session.query(Electronic).allRows().delete()).toBe(1);
    });

    test('tracks no row that raw SQL gives for another class', async () => {
      const { session } = await payments();
      const error = await failureOf(() => session.execute(sql`select * from payment where id = 3`, Cheque));

      expect(error.message).toMatch(/Payment\(id: 3\), which is no Cheque/);
      expect(await session.get(Payment, 3)).toMatchObject({ speed: 'slow' });
    });

    test.each(['9', 'missing'])('names the row whose discriminator or required column is %s', async (fault) => {
      const { db, session } = await payments();
      await db.run(`create table copy as select * from payment; drop table payment; alter table copy rename to payment;
        update payment set ${fault === '9' ? 'kind = 9' : 'ref = null'} where id = 2`);

      expect((await failureOf(() => session.query(Payment).all())).message).toMatch(
        new RegExp(`column "${fault === '9' ? 'kind' : 'ref'}" of table "payment", in Payment\\(id: 2\\)`),
      );
    });
  },
);

onEachEngine('a hierarchy', (engine) => {
  const problemsOf = async (...entities: EntityClass[]) => (await failureOf(() => openOn(engine, entities))).problems;

  test('that cannot work fails at connect, with the fix', async () => {
    @Entity()
    class Plain {
      @PrimaryKey() id!: number;
    }
    @Entity()
    class Stray extends Plain {}
    @Entity({ inheritance: 'single-table' })
    class Root {
      @PrimaryKey() id!: number;
      @Column('text') name!: string;
    }
    @Entity('own')
    class Tabled extends Root {}
    @Entity({ discriminatorValue: 'root' })
    class Twin extends Root {}
    @Entity()
    class Again extends Root {
      @Column('text') override name = '';
    }
    @Entity({ discriminatorValue: 1 })
    class Numbered extends Root {}

    expect(await problemsOf(Plain, Stray)).toEqual([expect.stringMatching(/^Stray: .*inheritance: 'single-table'/)]);
    expect(await problemsOf(Root, Tabled)).toEqual([expect.stringMatching(/^Tabled: \{ table \}.*joined/)]);
    expect(await problemsOf(Root, Twin)).toEqual([expect.stringMatching(/^Twin.*Root has the same one/)]);
    expect(await problemsOf(Root, Again)).toEqual([expect.stringMatching(/^Again\.name: Root maps it already/)]);
    expect(await problemsOf(Root, Numbered)).toEqual([expect.stringMatching(/^Root: .*every class a number/)]);
  });

  test('names a row that the tables of two siblings both have', async () => {
    @Entity({ inheritance: 'joined', discriminator: false })
    class Party {
      @PrimaryKey() id!: number;
    }
    @Entity()
    class Buyer extends Party {}
    @Entity()
    class Seller extends Party {}
    const db = await openOn(engine, [Party, Buyer, Seller]);
    await db.run('insert into party (id) values (6), (7); insert into buyer values (7); insert into seller values (7)');

    expect(await db.orm.session().get(Party, 6)).toStrictEqual(make(Party, { id: 6 }));
    expect((await failureOf(() => db.orm.session().get(Party, 7))).message).toMatch(/7.*several/);
    expect((await failureOf(() => db.orm.session().query(Buyer).all())).message).toMatch(/7.*several/);
    expect((await failureOf(() => db.orm.session().execute(sql`select * from party`, Party))).message).toMatch(
      /no discriminator/,
    );
  });

  test('keeps the unique rules of a subclass off the rows of other classes', async () => {
    @Entity({ inheritance: 'single-table' })
    class Page {
      @PrimaryKey() id!: number;
      @Column('text') title = 'same';
    }
    @Entity()
    @Unique<Post>((p) => p.title)
    @Unique<Post>((p) => p.slot, { nullsEqual: true })
    class Post extends Page {
      @Column('integer', { nullable: true }) slot: number | null = null;
    }
    const db = await openOn(engine, [Page, Post]);
    await db.seed(new Page(), new Page(), new Post());

    expect((await failureOf(() => db.seed(make(Post, { slot: 1 })))).name).toBe('UniqueViolationError');
    expect((await failureOf(() => db.seed(make(Post, { title: 'other' })))).name).toBe('UniqueViolationError');
    expect(await db.column('select type from page order by type')).toEqual(['page', 'page', 'post']);
  });

  test('refuses siblings that disagree on a shared column', async () => {
    @Entity({ inheritance: 'single-table' })
    class Note {
      @PrimaryKey() id!: number;
    }
    @Entity()
    class Reply extends Note {
      @ManyToOne(() => Note, { column: 'ref' }) to!: Note;
    }
    @Entity()
    class Tally extends Note {
      @Column('integer') ref!: number;
    }
    @Entity()
    class Wide extends Note {
      @Column('integer', { bits: 64 }) ref!: number;
    }

    expect(await problemsOf(Note, Reply, Tally)).toEqual([
      expect.stringMatching(/^Reply\.to: Tally\.ref .*constraint: false/),
    ]);
    expect(await problemsOf(Note, Tally, Wide)).toEqual([expect.stringMatching(/^Wide\.ref: .*already mapped/)]);
  });

  test('is walked along a relation that leads to a subclass', async () => {
    @Entity({ inheritance: 'joined' })
    class Worker {
      @PrimaryKey() id!: number;
      @ManyToOne(() => Boss, { nullable: true }) boss?: Relation<Boss> | null;
    }
    @Entity()
    class Boss extends Worker {}
    const db = await openOn(engine, [Worker, Boss]);
    await db.seed(make(Worker, { id: 1, boss: make(Boss, { id: 2, boss: make(Boss, { id: 3 }) }) }));
    const chain = await walk(db.orm.session().query(Worker).where({ id: 1 }), (w) => w.boss)
      .orderBy((w) => w.depth)
      .all();

    expect(chain.map(({ node }) => node.constructor)).toEqual([Worker, Boss, Boss]);
  });
});
