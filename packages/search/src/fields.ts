import { literal, MappingError, type Query, QueryError } from 'tenon-orm';
import { inspectQuery, inspectValue, suggest, type ValueInfo } from 'tenon-orm/internal';
import { type DeclaredField, type FieldUse, groupedBy, plainName, USES } from './definition.js';
import { adviceOnParameter } from './request/habits.js';
import { type Problems, quoted } from './request/problems.js';
import { COMPARISONS, type Comparison, type Written } from './request/request.js';

/** A query whose rows only the fields' own callbacks know. */
export type BaseQuery = Query<unknown, unknown, never[]>;

export interface Field extends DeclaredField, ValueInfo {
  readonly uses: readonly FieldUse[];
  readonly comparisons: readonly Comparison[];
  readonly searchable: boolean;
}

export const TEXT_COMPARISONS: readonly Comparison[] = ['like', 'contains', 'startsWith', 'endsWith'];
const EQUALITY: readonly Comparison[] = ['eq', 'ne', 'in', 'notIn', 'isNull', 'isNotNull'];
const PARTICIPLES: Record<FieldUse, string> = { filter: 'used in a condition', sort: 'sorted by', select: 'selected' };

/** The fields of a search, with the types that they have in one base query. */
export class Fields {
  readonly all: readonly Field[];
  readonly #byName: ReadonlyMap<string, Field>;

  /** Runs each field's callback. Nothing is sent. */
  constructor(declared: readonly DeclaredField[], query: BaseQuery) {
    const problems: string[] = [];
    const all: Field[] = [];
    const inspectAll = (...rows: never[]): object => {
      for (const one of declared) {
        try {
          all.push(typed(one, inspectValue(one.value(...rows))));
        } catch (error) {
          if (!(error instanceof QueryError)) throw error;
          problems.push(`The search field "${one.name}": ${error.message}`);
        }
      }
      if (problems.length > 0) throw new MappingError(problems);
      return literal(1);
    };
    // Types do not depend on a filter's context, which may be missing here.
    query
      .withoutFilters()
      .select(inspectAll as () => never)
      .toSql();
    this.all = all;
    this.#byName = namesOf(all, inspectQuery(query).entity);
  }

  for(use: FieldUse): Field[] {
    return this.all.filter(({ uses }) => uses.includes(use));
  }

  find(name: Written<string>, use: FieldUse, problems: Problems): Field | undefined {
    const found = this.#byName.get(plainName(name.given));
    if (found?.uses.includes(use)) return found;
    const allowed = this.for(use).map((one) => one.name);
    const problem = found
      ? `"${found.name}" cannot be ${PARTICIPLES[use]}.`
      : `There is no field ${quoted(name.given)}.`;
    // Only a parameter of a URL has its own name as its path.
    const advice = !found && name.path === name.given ? adviceOnParameter(name.given) : undefined;
    return problems.add(name, `${problem} ${advice ?? suggest(name.given, allowed)}`);
  }
}

function typed(declared: DeclaredField, info: ValueInfo): Field {
  const { kind, members, isCustom } = info.type;
  const isOpaque = kind === 'json' || kind === 'array' || kind === 'bytes';
  const isText = kind === 'text' && !members && !isCustom;
  const comparisons = COMPARISONS.filter((op) => {
    if (isOpaque) return op === 'isNull' || op === 'isNotNull';
    if (members || isCustom || kind === 'boolean' || kind === 'uuid') return EQUALITY.includes(op);
    return isText || !TEXT_COMPARISONS.includes(op);
  });

  const possible = USES.filter((use) => use !== 'sort' || !(isOpaque || info.isList));
  const uses = declared.only ?? possible;
  if (uses.some((use) => !possible.includes(use)))
    throw new QueryError('A list, JSON, an array or bytes cannot be sorted. Take "sort" out of its "only".');
  if (declared.searchable && isOpaque)
    throw new QueryError("JSON, an array or bytes cannot be searchable. Use .cast('text').");
  return {
    ...declared,
    ...info,
    uses,
    comparisons,
    searchable: declared.searchable ?? (isText && uses.includes('filter')),
  };
}

/** A field is also known as `table.column`, which clients written for SQL use, as long as that means one field. */
function namesOf(fields: readonly Field[], entity: string | undefined): Map<string, Field> {
  const aliases = fields.flatMap((field) => {
    const { column, name } = field;
    // A column of the first table under another name may come through a self-reference, and so be another row's.
    const isOwn = column?.property === name;
    if (!column || (column.entity === entity && !isOwn)) return [];
    const spellings = [
      `${column.table}.${column.name}`,
      `${column.entity}.${column.property}`,
      ...(isOwn ? [column.name] : []),
    ];
    return [...new Set(spellings.map(plainName))].map((alias) => [alias, field] as const);
  });
  const unique = [...groupedBy(aliases, ([alias]) => alias).values()].flatMap((group) =>
    group.length === 1 ? group : [],
  );
  const prefixed =
    entity === undefined ? [] : fields.map((field) => [plainName(`${entity}.${field.name}`), field] as const);
  return new Map([...unique, ...prefixed, ...fields.map((field) => [plainName(field.name), field] as const)]);
}
