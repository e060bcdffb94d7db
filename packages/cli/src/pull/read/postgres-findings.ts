import { type Session, sql } from 'tenon-orm';
import type { DatabaseColumn, DatabaseType } from 'tenon-orm/schema';
import { idOf, labelOf, type Source, type Warn } from './sources.js';
import { checkedEnum, type Findings, TEXT, type Typing } from './typing.js';

interface NameRow {
  readonly name: string;
  readonly home: string;
  readonly isVisible: boolean;
}

interface TypeRow extends NameRow {
  /** With quotes only where it needs them. */
  readonly written: string;
}

interface CommentRow extends NameRow {
  /** Null for the table's own comment. */
  readonly column: string | null;
  readonly text: string;
}

export async function postgresFindings(
  session: Session,
  sources: readonly Source[],
  types: readonly DatabaseType[],
  warn: Warn,
): Promise<Findings> {
  const typeRows = byId(
    await session.execute<TypeRow>(sql`
      select typname as name, nspname as home, pg_type_is_visible(y.oid) as "isVisible", format_type(y.oid, null) as written
      from pg_type y join pg_namespace n on n.oid = typnamespace where typtype in ('e', 'd')`),
  );
  // 4 stands for INSERT, and 16 for UPDATE.
  const triggered = byId(
    await session.execute<NameRow>(sql`
      select relname as name, nspname as home, pg_table_is_visible(c.oid) as "isVisible"
      from pg_class c join pg_namespace n on n.oid = relnamespace
      where c.oid in (select tgrelid from pg_trigger where not tgisinternal and tgtype & 20 <> 0)`),
  );
  const named = new Map(types.map((type) => [idOf(type), type]));

  const typingOf = (source: Source, column: DatabaseColumn): Typing => {
    const { kind, options, isArray, isKnown } = column.reading;
    const id = column.namedType ? idOf(column.namedType) : '';
    const [type, row] = [named.get(id), typeRows.get(id)];
    const declared = row ? row.written + (column.type.endsWith('[]') ? '[]' : '') : column.type;
    const hasOwnDefault = type?.kind === 'domain' && type.base.default !== undefined && !column.type.endsWith('[]');
    if (!isKnown) {
      warn(`${labelOf(source, column)}: Tenon does not know the type ${declared}, so the property holds its text.`);
      return { ...TEXT, sqlType: declared, hasOwnDefault };
    }
    if (row && type?.kind === 'enum' && type.members.length > 0)
      return { ...TEXT, isArray, members: type.members, nativeEnum: { ...type, home: row.home } };
    if (row) return { kind, options, isArray, sqlType: declared, hasOwnDefault };
    return checkedEnum(source, column) ?? { kind, options, isArray };
  };
  return {
    typings: new Map(sources.flatMap((source) => source.columns.map((one) => [one, typingOf(source, one)] as const))),
    triggered: new Set(sources.filter((source) => triggered.has(idOf(source)))),
    comments: await commentsOn(session, sources),
  };
}

async function commentsOn(session: Session, sources: readonly Source[]): Promise<Findings['comments']> {
  const rows = await session.execute<CommentRow>(sql`
    select relname as name, nspname as home, pg_table_is_visible(c.oid) as "isVisible", attname as column, description as text
    from pg_description join pg_class c on c.oid = objoid join pg_namespace n on n.oid = relnamespace
      left join pg_attribute on attrelid = objoid and attnum = objsubid
    where classoid = 'pg_class'::regclass`);
  const named = new Map(sources.map((source) => [idOf(source), source]));
  const comments = new Map<Source | DatabaseColumn, string>();
  for (const row of rows) {
    const source = named.get(idOfRow(row));
    const subject = row.column === null ? source : source?.columns.find(({ name }) => name === row.column);
    if (subject) comments.set(subject, row.text);
  }
  return comments;
}

function byId<Row extends NameRow>(rows: readonly Row[]): Map<string, Row> {
  return new Map(rows.map((row) => [idOfRow(row), row]));
}

function idOfRow({ name, home, isVisible }: NameRow): string {
  return idOf({ name, schema: isVisible ? undefined : home });
}
