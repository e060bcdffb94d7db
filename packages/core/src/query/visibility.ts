import { QueryError } from '../errors/errors.js';
import { suggest } from '../errors/wording.js';
import { type EntityState, isDeleted } from '../instances/entity-state.js';
import { isRelated } from '../metadata/hierarchy.js';
import type { EntityModel, FilterModel, Model } from '../metadata/model.js';

/**
 * What a session knows of whom it works for, such as a tenant. Filters and hooks receive it. Add your own properties
 * by declaration merging to have them checked.
 */
export interface SessionContext {
  // biome-ignore lint/suspicious/noExplicitAny: each program has its own properties
  [name: string]: any;
}

/** What a query sees that it otherwise would not. */
export interface Lifts {
  readonly deleted?: boolean;
  /** The names of filters, or true for all of them. */
  readonly filters?: readonly unknown[] | true;
}

/** The filters that were seen to read other rows. Any write may change what they hide. */
const reaching = new WeakSet<FilterModel>();

export function noteReaching(filter: FilterModel): void {
  reaching.add(filter);
}

/** Which rows a read sees: the filters that apply, with their context, and whether deleted rows count. */
export class Visibility {
  /** Hides nothing. */
  static readonly ALL: Visibility = new Visibility(undefined, () => false, true, true);

  readonly context: SessionContext | undefined;
  readonly seesDeleted: boolean;
  /** Whether it may see more than its session does. */
  readonly isLifted: boolean;
  readonly #applies: (filter: FilterModel) => boolean;
  /** The plain values that filters have read from the context. All views of one session share it. */
  readonly #pinned: Map<string, unknown>;

  constructor(
    context: SessionContext | undefined,
    applies: (filter: FilterModel) => boolean = () => true,
    seesDeleted = false,
    isLifted = false,
    pinned = new Map<string, unknown>(),
  ) {
    this.#pinned = pinned;
    this.context = context;
    this.#applies = applies;
    this.seesDeleted = seesDeleted;
    this.isLifted = isLifted;
  }

  /** The filters that apply to some or all rows of the class. */
  filtersOf(entity: EntityModel): FilterModel[] {
    return entity.table.filters.filter((filter) => this.#applies(filter) && isRelated(filter.entity, entity));
  }

  guardsOf(entity: EntityModel): FilterModel[] {
    return this.filtersOf(entity).filter(({ guardsWrites }) => guardsWrites);
  }

  hidesSome(entity: EntityModel): boolean {
    const { deletedAt, filters } = entity.table;
    return (deletedAt !== undefined && !this.seesDeleted) || (filters.length > 0 && this.filtersOf(entity).length > 0);
  }

  /** Whether a tracked entity is sure to be seen. Of any other, only the database can tell. */
  isSureToSee(state: EntityState): boolean {
    if (!this.seesDeleted && isDeleted(state)) return false;
    const filters = this.filtersOf(state.model);
    if (filters.length === 0) return true;
    for (const name of this.#pinned.keys()) this.#checkUnchanged(name);
    return state.doubt === undefined && !filters.some((filter) => reaching.has(filter));
  }

  /** The same text for two that see the same rows of the class. */
  signatureFor(entity: EntityModel): string {
    return JSON.stringify([
      !entity.table.deletedAt || this.seesDeleted,
      this.filtersOf(entity).map(({ name }) => name),
    ]);
  }

  lifted(model: Model, { deleted = false, filters = [] }: Lifts, isLifted = true): Visibility {
    if (filters !== true) checkFilterNames(model, filters);
    const applies = (filter: FilterModel): boolean =>
      filters !== true && !filters.includes(filter.name) && this.#applies(filter);
    return new Visibility(this.context, applies, this.seesDeleted || deleted, isLifted, this.#pinned);
  }

  /** What a flush sees: every row that it may write, hidden or not. */
  forWrites(): Visibility {
    return new Visibility(
      this.context,
      (filter) => filter.guardsWrites && this.#applies(filter),
      true,
      true,
      this.#pinned,
    );
  }

  /** The context as a filter gets it. Reading what is missing throws, so that no filter can match by mistake. */
  contextFor({ name, entity }: FilterModel): SessionContext {
    return new Proxy({} as SessionContext, {
      has: (_, property) => this.context !== undefined && property in this.context,
      get: (_, property: string) => {
        const value = this.context?.[property];
        if (value !== undefined && value !== null) {
          if (this.#pinned.has(property)) this.#checkUnchanged(property);
          else if (typeof value !== 'object' && typeof value !== 'function') this.#pinned.set(property, value);
          return value;
        }
        throw new QueryError(
          `The filter "${name}" of ${entity.name} reads context.${String(property)}, which this session lacks. Open it with orm.session({ context: { ${String(property)} } }), or lift the filter with withoutFilters('${name}').`,
        );
      },
    });
  }

  /** The identity map holds what the former value let in. */
  #checkUnchanged(property: string): void {
    if (Object.is(this.#pinned.get(property), this.context?.[property])) return;
    throw new QueryError(
      `context.${property} has changed since a filter of this session read it. Open another session for the new value.`,
    );
  }
}

function checkFilterNames({ tables }: Model, names: readonly unknown[]): void {
  if (names.length === 0) return;
  const known = new Set(tables.flatMap(({ filters }) => filters.map(({ name }) => name)));
  const stray = names.filter((name) => !known.has(name as string)).map(String);
  if (stray.length > 0)
    throw new QueryError(`No entity has a filter named ${JSON.stringify(stray[0])}. ${suggest(stray[0], known)}`);
}
