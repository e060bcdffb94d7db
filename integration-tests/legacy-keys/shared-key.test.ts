import { Column, Entity, OneToOne, PrimaryKey, type Relation } from 'tenon-orm';
import { expect, test } from 'vitest';
import { failureOf, make } from '../support/database.js';
import { onEachSchema, serialKey } from '../support/schemas.js';

@Entity('person')
class Person {
  @PrimaryKey() id!: number;
  @Column('text') name!: string;
  @OneToOne(
    () => Profile,
    (p) => p.person,
    { orphanRemoval: true },
  )
  profile?: Relation<Profile> | null;
  @OneToOne(
    () => Badge,
    (b) => b.person,
    { cascadeRemove: true },
  )
  badge?: Relation<Badge> | null;
}

@Entity('profile')
class Profile {
  @OneToOne(() => Person, { primary: true }) person!: Relation<Person>;
  @Column('text') bio!: string;
}

@Entity('badge')
class Badge {
  @PrimaryKey() id!: number;
  @OneToOne(() => Person, { column: 'id' }) person!: Relation<Person>;
  @Column('text') colour!: string;
}

onEachSchema(
  'a one-to-one on a shared primary key',
  [Person, Profile, Badge],
  (engine) => `
    create table person (id ${serialKey(engine)}, name text not null);
    create table profile (person_id integer primary key references person, bio text not null);
    create table badge (id integer primary key references person, colour text not null)`,
  (openDatabase) => {
    async function seeded() {
      const db = await openDatabase();
      await db.seed(
        make(Person, { name: 'Ann' }),
        make(Person, { name: 'Bob', profile: make(Profile, { bio: 'b' }), badge: make(Badge, { colour: 'red' }) }),
      );
      return { db, session: db.orm.session() };
    }

    test('the dependent takes the generated key, also where the key has a property of its own', async () => {
      const { db } = await seeded();
      expect(await db.rows('select person_id, id from profile, badge')).toEqual([{ person_id: 2, id: 2 }]);
    });

    test('a dependent without its owner does not get a key of its own', async () => {
      const { db } = await seeded();
      expect((await failureOf(() => db.seed(make(Badge, { colour: 'blue' })))).name).toBe('ValidationError');
    });

    test('both sides load and filter', async () => {
      const { session } = await seeded();
      const [ann, bob] = await session
        .query(Person)
        .orderBy((p) => p.id.asc())
        .include({ profile: true })
        .all();
      expect(ann.profile).toBeNull();
      expect(await session.get(Profile, 2)).toBe(bob.profile);
      expect(await session.get(Profile, bob)).toBe(bob.profile);
      expect((await session.getOrThrow(Badge, 2, { include: { person: true } })).person).toBe(bob);
      expect(
        await session
          .query(Person)
          .where((p) => p.profile.bio.eq('b'))
          .all(),
      ).toEqual([bob]);
      expect(
        await session
          .query(Profile)
          .where((p) => p.person.name.eq('Bob'))
          .count(),
      ).toBe(1);
    });

    test('the dependent is updated, replaced, cleared and removed with its owner', async () => {
      const { db, session } = await seeded();
      const bob = await session.getOrThrow(Person, 2, { include: { profile: true } });
      (bob.profile as Profile).bio = 'edited';
      await session.commit();
      expect(await db.column('select bio from profile')).toEqual(['edited']);
      const replacement = make(Profile, { bio: 'new' });
      bob.profile = replacement;
      await session.commit();
      expect(await db.rows('select * from profile')).toEqual([{ person_id: 2, bio: 'new' }]);
      expect(bob.profile).toBe(replacement);
      expect(await session.get(Profile, 2)).toBe(replacement);
      bob.profile = null;
      await session.commit();
      expect(await db.rows('select * from profile')).toEqual([]);
      session.remove(bob);
      await session.commit();
      expect(await db.rows('select * from badge')).toEqual([]);
    });
  },
);
