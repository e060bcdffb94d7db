import { messageOf, unknownOptions } from '../../errors/wording.js';
import { BadValue } from '../../types/column-type.js';
import type { Declarations, FieldDeclaration } from '../declarations.js';
import type { EntityModel, IndexModel, IndexRule, Model, TableModel } from '../model.js';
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
