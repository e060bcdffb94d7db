import {
  Column,
  DeletedAt,
  Entity,
  Formula,
  ManyToOne,
  OneToMany,
  OneToOne,
  ofType,
  PrimaryKey,
  type Relation,
  type Row,
  sql,
  UpdatedAt,
} from 'tenon-orm';
import { expect, test } from 'vitest';
import { untilWaiting } from '../connections/waiting.js';
import { failureOf, make, open } from '../support/database.js';
import { type Engine, onEachEngine } from '../support/engines.js';
import { onEachSchema, serialKey } from '../support/schemas.js';

function assetTables(isJoined: boolean, engine: Engine): string {
  const [uuid, time] = engine.pick({ sqlite: ['text', 'text'], postgres: ['uuid', 'timestamptz'] });
  const key = `site text not null, id ${uuid} not null`;
  const asset = `${key}, type text not null, updated_at ${time} not null, deleted_at ${time}`;
  const photo = `width integer, height integer default 3, area integer generated always as (width * height) stored,
    data text, folder_id integer references folder, cover_of_id integer unique references folder on delete set null`;
  const tables = isJoined
    ? `create table asset (${asset}, primary key (site, id));
       create table photo (${key}, ${photo}, primary key (site, id), foreign key (site, id) references asset)`
    : `create table asset (${asset}, ${photo}, primary key (site, id))`;
  return `create table folder (id ${serialKey(engine)}); ${tables}`;
}

for (const inheritance of ['single-table', 'joined'] as const) {
  @Entity()
  class Folder {
    @PrimaryKey() id!: number;
    @OneToMany(
      () => Photo,
      (p) => p.folder,
      { cascadeRemove: true },
    )
    photos?: Photo[];
    @OneToOne(
      () => Photo,
      (p) => p.coverOf,
    )
    cover?: Relation<Photo> | null;
  }

  @Entity({ inheritance })
  class Asset {
    @PrimaryKey('text') site = 'a';
    @PrimaryKey('uuid', { generated: true }) id!: string;
    @UpdatedAt() updatedAt!: Date;
    @DeletedAt() deletedAt!: Date | null;
  }

  @Entity<Photo>({ filters: { shown: (p) => p.width.gt(0) } })
  class Photo extends Asset {
    @Column('integer') width = 2;
    @Column('integer', { default: sql`3` }) height!: number;
    @Column('integer', { generated: (p: Row<Photo>) => p.width.times(p.height) }) area!: number;
    @Formula('text', (p: Row<Photo>) => p.site.upper()) label!: string;
    @Column('text', { lazy: true }) data?: string = 'pixels';
    @ManyToOne(() => Folder, { nullable: true }) folder?: Relation<Folder> | null;
    @OneToOne(() => Folder, { nullable: true, onDelete: 'set null' }) coverOf?: Relation<Folder> | null;
  }

  class Unmapped extends Photo {}

  @Entity()
  class Unlisted extends Asset {}

  const title = `a subclass under ${inheritance} inheritance, with a composite key`;
  const ddl = (engine: Engine): string => assetTables(inheritance === 'joined', engine);

  onEachSchema(title, [Folder, Asset, Photo], ddl, (opened) => {
    test('has defaults, generated, formula and lazy columns', async () => {
      const db = await opened();
      const photo = new Photo();
      await db.seed(photo, new Asset());
      expect(photo).toMatchObject({ height: 3, area: 6, label: 'A' });

      const session = db.orm.session();
      const all = await session
        .query(Asset)
        .orderBy((a) => ofType(a, Photo).area)
        .all();
      expect(all.map((one) => Object.keys(one).length)).toEqual([8, 4]);
      const loaded = all[0] as Photo;
      expect(() => loaded.data).toThrow(/not loaded/);
      await session.load(loaded, { data: true });
      expect(loaded.data).toBe('pixels');
      Object.assign(loaded, { width: 5, data: 'more' });
      await session.commit();
      expect(loaded.area).toBe(15);
      await session.query(Photo).allRows().update({ height: 1 });
      expect([loaded.area, loaded.data]).toEqual([5, 'more']);
      expect(await db.sent(() => session.commit())).toEqual([]);
    });

    test('has a filter that hides its own rows alone', async () => {
      const db = await opened();
      await db.seed(make(Photo, { width: 0, folder: new Folder() }), new Photo(), new Asset());
      const session = db.orm.session();

      expect(await session.query(Asset).count()).toBe(2);
      expect(
        await session
          .query(Folder)
          .leftJoin((f) => f.photos)
          .select((_, p) => p.width)
          .all(),
      ).toEqual([null]);
      expect(await session.query(Asset).allRows().delete({ hard: true })).toBe(2);
      expect(await session.query(Asset).withoutFilters('shown').count()).toBe(1);
    });

    test('is removed softly, restored, and removed with its owner', async () => {
      const db = await opened();
      const folder = new Folder();
      await db.seed(make(Photo, { folder }), make(Photo, { coverOf: folder }));
      const session = db.orm.session();
      const loaded = await session.getOrThrow(Folder, 1, { include: { cover: true } });
      const cover = loaded.cover as Photo;
      session.remove(cover);
      await session.commit();
      expect(await session.query(Photo).count()).toBe(1);
      session.restore(cover);
      await session.commit();
      session.remove(loaded, { hard: true });
      await session.commit();

      expect(await db.column('select id from asset')).toEqual([cover.id]);
      expect(
        await session
          .query(Photo)
          .select((p) => p.coverOf.id)
          .all(),
      ).toEqual([null]);
    });

    test('that is not among the entities is refused, and not stored as its base', async () => {
      const db = await opened();

      expect((await failureOf(() => db.seed(new Unlisted()))).message).toMatch(/Unlisted/);
      expect((await failureOf(() => db.seed(new Unmapped()))).message).toMatch(/Unmapped/);
      expect(await db.column('select id from asset')).toEqual([]);
    });
  });
}

