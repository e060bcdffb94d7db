import type { Engine, Storage } from '../support/engines.js';

/** A schema as sorted lines, read through the bare driver. It leaves out the names of constraints and the order of columns. */
export async function snapshot(engine: Engine, storage: Storage): Promise<string[]> {
  const rows = await storage.rows(engine.pick({ sqlite: SQLITE, postgres: POSTGRES }));
  return rows
    .filter(({ owner }) => owner !== 'tenon_migrations')
    .flatMap(({ owner, kind, fact }) =>
      (kind === 'source' ? expressionsIn(String(fact)) : [`${kind} ${fact}`]).map((line) => `${owner}: ${line}`),
    )
    .sort();
}

/** What no pragma tells. */
function expressionsIn(source: string): string[] {
  return [...source.matchAll(/\b(?:check|as) \(|\bautoincrement|initially deferred|collate \w+|on conflict \w+/gi)].map(
    ({ 0: head, index }) => {
      let end = index + head.length;
      for (let depth = head.endsWith('(') ? 1 : 0; depth > 0; end++)
        depth += source[end] === '(' ? 1 : source[end] === ')' ? -1 : 0;
      return head.toLowerCase() + source.slice(index + head.length, end);
    },
  );
}

const SQLITE = `
  with t as (select name, sql from sqlite_schema where type = 'table' and name not like 'sqlite%')
  select name as owner, 'source' as kind, sql as fact from t
  union all select name, 'options', json_array(type, wr, strict) from pragma_table_list where name in (select name from t)
  union all select t.name, 'column', json_array(c.name, lower(c.type), c."notnull" or c.pk, c.dflt_value, c.pk, c.hidden)
    from t, pragma_table_xinfo(t.name) as c
  union all select t.name, 'reference', json_array(k."from", k."table", k."to", k.on_delete, k.on_update)
    from t, pragma_foreign_key_list(t.name) as k
  union all select t.name, 'index', json_array(i."unique", coalesce(
      (select substr(sql, instr(sql, '(')) from sqlite_schema where name = i.name),
      (select group_concat(name) from pragma_index_info(i.name))))
    from t, pragma_index_list(t.name) as i
  union all select tbl_name, type, substr(sql, instr(lower(sql), ' as ')) from sqlite_schema where type = 'view'
  union all select tbl_name, type, sql from sqlite_schema where type = 'trigger'`;

const POSTGRES = `
  with t as (select oid, relname::text as name, relkind, relpersistence, reloptions from pg_class
    where relnamespace = current_schema()::regnamespace and relkind in ('r', 'p', 'v', 'm'))
  select name as owner, 'column' as kind, json_build_array(attname, format_type(atttypid, atttypmod), attnotnull, attidentity,
      attgenerated, pg_get_expr(adbin, adrelid), attcollation::regcollation)::text as fact
    from t join pg_attribute on attrelid = t.oid and attnum > 0 and not attisdropped
    left join pg_attrdef on adrelid = attrelid and adnum = attnum
  union all select name, 'options', json_build_array(relkind, relpersistence, reloptions, pg_get_partkeydef(oid))::text from t
  union all select name, 'counter', json_build_array(seqtypid::regtype, seqstart, seqincrement, seqcycle)::text
    from t join pg_depend on refobjid = t.oid and classid = 'pg_class'::regclass join pg_sequence on seqrelid = objid
  union all select name, 'constraint', pg_get_constraintdef(k.oid) from t join pg_constraint k on conrelid = t.oid and contype <> 'n'
  union all select name, 'index', indisunique || substring(pg_get_indexdef(indexrelid) from ' USING .*') from t join pg_index on indrelid = t.oid
  union all select name, 'view', pg_get_viewdef(oid) from t where relkind in ('v', 'm')
  union all select name, 'trigger', tgname from t join pg_trigger on tgrelid = t.oid and not tgisinternal
  union all select typname, 'type', json_build_array(format_type(typbasetype, typtypmod), typnotnull, typdefault,
      array(select enumlabel from pg_enum where enumtypid = y.oid order by enumsortorder),
      array(select pg_get_constraintdef(oid) from pg_constraint where contypid = y.oid order by 1))::text
    from pg_type y where typnamespace = current_schema()::regnamespace and typtype in ('e', 'd')`;
