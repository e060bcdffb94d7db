import {
  Column,
  type ConditionLike,
  DeletedAt,
  Entity,
  ManyToOne,
  OneToMany,
  or,
  PrimaryKey,
  type Relation,
  type Row,
  sql,
} from 'tenon-orm';
import { describe, expect, test } from 'vitest';
import { open } from '../support/database.js';
import { onEachEngine } from '../support/engines.js';

const CONDITIONS: [string, (card: Row<Card>) => ConditionLike][] = [
  ['an or', (c) => or(c.id.eq(2), c.id.gt(0), c.id.eq(3))],
  ['a raw fragment', (c) => sql`${c.id} = 2 or 1 = 1 or ${c.id} = 3`],
];

@Entity('deck')
class Deck {
  @PrimaryKey() id!: number;
  @OneToMany(
    () => Card,
    (c) => c.deck,
    { where: CONDITIONS[0][1] },
  )
  byOr?: Card[];
  @OneToMany(
    () => Card,
    (c) => c.deck,
    { where: CONDITIONS[1][1] },
  )
  byFragment?: Card[];
}

@Entity<Card>({ table: 'card', filters: { tenant: (c, context) => c.tenant.eq(context.tenantId) } })
class Card {
  @PrimaryKey() id!: number;
  @Column('integer') tenant!: number;
  @Column('text') face!: string;
  @DeletedAt() deletedAt!: Date | null;
  @ManyToOne(() => Deck) deck!: Relation<Deck>;
}

onEachEngine('tenant and soft-delete filters', (engine) => {
  /** Card 1 is in sight, card 2 is another tenant's, and card 3 is deleted. */
  async function start() {
    const db = await open(engine, [Deck, Card]);
    await db.run(`insert into deck (id) values (1);
      insert into card (id, tenant, face, deleted_at, deck_id)
      values (1, 1, 'a', null, 1), (2, 2, 'a', null, 1), (3, 1, 'a', '2020-01-01 00:00:00', 1)`);
    return { db, session: db.orm.session({ context: { tenantId: 1 } }) };
  }

  test('hold in an include beside the or, or the raw fragment, of its collection', async () => {
    const { session } = await start();
    const deck = await session.getOrThrow(Deck, 1, { include: { byOr: true, byFragment: true } });
    expect([deck.byOr, deck.byFragment]).toMatchObject([[{ id: 1 }], [{ id: 1 }]]);
  });

  describe.each(CONDITIONS)('beside %s', (_, condition) => {
    test.each(['join', 'leftJoin'] as const)('hold in a %s', async (kind) => {
      const { session } = await start();
      const joined = session.query(Deck)[kind as 'join'](Card, (_, card) => condition(card));
      expect(await joined.select((_, card) => card.id).all()).toEqual([1]);
    });

    test('hold in an update and a delete', async () => {
      const { db, session } = await start();
      const cards = session.query(Card).where(condition);
      expect(await cards.update({ face: 'b' })).toBe(1);
      expect(await db.column('select face from card order by id')).toEqual(['b', 'a', 'a']);
      expect(await cards.delete()).toBe(1);
      expect(await db.column("select id from card where deleted_at > '2021-01-01'")).toEqual([1]);
    });
  });
});
