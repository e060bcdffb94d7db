import { Column, Embedded, Entity, enumOf, from, PrimaryKey } from 'tenon-orm';
import { expect, test } from 'vitest';
import { failureOf } from '../support/database.js';
import { onEachSchema, serialKey } from '../support/schemas.js';

class Place {
  @Column('text') city!: string;
  @Column(enumOf('uk', 'fr')) country!: 'uk' | 'fr';
}

@Entity()
class Depot {
  @PrimaryKey() id!: number;
  @Embedded(() => Place) site!: Place;
  @Embedded(() => Place, { nullable: true }) post: Place | null = null;
}

onEachSchema(
  'a selected value object',
  [Depot],
  (engine) => `create table depot (id ${serialKey(engine)}, site_city text not null, site_country text not null,
    post_city text, post_country text)`,
  (open) => {
    async function depots(post: string) {
      const db = await open();
      await db.run(
        `insert into depot (site_city, site_country, post_city, post_country) values ('York', 'uk', ${post})`,
      );
      return db.orm.session().query(Depot);
    }

    test('is null where it comes from the nullable side of a set', async () => {
      const query = await depots('null, null');
      const places = await query
        .select((d) => d.site)
        .unionAll(query.select((d) => d.post))
        .all();

      expect(places).toEqual([{ city: 'York', country: 'uk' }, null]);
    });

    test('is an error where a required member is missing', async () => {
      const query = await depots("null, 'fr'");

      expect((await failureOf(() => query.select((d) => d.post).all())).message).toMatch(
        /column "post_city" of table "depot"/,
      );
    });

    test('names the table and column of an unknown code, also through a subquery', async () => {
      const query = await depots("'Rome', 'it'");

      expect((await failureOf(() => from(query.select((d) => d.post)).all())).message).toMatch(
        /column "post_country" of table "depot"/,
      );
    });
  },
);
