import {
  Column,
  Entity,
  Formula,
  ManyToOne,
  NotFoundError,
  NotLoadedError,
  OneToMany,
  PrimaryKey,
  type Relation,
  type Row,
} from 'tenon-orm';
import { expect, it } from 'vitest';
import { failureOf, make } from '../support/database.js';
import { onEachSchema, serialKey } from '../support/schemas.js';

@Entity('folder')
class Folder {
  @PrimaryKey() id!: number;
  @OneToMany(
    () => Doc,
    (d) => d.folder,
  )
  docs: Doc[] = [];
}

@Entity('doc')
class Doc {
  @PrimaryKey() id!: number;
  @Column('text', { unique: true }) title!: string;
  @Column('text', { lazy: true }) body?: string;
  @Column('json', { lazy: true, nullable: true }) meta?: { tags: string[] } | null;
  @Formula('integer', (d: Row<Doc>) => d.body.length(), { lazy: true }) size?: number;
  @ManyToOne(() => Folder) folder!: Relation<Folder>;
}

onEachSchema(
  'lazy columns',
  [Folder, Doc],
  (engine) => `create table folder (id ${serialKey(engine)});
    create table doc (id ${serialKey(engine)}, title text not null unique, body text not null, meta ${engine.pick({ sqlite: 'text', postgres: 'jsonb' })}, folder_id integer not null references folder)`,
  (openDatabase) => {
    const seeded = async () => {
      const db = await openDatabase();
      await db.seed(
        make(Folder, {
          docs: [make(Doc, { title: 'a', body: 'one', meta: { tags: [] } }), make(Doc, { title: 'b', body: 'three' })],
        }),
      );
      const session = db.orm.session();
      return {
        db,
        session,
        docs: session.query(Doc).orderBy((d) => d.id.asc()),
        bodies: () => db.column('select body from doc order by id'),
      };
    };

    it('leaves them out of every select that does not ask', async () => {
      const { db, session, docs } = await seeded();
      const sent = await db.sent(async () => {
        await session.refresh(await session.getOrThrow(Doc, 1));
        await session.query(Folder).include({ docs: true }).all();
        await docs.select((d) => ({ d })).all();
        for await (const doc of docs.stream()) expect(() => doc.body).toThrow(NotLoadedError);
      });
      expect(sent.join()).not.toMatch(/body|meta/);
      const doc = await session.getOrThrow(Doc, 1);
      expect(() => doc.body).toThrow(/Doc.body is not loaded.*include/);
      expect(JSON.parse(JSON.stringify(doc))).toEqual({ id: 1, title: 'a' });
      expect(await db.sent(() => session.commit())).toEqual([]);
    });

    it('loads them with one more statement, by include or by load, and only once', async () => {
      const { db, session, docs } = await seeded();
      expect(await db.sent(() => docs.include({ body: true, size: true }).all())).toHaveLength(2);
      const all = await docs.all();
      expect(await db.sent(() => session.load(all, { meta: true, body: true }))).toHaveLength(1);
      expect(all).toMatchObject([
        { body: 'one', size: 3, meta: { tags: [] } },
        { body: 'three', size: 5, meta: null },
      ]);
      expect(await db.sent(() => session.load(all, { meta: true }))).toEqual([]);
      expect(await db.sent(() => session.commit())).toEqual([]);
    });

    it('includes them below a relation, in streams, untracked and on a reference', async () => {
      const { db, session, docs } = await seeded();
      const folder = await db.orm.session().getOrThrow(Folder, 1, { include: { docs: { body: true } } });
      expect(folder.docs.map(({ body }) => body)).toEqual(['one', 'three']);
      expect((await docs.include({ body: true }).untracked().all()).map(({ body }) => body)).toEqual(['one', 'three']);
      const streamed = [];
      for await (const { body } of docs.include({ body: true }).stream()) streamed.push(body);
      expect(streamed).toEqual(['one', 'three']);
      const reference = session.reference(Doc, 2);
      await session.load(reference, { body: true });
      expect(reference.body).toBe('three');
    });

    it('filters and selects by them, also in a subquery', async () => {
      const { session, docs } = await seeded();
      expect(
        await docs
          .where((d) => d.body.contains('hr'))
          .select((d) => ({ body: d.body, size: d.size }))
          .all(),
      ).toEqual([{ body: 'three', size: 5 }]);
      expect(
        (
          await session
            .query(Doc)
            .orderBy((d) => d.body.desc())
            .cursorPage({ pageSize: 1 })
        ).items,
      ).toMatchObject([{ id: 2 }]);
      expect(
        await session
          .query(Folder)
          .select((f) => f.docs.orderBy((d) => d.id.asc()).select((d) => d.body))
          .all(),
      ).toEqual([['one', 'three']]);
    });

    it('writes an assignment without loading, and leaves them alone otherwise', async () => {
      const { db, session, docs, bodies } = await seeded();
      const [a, b] = await docs.all();
      a.body = 'blind';
      a.meta = null;
      b.title = 'c';
      await session.load(a, { body: true });
      await session.commit();
      expect(await bodies()).toEqual(['blind', 'three']);
      expect(await db.column('select meta from doc')).toEqual([null, null]);
      expect(await db.sent(() => session.commit())).toEqual([]);
      session.remove(b);
      await session.commit();
      expect(await bodies()).toEqual(['blind']);
    });

    it('sees an edit inside a loaded one, and recomputes a loaded formula', async () => {
      const { db, session, docs } = await seeded();
      const [a] = await docs.include({ meta: true, size: true }).all();
      a.meta?.tags.push('x');
      a.body = 'longer';
      await session.commit();
      expect(a.size).toBe(6);
      expect(await db.column('select cast(meta as text) from doc where id = 1')).toEqual([
        expect.stringContaining('"x"'),
      ]);
    });

    it('rolls a loaded one back to its value, and an assigned one to not loaded', async () => {
      const { session, docs, bodies } = await seeded();
      const [a, b] = await docs.all();
      await session.load(a, { body: true });
      a.body = b.body = 'new';
      await session.flush();
      await session.rollback();
      expect(a.body).toBe('one');
      expect(() => b.body).toThrow(NotLoadedError);
      await session.commit();
      expect(await bodies()).toEqual(['one', 'three']);
    });

    it('keeps nothing that it loaded from a transaction that was rolled back', async () => {
      const { session, docs } = await seeded();
      const [a] = await docs.all();
      a.title = 'c';
      await session.flush();
      await docs.where({ id: 1 }).update(() => ({ body: 'never' }));
      await session.load(a, { body: true });
      await session.rollback();
      await session.load(a, { body: true });
      expect(a.body).toBe('one');
    });

    it('keeps an assignment through a failed commit', async () => {
      const { session, docs, bodies } = await seeded();
      const [a, b] = await docs.all();
      a.body = 'kept';
      await session.flush();
      await session.load([a, b], { body: true, size: true });
      b.title = 'a';
      await failureOf(() => session.commit());
      b.title = 'b';
      await session.commit();
      expect(await bodies()).toEqual(['kept', 'three']);
      expect(a.size).toBe(4);
    });

    it('refreshes a loaded one, drops an assigned one, and follows a bulk update', async () => {
      const { db, session, docs } = await seeded();
      const [a, b] = await docs.all();
      await session.load(a, { body: true });
      b.body = 'pending';
      await db.run("update doc set body = 'theirs'");
      await session.refresh(a);
      await session.refresh(b);
      expect(a.body).toBe('theirs');
      expect(() => b.body).toThrow(NotLoadedError);
      await session
        .query(Doc)
        .allRows()
        .update(() => ({ body: 'bulk' }));
      expect(a.body).toBe('bulk');
      expect(await db.sent(() => session.commit())).toEqual([]);
    });

    it('keeps a pending edit of one through a bulk update of another column', async () => {
      const { session, docs, bodies } = await seeded();
      const [a, b] = await docs.all();
      await session.load(a, { body: true });
      a.body = b.body = 'edited';
      await session
        .query(Doc)
        .allRows()
        .update((d) => ({ title: d.title.upper() }));
      await session.commit();
      expect(await bodies()).toEqual(['edited', 'edited']);
    });

    it('says so when the row is gone, or a new entity has no value', async () => {
      const { db, session, docs } = await seeded();
      const [a] = await docs.all();
      await db.run('delete from doc');
      await expect(session.load(a, { body: true })).rejects.toThrow(NotFoundError);
      session.save(make(Doc, { title: 'z', folder: session.reference(Folder, 1) }));
      await expect(session.commit()).rejects.toThrow(/Doc.body.*no value/);
    });
  },
);
