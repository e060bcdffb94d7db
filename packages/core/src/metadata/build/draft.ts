import { messageOf, unknownOptions } from '../../errors/wording.js';
import { BadValue } from '../../types/column-type.js';
import type { Declarations, FieldDeclaration, RowCallback } from '../declarations.js';
import { isRelated } from '../hierarchy.js';
import type { ColumnModel, EntityModel, IndexModel, IndexRule, Model, TableModel } from '../model.js';
import type { NamingStrategy } from '../naming.js';

/** A part of the model while it is being built. */
export type Draft<T> = {
  -readonly [K in keyof T]: T[K] extends readonly (infer E)[]
    ? E[]
    : T[K] extends ReadonlyMap<infer A, infer B>
      ? Map<A, B>
      : T[K];
};

export function draft<T>(part: T): Draft<T> {
  return part as Draft<T>;
}

/** What only later layers can tell of a mapping. */
export interface Advisers {
  /** The problems of a finished table, such as an engine's limits. */
  review(table: TableModel, model: Model): string[];
  /** Runs the callbacks of an index that is more than a list of properties. */
  readIndex(declared: Pick<IndexRule, 'entity' | 'terms' | 'where' | 'nullsEqual'>): Omit<IndexModel, 'name'>;
  readonly hasSchemas: boolean;
  readonly ignoresCase: boolean;
}

/** What the steps of building a model share. */
export interface Site {
  readonly naming: NamingStrategy;
  readonly advisers: Advisers;
  /** What each entity adds to the entity that it extends. */
  readonly declared: Map<EntityModel, Declarations>;
  readonly entities: Map<unknown, EntityModel>;
  readonly tables: TableModel[];
  readonly problems: string[];
  /** Classes that were listed, and could not be built. */
  readonly brokenClasses: Set<unknown>;
  /** For each entity, the properties that could not be built. */
  readonly brokenFields: Map<EntityModel, FieldDeclaration[]>;
}

/** Ends a step that needs something whose problem is reported already, and so has nothing to add. */
export class FollowOn extends Error {}

/** Runs one step, and notes its failure, so that the other steps still report theirs. */
export function attempt(site: Site, subject: string, step: () => void): boolean {
  try {
    step();
    return true;
  } catch (error) {
    if (!(error instanceof FollowOn)) site.problems.push(`${subject}: ${messageOf(error)}`);
    return false;
  }
}

export function attemptField(site: Site, entity: EntityModel, field: FieldDeclaration, step: () => void): void {
  if (attempt(site, `${entity.name}.${field.property}`, step)) return;
  site.brokenFields.set(entity, [...(site.brokenFields.get(entity) ?? []), field]);
}

/** Ends the step without a word if a property that it needs is broken. */
export function relyOn(site: Site, entity: EntityModel, isNeeded: (field: FieldDeclaration) => boolean): void {
  if (site.brokenFields.get(entity)?.some(isNeeded)) throw new FollowOn();
  if (entity.base) relyOn(site, entity.base, isNeeded);
}

export function checkOptions(options: object, known: readonly string[]): void {
  const problems = unknownOptions(options, known);
  if (problems.length > 0) throw new BadValue(problems.join(' '));
}

export function checkName(name: unknown): string {
  if (typeof name === 'string' && name !== '' && !name.includes('\0')) return name;
  throw new BadValue('A table, column or constraint needs a name: a string that is not empty, with no NUL character.');
}

/** Equal for two names that the table's engine takes for one. Only ASCII letters have a case there. */
export function foldName({ ignoresCase }: TableModel, name: string): string {
  return ignoresCase ? name.replace(/[A-Z]+/g, (letters) => letters.toLowerCase()) : name;
}

