import {
  BeforeInsert,
  BeforeRemove,
  BeforeUpdate,
  Column,
  DeletedAt,
  Embedded,
  Entity,
  type HookEvent,
  ManyToMany,
  ManyToOne,
  OneToMany,
  PrimaryKey,
  type Relation,
  Version,
} from 'tenon-orm';
import type { TestDatabase } from '../support/database.js';
import type { Engine } from '../support/engines.js';
import { serialKey } from '../support/schemas.js';

// Tenants, soft delete, joined inheritance, derived keys, hooks, value objects and lazy columns in one model.

export class Shelf {
  @Column('text') room!: string;
  @Column('integer', { default: 1 }) level!: number;
  @Column('text', { nullable: true }) side: string | null = 'left';
}

abstract class Owned {
  @PrimaryKey() id!: number;
  @Column('text') tenant!: string;
  @DeletedAt() deletedAt!: Date | null;

  @BeforeInsert() stamp({ context }: HookEvent): void {
    this.tenant ??= context.tenant as string;
  }
}

@Entity<Tag>({ table: 'tag', filters: { tenant: (t, context) => t.tenant.eq(context.tenant) } })
export class Tag extends Owned {}

@Entity<Folder>({ table: 'folder', filters: { tenant: (f, context) => f.tenant.eq(context.tenant) } })
export class Folder extends Owned {
  @Column('text') name!: string;
  @Version() version!: number;
  @OneToMany(
    () => Paper,
    (p) => p.folder,
    { orphanRemoval: true },
  )
  papers: Paper[] = [];
  @ManyToMany(() => Tag, { table: 'folder_tag' }) tags: Tag[] = [];
}

@Entity<Paper>({
  table: 'paper',
  inheritance: 'joined',
  abstract: true,
  filters: { tenant: (p, context) => p.tenant.eq(context.tenant) },
})
export class Paper extends Owned {
  /** A letter for each hook that has run. */
  @Column('text') trail = '';
  @Embedded(() => Shelf, { nullable: true }) shelf: Shelf | null = null;
  @ManyToOne(() => Folder) folder!: Relation<Folder>;
  @OneToMany(
    () => Page,
    (p) => p.paper,
    { orphanRemoval: true },
  )
  pages: Page[] = [];

  @BeforeInsert() inserting(): void {
    this.trail += 'i';
  }
  @BeforeUpdate() updating(): void {
    this.trail += 'u';
  }
  @BeforeRemove() removing(): void {
    this.trail += 'r';
  }
}

@Entity('memo')
export class Memo extends Paper {
  @Column('text', { lazy: true, nullable: true }) body?: string | null;
}

@Entity('bill')
export class Bill extends Paper {
  @Column('integer') total!: number;
}

@Entity<Page>({ table: 'page', filters: { tenant: (p, context) => p.paper.tenant.eq(context.tenant) } })
export class Page {
  @ManyToOne(() => Paper, { primary: true }) paper!: Relation<Paper>;
  @PrimaryKey('integer') no!: number;
  @Column('text') words!: string;
  @DeletedAt() deletedAt!: Date | null;
}

export const ARCHIVE = [Tag, Folder, Paper, Memo, Bill, Page];
export const US = { context: { tenant: 'us' } };
export const WHOLE = { include: { papers: { pages: true }, tags: true } } as const;

export function archiveDdl(engine: Engine): string {
  const deleted = `deleted_at ${engine.pick({ sqlite: 'text', postgres: 'timestamptz' })}`;
  const owned = `id ${serialKey(engine)}, tenant varchar(10) not null, ${deleted}`;
  return `
    create table tag (${owned});
    create table folder (${owned}, name text not null, version integer not null);
    create table folder_tag (folder_id integer not null references folder, tag_id integer not null references tag, primary key (folder_id, tag_id));
    create table paper (${owned}, type text not null, trail text not null, shelf_room text, shelf_level integer, shelf_side text,
      folder_id integer not null references folder);
    create table memo (id integer primary key references paper, body text);
    create table bill (id integer primary key references paper, total integer not null);
    create table page (paper_id integer not null references paper, no integer not null, words text not null, ${deleted}, primary key (paper_id, no));`;
}

/** Folder 1 has tag 1, memo 1 with pages 1 and 2, and bill 2 with page 1. Folder 2 and tag 3 are another tenant's. */
export async function filed(opening: Promise<TestDatabase>): Promise<TestDatabase> {
  const db = await opening;
  await db.run(`
    insert into tag (tenant) values ('us'), ('us'), ('them');
    insert into folder (tenant, name, version) values ('us', 'ours', 1), ('them', 'theirs', 1);
    insert into folder_tag (folder_id, tag_id) values (1, 1);
    insert into paper (tenant, type, trail, shelf_level, folder_id) values ('us', 'memo', '', null, 1), ('us', 'bill', '', null, 1);
    insert into memo (id, body) values (1, 'long');
    insert into bill (id, total) values (2, 20);
    insert into page (paper_id, no, words) values (1, 1, 'a'), (1, 2, 'b'), (2, 1, 'c');`);
  return db;
}

/** Folder 1 as it is stored, without the keys that a retry may draw anew. */
export async function stored(db: TestDatabase): Promise<unknown[]> {
  const gone = (table: string) => `case when ${table}.deleted_at is null then '' else ' (deleted)' end`;
  return [
    ...(await db.column(`select name || ' v' || version || ${gone('folder')} from folder where id = 1`)),
    ...(await db.column("select 'tag ' || tag_id from folder_tag order by 1")),
    ...(await db.column(`
      select tenant || ' ' || type || ' ' || coalesce(body, cast(total as text), '-') || ' ' || coalesce(shelf_room, '-')
        || ' [' || trail || ']' || ${gone('paper')}
      from paper left join memo using (id) left join bill using (id) order by id`)),
    ...(await db.column(`select words || ${gone('page')} from page order by words`)),
  ];
}
