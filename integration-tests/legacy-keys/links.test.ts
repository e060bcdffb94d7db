import { Column, Entity, ManyToMany, ManyToOne, OneToMany, PrimaryKey, type Relation } from 'tenon-orm';
import { expect, test } from 'vitest';
import { make } from '../support/database.js';
import { onEachSchema, serialKey } from '../support/schemas.js';

@Entity('user')
class User {
  @PrimaryKey() id!: number;
  @Column('text') name!: string;
  @ManyToMany(() => User) follows: User[] = [];
  @ManyToMany(
    () => User,
    (u) => u.follows,
  )
  followers: User[] = [];
  @OneToMany(
    () => Membership,
    (m) => m.user,
    { cascadeRemove: true },
  )
  memberships: Membership[] = [];
}

@Entity('group')
class Group {
  @PrimaryKey() id!: number;
  @OneToMany(
    () => Membership,
    (m) => m.group,
    { orphanRemoval: true, orderBy: (m) => m.order.asc() },
  )
  members: Membership[] = [];
}

@Entity('membership')
class Membership {
  @ManyToOne(() => Group, { primary: true }) group!: Relation<Group>;
  @ManyToOne(() => User, { primary: true }) user!: Relation<User>;
  @Column('integer') order!: number;
}

onEachSchema(
  'link entities and links within one table',
  [User, Group, Membership],
  (engine) => `
    create table "user" (id ${serialKey(engine)}, name text not null);
    create table "group" (id ${serialKey(engine)});
    create table membership (group_id integer not null references "group", user_id integer not null references "user",
      "order" integer not null, primary key (group_id, user_id));
    create table user_follows (user_id integer not null references "user", follows_id integer not null references "user", primary key (user_id, follows_id))`,
  (openDatabase) => {
    async function seeded() {
      const db = await openDatabase();
      const users = ['Ann', 'Bob', 'Cy'].map((name) => make(User, { name }));
      const [ann, bob, cy] = users;
      ann.follows.push(bob, ann);
      bob.follows.push(ann);
      bob.followers.push(cy);
      await db.seed(users, make(Group, { members: users.map((user, i) => make(Membership, { user, order: 3 - i })) }));
      const follows = (): Promise<unknown[]> =>
        db.column(`select user_id || '>' || follows_id from user_follows order by 1`);
      return { db, session: db.orm.session(), follows };
    }

    test('a link entity takes both generated keys, and loads and filters by its own column', async () => {
      const { session } = await seeded();
      const group = await session.getOrThrow(Group, 1, { include: { members: { user: true } } });
      expect(group.members.map(({ user }) => user.name)).toEqual(['Cy', 'Bob', 'Ann']);
      expect(await session.get(Membership, { group, user: 2 })).toBe(group.members[1]);
      expect(
        await session
          .query(User)
          .where((u) => u.memberships.some((m) => m.order.eq(1)))
          .select((u) => u.name)
          .all(),
      ).toEqual(['Cy']);
    });

    test('a link entity is updated, orphaned, and removed with either end', async () => {
      const { db, session } = await seeded();
      const group = await session.getOrThrow(Group, 1, { include: { members: { user: { memberships: true } } } });
      const { user: cy } = group.members.shift() as Membership;
      group.members[0].order = 9;
      session.remove(group.members[1].user);
      await session.commit();
      expect(await db.rows('select user_id, "order" from membership')).toEqual([{ user_id: 2, order: 9 }]);
      expect([cy.memberships.length, group.members.length]).toEqual([0, 1]);
    });

    test('a many-to-many within one table keeps its directions apart', async () => {
      const { session, follows } = await seeded();
      expect(await follows()).toEqual(['1>1', '1>2', '2>1', '3>2']);
      const [ann, bob, cy] = await session
        .query(User)
        .orderBy((u) => u.id.asc())
        .include({ follows: true, followers: true })
        .all();
      expect(
        await session
          .query(User)
          .where((u) => u.followers.none())
          .select((u) => u.name)
          .all(),
      ).toEqual(['Cy']);
      bob.followers.shift();
      session.link(cy, 'followers', ann);
      await session.commit();
      expect(await follows()).toEqual(['1>1', '1>3', '2>1', '3>2']);
      expect(ann.follows.map(({ name }) => name)).toEqual(['Ann', 'Cy']);
      session.remove(ann);
      await session.commit();
      expect(await follows()).toEqual(['3>2']);
      expect([bob.follows, cy.followers]).toEqual([[], []]);
    });
  },
);
