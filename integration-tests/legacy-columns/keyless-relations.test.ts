import { Column, coalesce, Entity, Formula, OneToOne, PrimaryKey, type Relation, type Row } from 'tenon-orm';
import { expect, test } from 'vitest';
import { onEachSchema, serialKey } from '../support/schemas.js';

@Entity()
class Player {
  @PrimaryKey() id!: number;
  @Column('integer', { nullable: true }) goals!: number | null;
  @OneToOne(
    () => Score,
    (s) => s.player,
  )
  score?: Relation<Score> | null;
}

const SCORES = 'select id as player_id, goals from player where goals > 0';

@Entity({ view: SCORES })
class Score {
  @Column('integer', { nullable: true }) goals!: number | null;
  @Formula('integer', (s: Row<Score>) => coalesce(s.goals, 0).times(3)) points!: number;
  @OneToOne(() => Player) player!: Relation<Player>;
}

onEachSchema(
  'a one-to-one to a view with no key',
  [Player, Score],
  (engine) => `create table player (id ${serialKey(engine)}, goals integer); create view score as ${SCORES}`,
  (open) => {
    async function players() {
      const db = await open();
      await db.run('insert into player (id, goals) values (1, 2), (2, 0)');
      return db.orm
        .session()
        .query(Player)
        .orderBy((p) => p.id);
    }

    test('has its formulas, which are null where it is missing', async () => {
      const query = await players();

      expect(await query.select((p) => p.score.points).all()).toEqual([6, null]);
      expect(await query.select((p) => p.score).all()).toEqual([{ goals: 2, points: 6 }, null]);
      expect((await query.include({ score: true }).all()).map(({ score }) => score?.points)).toEqual([6, undefined]);
    });

    test('is tested for null', async () => {
      const query = await players();

      expect(await query.where((p) => p.score.isNull()).all()).toMatchObject([{ id: 2 }]);
    });
  },
);
