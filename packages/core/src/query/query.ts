import { NotFoundError, QueryError } from '../errors/errors.js';
import { rejecting } from '../errors/rejecting.js';
import { sortOf } from '../errors/wording.js';
import { compileSelect } from '../sql/compile.js';
import { buildChange } from './build/build-change.js';
import { type BuiltQuery, buildQuery } from './build/build-query.js';
import { buildSubquery } from './build/build-select.js';
import { atMost, counting, probing } from './build/derived-selects.js';
import { Clauses } from './clauses.js';
import { type CursorPage, type CursorRequest, readCursorPage } from './paging/cursor-page.js';
import { type Page, type PageRequest, readPage } from './paging/numbered-page.js';
import { keyFieldOf } from './rows/by-name.js';
import type { PropertyName, Row, RowOf, RowTag } from './rows/row-types.js';
import type { QueryRunner, Reading } from './runner.js';
import { leavesOf } from './shape.js';
import { type QuerySpec, subjectOf } from './spec.js';
import { Expression } from './terms/expression.js';
import type { Operand } from './terms/operand-types.js';
import { checkCount, scalarOf } from './terms/operands.js';
import { checkFlag, checkOptions } from './terms/options.js';
import type { BuiltSubquery, Typed } from './terms/term.js';

/** A query whose rows are the results of another. */
export type QueryOver<R> = Query<R, R, [RowOf<R>]>;

/** What `update` sets: for each property a value, an expression, or for a relation an entity or a row. */
export type Assignments<T> = {
  readonly [K in PropertyName<T>]?: Operand<Exclude<T[K], undefined>> | RowTag<NonNullable<T[K]>> | (T[K] & null);
};

/**
 * A query that starts from rows of type `T`, gives results of type `R`, and passes `Rows` to its
 * callbacks. It is immutable, and nothing runs before a terminal call such as `all()`.
 */
export class Query<T, R = T, Rows extends unknown[] = [Row<T>]> extends Clauses<T, R, Rows> {
  /** @internal */
  readonly runner: QueryRunner | undefined;

  /** @internal */
  constructor(spec: QuerySpec, runner: QueryRunner | undefined) {
    super(spec);
    this.runner = runner;
  }

