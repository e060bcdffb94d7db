import { Column, CreatedAt, Entity, PrimaryKey, UpdatedAt } from 'tenon-orm';
import { expect, it } from 'vitest';
import { failureOf, make } from '../support/database.js';
import { onEachSchema, serialKey } from '../support/schemas.js';

@Entity('post')
class Post {
  @PrimaryKey() id!: number;
  @Column('text', { unique: true }) title!: string;
  @CreatedAt() createdAt!: Date;
  @UpdatedAt({ storedAs: 'epoch-seconds' }) updatedAt!: Date;
}

const OLD = new Date('2020-01-01T00:00:00Z');

onEachSchema(
  'times that Tenon keeps',
  [Post],
  (engine) => `create table post (id ${serialKey(engine)}, title text not null unique, created_at timestamp not null,
    updated_at ${engine.pick({ sqlite: 'integer', postgres: 'timestamp' })} not null)`,
  (openDatabase) => {
    const seeded = async () => {
      const db = await openDatabase();
      await db.seed(['a', 'b'].map((title) => make(Post, { title, createdAt: OLD, updatedAt: OLD })));
      const session = db.orm.session();
      const posts = db.orm
        .session()
        .query(Post)
        .orderBy((p) => p.id.asc());
      return {
        db,
        session,
        post: await session.getOrThrow(Post, 1),
        touched: () =>
          posts
            .where((p) => p.updatedAt.gt(OLD))
            .select((p) => p.id)
            .all(),
      };
    };

    it('sets both on an insert, to what the table then holds', async () => {
      const db = await openDatabase();
      const start = Date.now();
      const post = make(Post, { title: 'a' });
      await db.seed(post);
      expect(post.createdAt.getTime()).toBeGreaterThanOrEqual(start);
      expect(post.updatedAt.getTime()).toBeGreaterThan(start - 1000);
      expect(await db.orm.session().get(Post, 1)).toEqual(post);
    });

    it('moves only the update time, and only of rows that change', async () => {
      const { db, session, post, touched } = await seeded();
      await session.get(Post, 2);
      expect(await db.sent(() => session.commit())).toEqual([]);
      post.title = 'c';
      await session.commit();
      expect(await touched()).toEqual([1]);
      expect(await db.orm.session().get(Post, 1)).toMatchObject({ createdAt: OLD, updatedAt: post.updatedAt });
      expect(await db.sent(() => session.commit())).toEqual([]);
    });

    it('keeps a time that the program assigns', async () => {
      const { db, session, post } = await seeded();
      Object.assign(post, { title: 'c', updatedAt: new Date(0) });
      await session.commit();
      expect(await db.orm.session().get(Post, 1)).toMatchObject({ updatedAt: new Date(0) });
    });

    it('moves it in a bulk update and an upsert, which keeps the time of the insert', async () => {
      const { db, session, touched } = await seeded();
      await session
        .query(Post)
        .where({ id: 1 })
        .update(() => ({ title: 'c' }));
      await session.upsert(Post, [{ id: 2, title: 'd' }]);
      expect(await touched()).toEqual([1, 2]);
      expect(await db.orm.session().query(Post).where({ createdAt: OLD }).count()).toBe(2);
    });

    it('takes the times back after a failed commit', async () => {
      const { session, post, touched } = await seeded();
      post.title = 'c';
      await session.flush();
      const twin = make(Post, { title: 'b' });
      session.save(twin);
      await failureOf(() => session.commit());
      expect([post.updatedAt, twin.createdAt]).toEqual([OLD, undefined]);
      session.remove(await session.getOrThrow(Post, 2));
      await session.commit();
      expect(await touched()).toEqual([1, twin.id]);
    });
  },
);
