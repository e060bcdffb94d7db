import { randomUUID } from 'node:crypto';
import {
  arrayOf,
  Check,
  Column,
  DatabaseError,
  Entity,
  Index,
  ManyToOne,
  OneToOne,
  PrimaryKey,
  type Relation,
} from 'tenon-orm';
import { createSchema } from 'tenon-orm/schema';
import { expect, onTestFinished, test } from 'vitest';
import { make, open } from '../support/database.js';
import { onEachEngine, postgresEngine } from '../support/engines.js';
import { Author, author, Book, book, library, Tag } from '../support/library.js';
import { indexesOf, namesIn } from './catalogue.js';

onEachEngine('createSchema', (engine) => {
  test('declares each type as documented', async () => {
    @Entity('typed')
    class Typed {
      @PrimaryKey('uuid') id!: string;
      @Column('text') a!: string;
      @Column('text', { length: 5 }) b!: string;
      @Column('integer') c!: number;
      @Column('integer', { bits: 16 }) d!: number;
      @Column('integer', { bits: 64 }) e!: number;
      @Column('bigint') f!: bigint;
      @Column('double') g!: number;
      @Column('decimal', { precision: 9, scale: 2 }) h!: string;
      @Column('boolean') i!: boolean;
      @Column('timestamp') j!: Date;
      @Column('date') k!: string;
      @Column('time') l!: string;
      @Column('json') m!: unknown;
      @Column('bytes') n!: Uint8Array;
      @Column(arrayOf('integer')) o!: number[];
    }
    const db = await open(engine, [Typed]);
    const types = await db.column(
      engine.pick({
        sqlite: `select lower(type) from pragma_table_info('typed') where "notnull"`,
        postgres: `select format_type(atttypid, atttypmod) from pg_attribute where attrelid = 'typed'::regclass and attnum > 0 and attnotnull order by attnum`,
      }),
    );
    expect(types.join('|')).toBe(
      engine.pick({
        sqlite:
          'text|text|varchar(5)|integer|integer|integer|bigint|real|decimal(9, 2)|boolean|datetime|date|time|text|blob|text',
        postgres:
          'uuid|text|character varying(5)|integer|smallint|bigint|bigint|double precision|numeric(9,2)|boolean|timestamp with time zone|date|time without time zone|jsonb|bytea|integer[]',
      }),
    );
  });

  test('gives each foreign key an index, unless another one starts with its columns', async () => {
    const db = await open(engine, library);
    expect((await indexesOf(engine, db, 'book')).filter((columns) => columns !== 'id')).toEqual([
      'author_id,title',
      'editor_id',
    ]);
    expect(await indexesOf(engine, db, 'book_tags')).toEqual(['book_id,tag_id', 'tag_id']);
  });

  test('makes declared indexes once, and indexes composite and scalar foreign keys', async () => {
    @Entity('seat')
    @Index<Seat>((s) => [s.price, s.label])
    @Index<Seat>((s) => s.label)
    class Seat {
      @PrimaryKey() hall!: string;
      @PrimaryKey('integer') place!: number;
      @Column('text', { index: true }) label!: string;
      @Column('integer') price!: number;
      @Column('integer', { references: () => Tag }) tagId!: number;
      @ManyToOne(() => Seat, { nullable: true }) next?: Relation<Seat> | null;
      @OneToOne(() => Author) holder!: Author;
    }
    const db = await open(engine, [...library, Seat]);
    expect(await indexesOf(engine, db, 'seat')).toEqual([
      'hall,place',
      'holder_id',
      'label',
      'next_hall,next_place',
      'price,label',
      'tag_id',
    ]);
  });

  test('names constraints after their table and columns', async () => {
    const db = await open(engine, library);
    expect((await namesIn(engine, db)).filter((name) => !name.endsWith('_pkey'))).toEqual([
      'author_email_key',
      'book_author_id_fkey',
      'book_author_id_title_key',
      'book_editor_id_fkey',
      'book_editor_id_idx',
      'book_tags_book_id_fkey',
      'book_tags_tag_id_fkey',
      'book_tags_tag_id_idx',
      'tag_name_key',
    ]);
  });

  test('gives distinct and stable names where they are alike for 63 bytes, or in full', async () => {
    @Entity('é'.repeat(25))
    class Long {
      @PrimaryKey('text') id!: string;
      @Column('text', { name: `${'c'.repeat(20)}_one`, unique: true }) one!: string;
      @Column('text', { name: `${'c'.repeat(20)}_two`, unique: true }) two!: string;
    }
    @Entity('a_b')
    class First {
      @PrimaryKey('text') id!: string;
      @Column('text', { index: true }) c!: string;
    }
    @Entity('a')
    class Second {
      @PrimaryKey('text') id!: string;
      @Column('text', { index: true }) bC!: string;
    }
    for (const entities of [
      [Long, First, Second],
      [Second, First, Long],
    ]) {
      const names = await namesIn(engine, await open(engine, entities));
      expect(names.map((name) => name.replace('é'.repeat(25), 'LONG'))).toEqual([
        'a_b_c_idx_46dc45df',
        'a_b_c_idx_48a21953',
        'a_b_pkey',
        'a_pkey',
        'LONG_ccc_15c35ba3',
        'LONG_ccc_5459c1cd',
        'LONG_pkey',
      ]);
    }
  });

  test('makes tables that refer to each other', async () => {
    @Entity('team')
    class Team {
      @PrimaryKey('text') id!: string;
      @ManyToOne(() => Player, { deferrable: true }) captain!: Relation<Player>;
    }
    @Entity('player')
    class Player {
      @PrimaryKey('text') id!: string;
      @ManyToOne(() => Team, { deferrable: true, onDelete: 'cascade' }) team!: Relation<Team>;
    }
    const db = await open(engine, [Team, Player]);
    await db.run("begin; insert into team values ('t', 'p'); insert into player values ('p', 't'); commit");
    await expect(db.run("insert into player values ('q', 'none')")).rejects.toThrow(/foreign key/i);
    await db.run('delete from team');
    expect(await db.rows('select * from player')).toEqual([]);
  });

  test('leaves existing tables and their rows alone, and adds the missing ones', async () => {
    const db = await open(engine, library);
    await db.seed(author('Ursula', [book('Lathe')]));
    await db.run('drop table book_tags');
    await createSchema(db.orm);
    await createSchema(db.orm);
    expect(await db.orm.session().query(Book).include({ tags: true }).all()).toMatchObject([
      { title: 'Lathe', tags: [] },
    ]);
  });

  test('makes nothing where one statement fails', async () => {
    @Entity('zone')
    @Check('missing_column > 0')
    class Zone {
      @PrimaryKey() id!: number;
    }
    const db = await open(engine, [...library, Zone], { ddl: 'select 1' });
    await expect(createSchema(db.orm)).rejects.toThrow(DatabaseError);
    await expect(db.rows('select * from author')).rejects.toThrow(/author/);
  });
});

test('createSchema puts a table into its own PostgreSQL schema, beside one of the same name', async () => {
  const schema = `Other ${randomUUID()}`;
  @Entity({ table: 'tag', schema })
  class Label {
    @PrimaryKey() id!: number;
    @Column('text', { unique: true }) name!: string;
  }
  const db = await open(postgresEngine, [...library, Label]);
  onTestFinished(() => db.run(`drop schema "${schema}" cascade`));
  await db.seed(make(Label, { name: 'a' }), make(Label, { name: 'b' }));
  expect(await db.column(`select name from "${schema}".tag order by id`)).toEqual(['a', 'b']);
  expect(await db.rows('select * from tag')).toEqual([]);
  await expect(db.seed(make(Label, { name: 'a' }))).rejects.toMatchObject({ entity: 'Label', properties: ['name'] });
});
