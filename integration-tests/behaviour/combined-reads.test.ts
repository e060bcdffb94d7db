import {
  Column,
  cte,
  DeletedAt,
  Entity,
  exists,
  Formula,
  from,
  ManyToMany,
  ManyToOne,
  OneToMany,
  PrimaryKey,
  type Relation,
  type Row,
} from 'tenon-orm';
import { expect, test } from 'vitest';
import { onEachSchema, serialKey } from '../support/schemas.js';

@Entity()
class Board {
  @PrimaryKey() id!: number;
  @Column('integer') tenant!: number;
  @OneToMany(
    () => Card,
    (c) => c.board,
  )
  cards?: Card[];
  @ManyToMany(() => Card) pins?: Card[];
  @Formula('integer', (b: Row<Board>) => b.cards.count()) size!: number;
}

@Entity<Card>({ filters: { tenant: (c, context) => c.board.tenant.eq(context.tenant) } })
class Card {
  @PrimaryKey() id!: number;
  @Column('text') title!: string;
  @ManyToOne(() => Board) board!: Relation<Board>;
  @DeletedAt() deletedAt!: Date | null;
}

const TITLES = 'select board_id, title from card';

@Entity<Title>({ view: TITLES, filters: { tenant: (t, context) => t.board.tenant.eq(context.tenant) } })
class Title {
  @Column('text') title!: string;
  @ManyToOne(() => Board) board!: Relation<Board>;
}

onEachSchema(
  'hidden rows, where features combine',
  [Board, Card, Title],
  (engine) => `create table board (id ${serialKey(engine)}, tenant integer not null);
    create table card (id ${serialKey(engine)}, title text not null, board_id integer not null references board,
      deleted_at ${engine.pick({ sqlite: 'text', postgres: 'timestamptz' })});
    create table board_pins (board_id integer not null references board, card_id integer not null references card,
      primary key (board_id, card_id));
    create view title as ${TITLES};`,
  (open) => {
    async function opened() {
      const db = await open();
      await db.run(`insert into board (id, tenant) values (1, 1), (2, 2);
        insert into card (id, title, board_id, deleted_at)
          values (1, 'pinned', 1, null), (2, 'gone', 1, '2020-01-01T00:00:00.000Z'), (3, 'theirs', 2, null), (4, 'loose', 1, null);
        insert into board_pins (board_id, card_id) values (1, 1), (1, 2), (1, 3), (2, 2);`);
      return { db, session: db.orm.session({ context: { tenant: 1 } }) };
    }

    test('a link to a hidden row adds no row to a full join', async () => {
      const { session } = await opened();
      const pairs = await session
        .query(Board)
        .fullJoin((b) => b.pins)
        .select((b, c) => ({ board: b.id, card: c.title }))
        .all();

      expect(pairs.map(({ board, card }) => `${board} ${card}`).sort()).toEqual(['1 pinned', '2 null', 'null loose']);
    });

    test('each use of a common table expression sees what its own query sees', async () => {
      const { session } = await opened();
      const cards = cte(from(Card).select((c) => c.title));
      const counts = await session
        .query(Board)
        .where({ id: 1 })
        .where(() => exists(from(cards).withoutFilters().withDeleted()))
        .select(() => ({ seen: from(cards).orderBy((title) => title) }))
        .all();

      expect(counts).toEqual([{ seen: ['loose', 'pinned'] }]);
    });

    test('a filter through a relation tests each row of another table, though keys repeat there', async () => {
      const { db, session } = await opened();
      await db.run(`create table card_history as select * from card where id = 1;
        insert into card_history (id, title, board_id) values (1, 'secret', 2);`);
      const history = await session.query(Card, { table: 'card_history' }).all();

      expect(history.map(({ title }) => title)).toEqual(['pinned']);
    });

    test('a filter through a relation holds on a view with no key', async () => {
      const { session } = await opened();
      const titles = await session
        .query(Title)
        .orderBy((t) => t.title)
        .all();

      expect(titles.map(({ title }) => title)).toEqual(['gone', 'loose', 'pinned']);
    });

    test('a formula leaves them out after a write, as it does in a read', async () => {
      const { session } = await opened();
      const board = await session.getOrThrow(Board, 1);
      expect(board.size).toBe(2);
      board.tenant = 3;
      await session.flush();
      board.tenant = 1;
      await session.commit();
      expect(board.size).toBe(2);
      await session.query(Board).where({ id: 1 }).update({ tenant: 1 });
      expect(board.size).toBe(2);
      await session.refresh(board);
      expect(board.size).toBe(2);
    });
  },
);
