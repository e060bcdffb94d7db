// The catalogue queries. Each reads all the objects of its kind at once, in the search path's schemas and those in $1.

const SCHEMAS = 'select oid from pg_namespace where nspname = any(current_schemas(false)::text[] || $1::text[])';
const RELATIONS = `select oid from pg_class where relkind in ('r', 'p', 'v', 'm', 'f') and relnamespace in (${SCHEMAS})`;

const columnNames = (table: string, numbers: string): string =>
  `array(select (select attname::text from pg_attribute where attrelid = ${table} and attnum = part.number) from unnest(${numbers}) with ordinality as part(number, place) order by part.place)`;

export interface PlaceRow {
  readonly current: string | null;
  readonly schemas: string[];
  readonly builtIn: string[];
}

export const PLACE = `
  select current_schema()::text as current,
    array(select nspname::text from pg_namespace where nspname !~ '^pg_' and nspname <> 'information_schema' order by 1) as schemas,
    array(select typname::text from pg_type where typnamespace = 'pg_catalog'::regnamespace) as "builtIn"`;

/** `isVisible`: its name alone finds it. */
export interface NamedRow {
  readonly id: number;
  readonly schema: string;
  readonly name: string;
  readonly isVisible: boolean;
}

export interface RelationRow extends NamedRow {
  readonly kind: 'r' | 'p' | 'v' | 'm' | 'f';
  readonly isPartition: boolean;
  readonly isOfExtension: boolean;
  readonly partitioning: string | null;
  readonly select: string | null;
  readonly options: string[] | null;
  readonly triggers: string[] | null;
}

export const RELATION_LIST = `
  select c.oid as id, n.nspname as schema, c.relname as name,
    pg_table_is_visible(c.oid) as "isVisible", c.relkind as kind, c.relispartition as "isPartition",
    exists(select from pg_depend where classid = 'pg_class'::regclass and objid = c.oid and deptype = 'e') as "isOfExtension",
    case when c.relkind = 'p' then pg_get_partkeydef(c.oid) end as partitioning,
    case when c.relkind = 'v' then pg_get_viewdef(c.oid, true) end as select, c.reloptions as options,
    case when c.relkind = 'v' then array(select pg_get_triggerdef(oid, true) from pg_trigger where tgrelid = c.oid order by tgname) end as triggers
  from pg_class c join pg_namespace n on n.oid = c.relnamespace
  where c.oid in (${RELATIONS}) order by n.nspname, c.relname`;

export interface ColumnRow {
  readonly table: number;
  readonly name: string;
  readonly type: string;
  /** That of the members, for an array. */
  readonly typeId: number;
  readonly isRequired: boolean;
  readonly expression: string | null;
  readonly generated: '' | 's' | 'v';
  readonly identity: '' | 'a' | 'd';
  readonly sequence: string | null;
  readonly collation: string | null;
}

const MEMBER_TYPE = `case when t.typcategory = 'A' and t.typtype = 'b' then t.typelem else t.oid end`;

export const COLUMNS = `
  select a.attrelid as table, a.attname as name, format_type(a.atttypid, a.atttypmod) as type, ${MEMBER_TYPE} as "typeId",
    a.attnotnull as "isRequired", a.attgenerated as generated, a.attidentity as identity,
    case when a.atthasdef then (select pg_get_expr(adbin, adrelid) from pg_attrdef where adrelid = a.attrelid and adnum = a.attnum) end as expression,
    case when a.atthasdef then (
      select objid::regclass::text from pg_depend
      where refclassid = 'pg_class'::regclass and refobjid = a.attrelid and refobjsubid = a.attnum and deptype = 'a'
        and classid = 'pg_class'::regclass and (select relkind from pg_class where oid = objid) = 'S' limit 1
    ) end as sequence,
    case when a.attcollation <> t.typcollation then a.attcollation::regcollation::text end as collation
  from pg_attribute a join pg_type t on t.oid = a.atttypid
  where a.attrelid in (${RELATIONS}) and a.attnum > 0 and not a.attisdropped order by a.attrelid, a.attnum`;

export interface ConstraintRow {
  readonly table: number;
  readonly name: string;
  readonly kind: 'p' | 'u' | 'x' | 'c' | 'f';
  readonly clause: string;
  readonly condition: string | null;
  readonly isInherited: boolean;
  readonly isDeferred: boolean;
  readonly columns: string[];
  readonly target: string;
  /** Null where its name alone finds it. */
  readonly targetSchema: string | null;
  readonly targetColumns: string[];
  readonly onDelete: string;
  readonly onUpdate: string;
}

// A constraint that has a parent is the copy that PostgreSQL keeps for a partition.
export const CONSTRAINTS = `
  select k.conrelid as table, k.conname as name, k.contype as kind, pg_get_constraintdef(k.oid) as clause,
    pg_get_expr(k.conbin, k.conrelid) as condition, k.coninhcount > 0 as "isInherited", k.condeferred as "isDeferred",
    ${columnNames('k.conrelid', 'k.conkey')} as columns, ${columnNames('k.confrelid', 'k.confkey')} as "targetColumns",
    (select relname from pg_class where oid = k.confrelid) as target,
    (select nspname from pg_class c join pg_namespace n on n.oid = c.relnamespace where c.oid = k.confrelid and not pg_table_is_visible(c.oid)) as "targetSchema",
    k.confdeltype as "onDelete", k.confupdtype as "onUpdate"
  from pg_constraint k
  where k.conrelid in (${RELATIONS}) and k.contype in ('p', 'u', 'x', 'c', 'f') and k.conparentid = 0 order by k.conname`;

export interface IndexRow {
  readonly table: number;
  readonly name: string;
  readonly definition: string;
  readonly isUnique: boolean;
  readonly isValid: boolean;
}

export const INDEXES = `
  select indrelid as table, (select relname from pg_class where oid = indexrelid) as name,
    pg_get_indexdef(indexrelid) as definition, indisunique as "isUnique", indisvalid as "isValid"
  from pg_index
  where indrelid in (${RELATIONS}) and indexrelid not in (select conindid from pg_constraint where contype in ('p', 'u', 'x'))
  order by 2`;

export interface TypeRow extends NamedRow {
  readonly kind: string;
  readonly members: string[];
  readonly base: string | null;
  readonly baseId: number | null;
  readonly isRequired: boolean;
  readonly default: string | null;
  readonly checks: [name: string, condition: string][] | null;
}

// A column may have a type of any schema. Of the other types, only those that take up a name are of interest.
export const TYPES = `
  select y.oid as id, n.nspname as schema, y.typname as name, pg_type_is_visible(y.oid) as "isVisible", y.typtype as kind,
    array(select enumlabel::text from pg_enum where enumtypid = y.oid and y.typtype = 'e' order by enumsortorder) as members,
    case when y.typtype = 'd' then format_type(y.typbasetype, y.typtypmod) end as base,
    (select ${MEMBER_TYPE} from pg_type t where t.oid = y.typbasetype) as "baseId",
    y.typnotnull as "isRequired", y.typdefault as default,
    (select json_agg(json_build_array(conname, pg_get_expr(conbin, 0)) order by conname) from pg_constraint where contypid = y.oid and contype = 'c') as checks
  from pg_type y join pg_namespace n on n.oid = y.typnamespace
  where y.typnamespace in (${SCHEMAS}) and not (y.typcategory = 'A' and y.typtype = 'b')
    or y.oid in (select ${MEMBER_TYPE} from pg_attribute a join pg_type t on t.oid = a.atttypid where a.attrelid in (${RELATIONS})) and y.typtype in ('e', 'd')
  order by n.nspname, y.typname`;