@Entity({ inheritance: 'joined' })
class Part {
  @PrimaryKey() id!: number;
}

@Entity()
class Nut extends Part {
  @Column('integer') stock = 0;
}

@Entity()
class Job extends Part {
  @Column('boolean') isTaken = false;
}

onEachEngine('joined inheritance', (engine) => {
  test('refuses a cascade that would delete half a row', async () => {
    @Entity()
    class Bolt extends Part {
      @ManyToOne(() => Part, { onDelete: 'cascade' }) holds!: Part;
    }

    expect((await failureOf(() => open(engine, [Part, Bolt]))).problems).toEqual([
      expect.stringMatching(/^Bolt\.holds: .*cascadeRemove/),
    ]);
  });
});

const partTables = (engine: Engine): string => `create table part (id ${serialKey(engine)}, type text not null);
  create table nut (id integer primary key references part, stock integer not null);
  create table job (id integer primary key references part, is_taken boolean not null)`;

onEachSchema('joined inheritance, with concurrent sessions', [Part, Nut, Job], partTables, (opened, engine) => {
  test('loses no bulk update of a subclass to a concurrent one', async () => {
    const db = await opened();
    await db.seed(new Nut());
    const raise = () =>
      db.orm
        .session()
        .query(Nut)
        .allRows()
        .update((n) => ({ stock: n.stock.plus(1) }));
    await Promise.all([raise(), raise(), raise(), raise()]);
    expect(await db.column('select stock from nut')).toEqual([4]);

    const take = () => db.orm.session().query(Nut).where({ stock: 4 }).update({ stock: 0 });
    expect((await Promise.all([take(), take(), take()])).sort()).toEqual([0, 0, 1]);
  });

  test.runIf(engine.name === 'postgres')('gives a lock only the rows that still match once it is held', async () => {
    const db = await opened();
    await db.seed(new Job());
    const [first, second] = [db.orm.session(), db.orm.session()];
    (await first.getOrThrow(Job, 1)).isTaken = true;
    await first.flush();
    await second.flush();
    const free = second.query(Job).where({ isTaken: false });
    expect(await free.lock('update', { skipLocked: true }).all()).toEqual([]);

    const waiting = free.lock('update').all();
    await untilWaiting(db, 1);
    await first.commit();
    expect(await waiting).toEqual([]);
    await second.commit();
  });
});