export function addTable(site: Site, name: string, schema: string | undefined, label: string): TableModel {
  const isFolded = schema !== undefined && !site.advisers.hasSchemas;
  const table: TableModel = {
    name: isFolded ? `${checkName(schema)}.${checkName(name)}` : checkName(name),
    schema: schema === undefined || isFolded ? undefined : checkName(schema),
    ignoresCase: site.advisers.ignoresCase,
    label,
    entity: undefined,
    rank: 0,
    columns: [],
    key: [],
    keyParts: [],
    lookups: [],
    version: undefined,
    deletedAt: undefined,
    discriminator: undefined,
    parts: [],
    partOf: undefined,
    foreignKeys: [],
    referencedBy: [],
    relations: [],
    filters: [],
    unmapped: [],
    uniques: [],
    indexes: [],
    checks: [],
    isReadOnly: false,
    view: undefined,
    readBack: [],
    isPlain: true,
  };
  draft(table).lookups.push({ table, columns: table.key });
  site.tables.push(table);
  return table;
}

export type ColumnParts = Pick<ColumnModel, 'name' | 'type' | 'nullable' | 'label'> & Partial<ColumnModel>;

/** What the table declares of a column. Classes that share one have to agree on all of it. */
function definitionOf(column: ColumnParts): unknown[] {
  const { name, type, namedType, sqlType, fallback, formula, isVirtual, isReadOnly } = column;
  const { kind, options } = type.element ?? type;
  return [
    ...[name, type.kind, kind, options.length, options.precision, options.scale, options.bits, options.storedAs],
    ...[namedType?.name, namedType?.schema, sqlType, isVirtual ? undefined : formula],
    fallback?.kind === 'sql' ? fallback.sql : fallback?.kind === 'constant' && isReadOnly ? fallback.value : undefined,
  ];
}

function isStoredAlike(a: ColumnParts, b: ColumnParts): boolean {
  const other = definitionOf(b);
  return definitionOf(a).every((trait, i) => trait === other[i]);
}

/** Adds a column to a link table, or to a class and all that extend it. */
export function addColumn(owner: TableModel | EntityModel, parts: ColumnParts): ColumnModel {
  const [entity, table] = 'class' in owner ? [owner, owner.table] : [undefined, owner];
  const home = entity?.home ?? table;
  const twins = home.columns.filter(
    (column) => column.table === home && foldName(home, column.name) === foldName(home, checkName(parts.name)),
  );
  // Classes that no row can both be may keep values of one type in the same column.
  const isOfSibling = (column: ColumnModel): boolean =>
    !!entity && !!column.entity && !isRelated(entity, column.entity);
  const twin = twins.find((column) => !isOfSibling(column) || !isStoredAlike(column, parts));
  if (twin) {
    const sharing = isOfSibling(twin)
      ? ' To share it, give both the same type, size, SQL default and { generated }.'
      : '';
    throw new BadValue(
      `The column "${twin.name}" is already mapped by ${twin.label}. Give one of them another name.${sharing}`,
    );
  }

  const column: ColumnModel = {
    property: undefined,
    fallback: undefined,
    holder: undefined,
    requiredIn: undefined,
    none: undefined,
    isReadOnly: false,
    isVirtual: false,
    formula: undefined,
    isLazy: false,
    isHidden: false,
    isUpdatedAt: false,
    name: checkName(parts.name),
    type: parts.type,
    nullable: parts.nullable,
    label: parts.label,
    table: home,
    entity,
    index: table.columns.length,
  };
  Object.assign(column, parts);
  for (const holder of new Set([table, home, ...(entity?.family ?? [])])) draft(holder).columns.push(column);
  return column;
}

/**
 * Runs a callback such as `(b) => [b.author, b.address.city]`, and returns the paths of the properties that it
 * picked. Undefined if it does anything else.
 */
export function pickedProperties(pick: RowCallback): string[] | undefined {
  const paths = new Map<unknown, string>();
  const recorder = (prefix: string): object =>
    new Proxy(
      {},
      {
        get(_, property: string): object {
          const token = recorder(`${prefix}${property}.`);
          paths.set(token, prefix + property);
          return token;
        },
      },
    );
  try {
    const picked = [pick(recorder('') as never)].flat().map((token) => paths.get(token));
    return picked.length === 0 || picked.includes(undefined) ? undefined : (picked as string[]);
  } catch {
    return undefined;
  }
}
