import type { QualifiedName } from 'tenon-orm/schema';

/**
 * The names that the mapping gives its constraints. It wants them to differ by more than case, in a schema for an index
 * and in a table for a check, where a database may be more lenient. One without a name is matched by what it does.
 */
export class ConstraintNames {
  readonly #taken = new Set<string>();

  constructor(tables: readonly QualifiedName[]) {
    for (const { schema, name } of tables) this.#take(schema, name);
  }

  /** False if the name is not free. */
  takeForIndex(table: QualifiedName, name: string): boolean {
    return this.takeForCheck(table, name) && this.#take(table.schema, name);
  }

  takeForCheck(table: QualifiedName, name: string): boolean {
    return name !== '' && this.#take(table.schema, `${table.name}\0${name}`);
  }

  #take(schema: string | undefined, name: string): boolean {
    const { size } = this.#taken;
    return this.#taken.add(`${schema ?? ''}\0${name.toLowerCase()}`).size > size;
  }
}
