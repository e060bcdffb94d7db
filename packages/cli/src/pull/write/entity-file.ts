import type { DatabaseColumn } from 'tenon-orm/schema';
import type { ConstraintNames } from '../plan/constraint-names.js';
import { fileStemOf, type Names } from '../plan/names.js';
import type { Relations, ToOne } from '../plan/relations.js';
import { idOf, type Source, type Warn } from '../read/sources.js';
import type { Findings, Typing } from '../read/typing.js';
import { call, fits, listing, literal, type Options } from './source-text.js';

/** All that was decided about the database as a whole. */
export interface Plan extends Findings, Relations {
  readonly names: Names;
  readonly constraintNames: ConstraintNames;
  readonly warn: Warn;
}

export const ENUMS_FILE = 'enums';

/** The file of one entity while it is written. It imports whatever is asked of it. */
export class EntityFile {
  readonly plan: Plan;
  readonly entity: Source;
  readonly className: string;
  readonly isReadOnly: boolean;
  readonly toOnes: readonly ToOne[];
  readonly #imports = new Map<string, Set<string>>();

  constructor(plan: Plan, entity: Source) {
    this.plan = plan;
    this.entity = entity;
    this.className = plan.names.classes.get(entity) as string;
    this.isReadOnly = entity.key.length === 0;
    this.toOnes = plan.toOnes.filter(({ source }) => source === entity);
  }

  typingOf(column: DatabaseColumn): Typing {
    return this.plan.typings.get(column) as Typing;
  }

  propertyOf(member: DatabaseColumn | ToOne): string {
    return this.plan.names.properties.get(member) as string;
  }

  /** The relation that stands for a column which has no property. */
  holderOf(column: DatabaseColumn): ToOne | undefined {
    return this.toOnes.find(({ isAlone, columns }) => isAlone && columns.includes(column));
  }

  use(name: string): string {
    return this.#import('tenon-orm', name);
  }

  useClass(entity: Source): string {
    const name = this.plan.names.classes.get(entity) as string;
    return entity === this.entity ? name : this.#import(`./${fileStemOf(name)}.js`, name);
  }

  useEnum(type: NonNullable<Typing['nativeEnum']>): string {
    return this.#import(`./${ENUMS_FILE}.js`, this.plan.names.enums.get(idOf(type)) as string);
  }

  /** A decorated field, on one line where it fits. */
  member(decorator: string, args: readonly string[], options: Options, field: string): string {
    const head = `  ${call(`@${this.use(decorator)}`, args, options, '  ')}`;
    return fits(`${head} ${field};`) ? `${head} ${field};` : `${head}\n  ${field};`;
  }

  importLines(): string[] {
    const order = (module: string): string => (module.startsWith('.') ? module : '');
    return [...this.#imports]
      .sort(([a], [b]) => (order(a) < order(b) ? -1 : 1))
      .map(([module, names]) => {
        const sorted = [...names].sort((a, b) => a.localeCompare(b, 'en'));
        const items = sorted.map((name) => (name === 'Relation' ? `type ${name}` : name));
        return listing('import {', items, `} from ${literal(module)};`);
      });
  }

  #import(module: string, name: string): string {
    this.#imports.set(module, (this.#imports.get(module) ?? new Set<string>()).add(name));
    return name;
  }
}

/** The parameter of a callback on rows of this class. */
export function parameterFor(className: string): string {
  return /^[A-Z]/.test(className) ? className[0].toLowerCase() : 'row';
}
