import { messageOf, unknownOptions } from '../errors/wording.js';
import { BadValue } from '../types/column-type.js';
import type { FieldDeclaration, RowCallback } from './declarations.js';
import type { ColumnModel, EntityModel, TableModel } from './model.js';
import type { NamingStrategy } from './naming.js';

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

/** What the steps of building a model share. */
export interface Site {
  readonly naming: NamingStrategy;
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
}

export function checkOptions(options: object, known: readonly string[]): void {
  const problems = unknownOptions(options, known);
  if (problems.length > 0) throw new BadValue(problems.join(' '));
}

export function checkName(name: unknown): string {
  if (typeof name === 'string' && name !== '' && !name.includes('\0')) return name;
  throw new BadValue('A table, column or constraint needs a name: a string that is not empty, with no NUL character.');
}

export function addTable(site: Site, name: string, schema: string | undefined, label: string): TableModel {
  const table: TableModel = {
    name: checkName(name),
    schema: schema === undefined ? undefined : checkName(schema),
    label,
    entity: undefined,
    rank: 0,
    columns: [],
    key: [],
    version: undefined,
    foreignKeys: [],
    referencedBy: [],
    uniques: [],
    indexes: [],
    checks: [],
  };
  site.tables.push(table);
  return table;
}

export function addColumn(table: TableModel, parts: Omit<ColumnModel, 'table' | 'index'>): ColumnModel {
  // SQLite ignores the case of names.
  const twin = table.columns.find(({ name }) => name.toLowerCase() === checkName(parts.name).toLowerCase());
  if (twin)
    throw new BadValue(`The column "${twin.name}" is already mapped by ${twin.label}. Give one of them another name.`);
  const column: ColumnModel = { ...parts, name: checkName(parts.name), table, index: table.columns.length };
  draft(table).columns.push(column);
  return column;
}

/** Runs a callback such as `(b) => [b.author, b.title]`, and returns the properties that it picked. */
export function pickedProperties(pick: RowCallback): string[] {
  const names = new Map<unknown, string>();
  const recorder = new Proxy(
    {},
    {
      get(_, property: string): symbol {
        const token = Symbol();
        names.set(token, property);
        return token;
      },
    },
  );
  const picked = typeof pick === 'function' ? [pick(recorder as never)].flat().map((token) => names.get(token)) : [];
  if (picked.length === 0 || picked.includes(undefined)) {
    throw new BadValue('Expected a callback that returns properties of its argument, such as (b) => b.author.');
  }
  return picked as string[];
}
