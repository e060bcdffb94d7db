import {
  Column,
  Entity,
  ManyToOne,
  type ManyToOneOptions,
  OneToMany,
  type OneToManyOptions,
  PrimaryKey,
  type Relation,
} from 'tenon-orm';
import { make, open, type TestDatabase } from '../support/database.js';
import type { Engine } from '../support/engines.js';
import { author, book, library, tag } from '../support/library.js';

/** Ann (1) wrote A1 (1, tagged sf) and A2 (2). Bob (2) wrote B1 (3). The tags are sf (1) and old (2). */
export async function openLibrary(engine: Engine) {
  const db = await open(engine, library);
  const sf = tag('sf');
  await db.seed(sf, tag('old'), author('Ann', [book('A1', { tags: [sf] }), book('A2')]), author('Bob', [book('B1')]));
  return { db, session: db.orm.session() };
}

/** Folders 1, 2, 3 and 4, each inside the one before it. */
export async function openFolders(
  engine: Engine,
  key: ManyToOneOptions = {},
  children: Omit<OneToManyOptions, 'container'> = {},
) {
  @Entity('folder')
  class Folder {
    @PrimaryKey('integer', { generated: false }) id!: number;
    @Column('integer', { nullable: true }) parentId?: number | null;
    @ManyToOne(() => Folder, { nullable: true, ...key }) parent?: Relation<Folder> | null;
    @OneToMany(
      () => Folder,
      (f) => f.parent,
      children,
    )
    children: Folder[] = [];
  }
  const db = await open(engine, [Folder]);
  await db.seed(...[4, 3, 2, 1].map((id) => make(Folder, { id, parentId: id - 1 || null })));
  const pairs = () => db.column(`select id || '<' || coalesce(parent_id, 0) from folder order by id`);
  return { db, session: db.orm.session(), Folder, pairs };
}

/** The writes that `work` sends, each as its verb and its table. */
export async function writesOf(db: TestDatabase, work: () => unknown): Promise<string[]> {
  return (await db.sent(work)).flatMap(
    (sql) => /^(insert|update|delete)[^"]*"(\w+)"/.exec(sql)?.slice(1).join(' ') ?? [],
  );
}