  /** Runs the query, and gives every result. An entity that the session has comes as it is, with its edits. */
  all(): Promise<R[]> {
    return rejecting(() => this.#read(readAll)) as Promise<R[]>;
  }

  /** The first result, or null. Without `orderBy`, the engine picks which one that is. */
  async first(): Promise<R | null> {
    return (await this.#take(1))[0] ?? null;
  }

  /** As `first`, but throws a NotFoundError where there is no result. */
  async firstOrThrow(): Promise<R> {
    return this.#found(await this.#take(1));
  }

  /** The only result. Throws a NotFoundError for none, and a QueryError for several. */
  async one(): Promise<R> {
    const results = await this.#take(2);
    if (results.length < 2) return this.#found(results);
    throw new QueryError(
      `Several rows of ${subjectOf(this.spec)} match, and one() expects exactly one. Narrow the query, or use first().`,
    );
  }

  /** The number of results that `all()` would give. */
  async count(): Promise<number> {
    return this.#read(async ({ built }, reading) => Number((await reading.rows(counting(built.select)))[0][0]));
  }

  /** Whether `all()` would give any result. It reads one row at most, and makes no entity. */
  async exists(): Promise<boolean> {
    return this.#read(async ({ built }, reading) => (await reading.rows(atMost(probing(built.select), 1))).length > 0);
  }

  /** The results, by the key of the entity that the query starts from. */
  toMap(): Promise<Map<T extends { id: infer K } ? K : string | number | bigint, R>>;
  /** The results, by any expression. Two results with one key are a QueryError, so that none is lost. */
  toMap<K extends string | number | bigint | boolean | null, Outer = never>(
    key: (...rows: Rows) => Typed<K, Outer>,
  ): Promise<Map<K | Outer, R>>;
  async toMap(key: unknown = keyFieldOf): Promise<Map<unknown, R>> {
    const build = (): BuiltQuery =>
      buildQuery(this.#bound(), this.spec, { given: key, rowCount: this.spec.joins.length + 1 });
    return this.#bound().read(build, async ({ built: { select, shape, extra = shape } }, reading) => {
      const rows = await reading.rows(select);
      const keys = reading.decode(extra, rows, leavesOf(shape).length);
      const object = keys.find((one) => typeof one === 'object' && one !== null);
      if (object)
        throw new QueryError(`A Map finds ${sortOf(object)} only by identity. Give toMap a key such as .cast('text').`);
      const results = (await reading.results(rows)) as R[];
      const map = new Map(keys.map((one, i) => [one, results[i]]));
      if (map.size === keys.length) return map;
      throw new QueryError(
        'Several results have the same key, and a Map would keep only one. Choose a unique key, or group the results.',
      );
    });
  }

  /** One numbered page, with totals. Ties in the order are broken by key. */
  async page(request: PageRequest): Promise<Page<R>> {
    return (await this.#read(({ built }, reading) => readPage(built, reading, request))) as Page<R>;
  }

  /** The page after a cursor. It costs the same at any depth, and skips or repeats no row when others come and go. */
  async cursorPage(request: CursorRequest): Promise<CursorPage<R>> {
    return (await this.#read(({ built }, reading) =>
      readCursorPage(built, reading, this.#bound().dialect, request),
    )) as CursorPage<R>;
  }

  /** The results, read in batches as they are consumed. Entities are untracked. Leaving the loop closes the cursor. */
  async *stream({
    batchSize = 1000,
  }: {
    readonly batchSize?: number;
  } = {}): AsyncGenerator<Readonly<R>, void, undefined> {
    yield* this.#bound().stream(() => this.#build(), checkCount('batchSize', batchSize, 1)) as AsyncGenerator<
      R,
      void,
      undefined
    >;
  }

  /** Updates the matching rows at once, raises their versions, and resolves to their number. Validators do not run. */
  async update(values: Assignments<T> | ((row: Rows[0]) => Assignments<T>)): Promise<number> {
    return this.#bound().change(() => buildChange(this.#bound(), this.spec, { values }));
  }

  /**
   * Deletes the matching rows at once, and resolves to their number. With `@DeletedAt` that is soft, unless `hard`, and
   * reaches owned children. Otherwise only the database's own ON DELETE rules apply.
   */
  async delete(options: { readonly hard?: boolean } = {}): Promise<number> {
    const isHard = checkFlag('hard', checkOptions(options, ['hard']).hard);
    return this.#bound().change(() => buildChange(this.#bound(), this.spec, { isHard }));
  }

  /** The engine's plan for the main statement, as text. The statement is not run. */
  async explain(): Promise<string> {
    return this.#read(({ built }, reading) => reading.plan(built.select));
  }

  /** The main statement of `all()`, without running it. Includes are statements of their own. */
  toSql(): { sql: string; parameters: readonly unknown[] } {
    const { sql, parameters } = compileSelect(this.#build().built.select, this.#bound().dialect);
    return { sql, parameters };
  }

  /** Inside a callback: the one value of this subquery. No row gives null, and several rows are an error. */
  scalar(): Expression<R | null> {
    return new Expression(scalarOf(this));
  }

  /** @internal */
  asSubquery(): BuiltSubquery {
    return buildSubquery(this.spec);
  }

  /** @internal */
  protected derive(spec: QuerySpec): never {
    return new Query(spec, this.runner) as never;
  }

  #build(): BuiltQuery {
    return buildQuery(this.#bound(), this.spec);
  }

  #read<Result>(work: (query: BuiltQuery, reading: Reading) => Promise<Result>): Promise<Result> {
    return this.#bound().read(() => this.#build(), work);
  }

  #take(count: number): Promise<R[]> {
    return this.#read(async ({ built }, reading) =>
      reading.results(await reading.rows(atMost(built.select, count))),
    ) as Promise<R[]>;
  }

  #found(results: R[]): R {
    if (results.length > 0) return results[0];
    throw new NotFoundError(`No ${subjectOf(this.spec)} matches the query. Use first() where there may be none.`);
  }

  #bound(): QueryRunner {
    if (this.runner) return this.runner;
    throw new QueryError('A query made by from() has no session. Run it with session.query(query).');
  }
}

function readAll({ built }: BuiltQuery, reading: Reading): Promise<unknown[]> {
  return reading.rows(built.select).then((rows) => reading.results(rows));
}
