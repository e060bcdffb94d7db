// With declaration: true, the compiler has to name the type of each export here through 'tenon-orm' alone.
import {
  all,
  and,
  arrayOf,
  Column,
  caseOf,
  caseWhen,
  coalesce,
  count,
  cte,
  defineType,
  Entity,
  enumOf,
  field,
  from,
  ManyToOne,
  OneToMany,
  type Orm,
  omit,
  PrimaryKey,
  type Relation,
  type Row,
  recursive,
  repositoryFor,
  type Session,
  type SessionSource,
  serialize,
  sql,
  walk,
} from 'tenon-orm';

export const state = enumOf('draft', 'sent');
export const labels = arrayOf('text');
export const url = defineType({ base: 'text', toDatabase: (u: URL) => u.href, fromDatabase: (s) => new URL(s) });
export const Money = () => Column('decimal', { precision: 10, scale: 2 });
export const Named = (table: string) => Entity(table);

@Entity()
export class Note {
  @PrimaryKey() id!: number;
  @Column(state) state!: 'draft' | 'sent';
  @Column('json') extra!: { pages: number };
  @Column('timestamp') at!: Date;
  @Money() price!: string;
  @ManyToOne(() => Note, { nullable: true }) parent?: Relation<Note> | null;
  @OneToMany(
    () => Note,
    (n) => n.parent,
  )
  replies?: Note[];
}

export const Base = repositoryFor(Note);

export class Notes extends repositoryFor(Note) {
  readonly hasSource: boolean;

  constructor(session: SessionSource) {
    super(session);
    this.hasSource = typeof session === 'function';
  }

  withReplies(id: number) {
    return this.get(id, { include: { replies: { parent: true } } });
  }

  drafts() {
    return this.query().where({ state: 'draft' }).include({ parent: true });
  }
}

export const filter = (n: Row<Note>) => and(n.id.gt(1), n.replies.some());
export const parts = (n: Row<Note>) => ({ parent: n.parent, replies: n.replies, extra: n.extra });
export const values = (n: Row<Note>) => [n.price.plus(1), n.price.avg(), n.extra.path('pages'), n.id.cast('text')];
export const computed = (n: Row<Note>) => ({ first: coalesce(n.parent.id, 0), chosen: field(n, 'id') });
export const cases = (n: Row<Note>) => [caseOf(n.state).when('draft', 0), caseWhen(filter(n), 'yes')];
export const order = (n: Row<Note>) => [n.at.desc(), n.id];
export const columns = (n: Row<Note>) => omit(n, 'price');
export const fragment = sql`select 1`;
export const { join } = sql;
export const raw = from(fragment, { n: 'integer' });
export const ids = from(Note).select((n) => n.id);
export const everyId = all(ids);
export const joined = from(Note)
  .leftJoin((n) => n.parent)
  .fullJoin(ids, (n, _, id) => n.id.eq(id));
export const grouped = from(Note)
  .groupBy((n) => n.state)
  .select((n) => ({ state: n.state, total: count() }));
export const derived = [from(grouped), cte(grouped), ids.union(ids), recursive(ids, (found) => found)] as const;
export const walked = walk(from(Note), (n) => n.parent);
export const repositories = (orm: Orm) => [orm.repository(Note), orm.repository(Notes), orm.metadata(Note)] as const;
export const results = (session: Session, note: Note) => ({
  page: session.query(grouped).page({ page: 1, pageSize: 1 }),
  cursor: session.query(Note).untracked().cursorPage({ pageSize: 1 }),
  map: session.query(Note).toMap(),
  stream: session.query(Note).stream(),
  rows: session.execute(fragment, { n: 'integer' }),
  loaded: session.load(note, { replies: true }),
  data: serialize(note, { replies: true }),
  pending: session.changes(),
  referrers: session.referrers(note),
});
