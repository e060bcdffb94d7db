import { type Session, type Sql, sql } from 'tenon-orm';
import type { Source } from './sources.js';

/** The sorts of value that SQLite may hold. Each value has the first that fits it. */
export type Shape =
  | 'blob'
  | 'real'
  | 'bit'
  /** Within 32 bits, and too small for a time after 1973. */
  | 'small'
  /** The rest of 32 bits. */
  | 'large'
  /** Beyond 32 bits, and as seconds before the year 5138. */
  | 'wide'
  | 'millis'
  /** Too large for a time, and still a safe integer. */
  | 'vast'
  | 'huge'
  | 'date'
  | 'sql midnight'
  | 'iso midnight'
  | 'other midnight'
  | 'sql instant'
  | 'iso instant'
  | 'other instant'
  | 'time'
  | 'other time'
  | 'true or false'
  | 'yes or no'
  | 'uuid'
  | 'upper uuid'
  | 'json'
  | 'text';

/** A view may compute for long, or never end. */
const VIEW_ROWS = 1000;

const DATE = '[0-9][0-9][0-9][0-9]-[0-9][0-9]-[0-9][0-9]';
const UUID = [8, 4, 4, 4, 12].map((count) => '[0-9a-f]'.repeat(count)).join('-');

/** The shapes of the values in each column, from one scan. Nulls have none. */
export async function shapesIn(session: Session, source: Source): Promise<ReadonlySet<Shape>[]> {
  const lists = source.columns.map(
    ({ name }, i) => sql`group_concat(distinct ${shapeOf(name)}) as ${sql.identifier(`c${i}`)}`,
  );
  const limit = source.kind === 'table' ? -1 : VIEW_ROWS;
  const names = sql.join(source.columns.map(({ name }) => sql.identifier(name)));
  const [row] = await session.execute<Record<string, string | null>>(
    sql`select ${sql.join(lists)} from (select ${names} from ${sql.identifier(source.name)} limit ${limit})`,
  );
  return source.columns.map((_, i) => new Set(row[`c${i}`]?.split(',') as Shape[] | undefined));
}

function shapeOf(column: string): Sql {
  const v = (): Sql => sql`${sql.identifier(column)} collate binary`;
  return sql`case typeof(${v()})
    when 'null' then null
    when 'integer' then case
      when ${v()} in (0, 1) then 'bit'
      when ${v()} between -2147483648 and 99999999 then 'small'
      when ${v()} between 0 and 2147483647 then 'large'
      when ${v()} between -1e11 and 1e11 then 'wide'
      when ${v()} between -6e13 and 2.5e14 then 'millis'
      when ${v()} between -9007199254740991 and 9007199254740991 then 'vast'
      else 'huge' end
    when 'text' then case
      when ${v()} glob ${`${DATE}*`} then case
        when julianday(${v()}) is null or ${v()} glob '0000*' or ${v()} glob '??????????[ T]24*' then 'text'
        when date(substr(${v()}, 1, 10), '+0 days') <> substr(${v()}, 1, 10) then 'text'
        when length(${v()}) = 10 then 'date'
        when ${v()} not glob '??????????[ T]??:??*' then 'text'
        when ${v()} glob '?????????? 00:00:00' then 'sql midnight'
        when ${v()} glob '??????????T00:00:00.000Z' then 'iso midnight'
        when rtrim(substr(${v()}, 12), '0:.Z') = '' then 'other midnight'
        when ${v()} glob '??????????T??:??:??.???Z' then 'iso instant'
        when ${v()} glob '?????????? ??:??:??' then 'sql instant'
        when ${v()} glob '?????????? ??:??:??.[0-9][0-9][0-9]' and ${v()} not glob '*000' then 'sql instant'
        else 'other instant' end
      when ${v()} glob '[0-2][0-9]:[0-5][0-9]*' and ${v()} not glob '*[^0-9:.]*' and time(${v()}) < '24' then
        case when length(${v()}) = 8 then 'time' else 'other time' end
      when ${v()} in ('true', 'false') then 'true or false'
      when lower(${v()}) in ('true', 'false', 't', 'f', 'yes', 'no', 'y', 'n', '0', '1') then 'yes or no'
      when length(${v()}) = 36 and lower(${v()}) glob ${UUID} then
        case when ${v()} = lower(${v()}) then 'uuid' else 'upper uuid' end
      when json_valid(${v()}) then 'json'
      else 'text' end
    else typeof(${v()}) end`;
}
