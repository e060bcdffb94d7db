import {
  type CursorPage,
  type EntityClass,
  from,
  MappingError,
  Orm,
  type Page,
  type Query,
  QueryError,
  type Row,
  SearchError,
  type Selected,
} from 'tenon-orm';
import { checkRequest } from './check-request.js';
import { type Definition, definitionOf, type FieldSpec, type SearchOptions } from './definition.js';
import { describeFields, type SearchDescription } from './describe.js';
import { type ExportOptions, exportRows, formatOf } from './export.js';
import { type BaseQuery, type Field, Fields } from './fields.js';
import { requestSchema } from './json-schema.js';
import { type Item, narrowable, narrowed } from './narrow.js';
import { Problems } from './request/problems.js';
import { readRequest } from './request/read-request.js';
import type { ReadRequest } from './request/request.js';

type ValueOf<Spec, Own> = Spec extends (...rows: never[]) => infer V
  ? Selected<V>
  : Spec extends { readonly value: (...rows: never[]) => infer V }
    ? Selected<V>
    : Own;

/** A row of results. It has the fields that the request selected. */
type ItemOf<T, F> = F extends readonly (infer Name extends string)[]
  ? { [K in Name]?: K extends keyof T ? T[K] : unknown }
  : { -readonly [K in keyof F]?: ValueOf<F[K], K extends keyof T ? T[K] : unknown> };

type PathIn<T> = (keyof T & string) | `${keyof T & string}.${string}`;

/** `true` stands for a property, so its name has to be one. */
type OnlyProperties<T, F> = {
  readonly fields: {
    readonly [K in keyof F as F[K] extends true
      ? Exclude<K, PathIn<T>>
      : never]: 'No such property. Give the field a value.';
  };
};

type FieldsOf<T, Rows extends unknown[]> = Readonly<Record<string, FieldSpec<Rows>>> | readonly PathIn<T>[];

/** A request with `after` gets a cursor page, and any other a numbered one. */
type PageFor<Request, I> = Request extends { readonly after: string | null }
  ? CursorPage<I>
  : unknown extends Request
    ? SearchPage<I>
    : Request extends URLSearchParams | Uint8Array | string
      ? SearchPage<I>
      : 'after' extends keyof Request
        ? SearchPage<I>
        : Page<I>;

/** What `run` gives for a request of unknown form: a numbered page, or a cursor page if it had `after`. */
export type SearchPage<I> =
  | (Page<I> & { readonly next?: undefined })
  | (CursorPage<I> & { readonly total?: undefined; readonly pages?: undefined });

/** A base query may give any results, and have joins that no field uses. */
type Base<Rows extends unknown[], T, R, Given extends unknown[]> = Query<T, R, Given> &
  (Given extends [...Rows, ...unknown[]] ? unknown : never);

/**
 * Declares what a client may filter, sort and select of an entity. Nothing else can be reached.
 *
 * @example
 * const bookSearch = defineSearch(Book, { fields: { title: true, author: (b) => b.author.name } });
 * await bookSearch.run(session.query(Book), request.body);
 */
export function defineSearch<T extends object, const F extends FieldsOf<T, [Row<T>]>>(
  entityClass: EntityClass<T>,
  options: SearchOptions<F> & NoInfer<OnlyProperties<T, F>>,
): Search<[Row<T>], ItemOf<T, F>>;
/**
 * A search for base queries with joins or results of their own. Pass a query of that form, such as
 * `from(Book).join((b) => b.author)`, and each field gets its rows.
 */
export function defineSearch<T, R, Rows extends unknown[], const F extends FieldsOf<T, Rows>>(
  query: Query<T, R, Rows>,
  options: SearchOptions<F>,
): Search<Rows, ItemOf<T, F>>;
export function defineSearch(source: unknown, options: SearchOptions<object>): unknown {
  if (!source)
    throw new MappingError([`defineSearch: It takes an entity or a query first, but got ${source}. Check the import.`]);
  return new Search(
    (typeof source === 'function' ? from(source as EntityClass) : source) as BaseQuery,
    definitionOf(options),
  );
}

/** Where a search's JSON Schema will stand. */
export interface JsonSchemaOptions {
  /** Its place in a larger document, such as '#/components/schemas/BookSearch', since it refers to itself. '#' unless given. */
  readonly at?: string;
}

/** Runs the requests of clients inside a base query, which they can only narrow. Made by `defineSearch`. */
export class Search<Rows extends unknown[], I> {
  readonly #form: BaseQuery;
  readonly #definition: Definition;

  /** @internal */
  constructor(form: BaseQuery, definition: Definition) {
    this.#form = form;
    this.#definition = definition;
  }

  /** One page. `request` is an object, JSON text or bytes, or URLSearchParams. A wrong one is a SearchError. */
  async run<T, R, Given extends unknown[], const Request>(
    base: Base<Rows, T, R, Given>,
    request: Request,
  ): Promise<PageFor<Request, I>> {
    const { query, read } = this.#prepare(base, request);
    const { page = 1, pageSize = this.#definition.pageSize, after } = read;
    try {
      return (await (after === undefined
        ? query.page({ page, pageSize })
        : query.cursorPage({ after, pageSize }))) as PageFor<Request, I>;
    } catch (error) {
      // Core's messages about cursors name what the base query sorts by.
      if (after === undefined || !(error instanceof QueryError) || !/cursor/.test(error.message)) throw error;
      const message = error.message.startsWith('The cursor is damaged')
        ? 'The cursor is damaged, or belongs to another search. Start again from the first page.'
        : 'These results cannot be read by cursor. Ask for a numbered page.';
      throw Object.assign(new SearchError([{ path: 'after', message }]), { cause: error });
    }
  }

  /**
   * All the rows that match, whatever page the request names, as pieces of text. A wrong request throws at once,
   * so a route can still answer 400.
   */
  export<T, R, Given extends unknown[]>(
    base: Base<Rows, T, R, Given>,
    request: unknown,
    options: ExportOptions = {},
  ): AsyncGenerator<string, void, undefined> {
    const format = formatOf(options);
    const { query, select } = this.#prepare(base, request);
    return exportRows(query.stream(), select, format);
  }

  /** The fields, with all that a form needs to offer them. Types come from the mapping, so it takes the ORM. */
  describe(orm: Orm): SearchDescription {
    return describeFields(this.#fieldsIn(orm), this.#definition);
  }

  /** A JSON Schema of the request. It refers to itself, so `at` is where it will stand in a larger document. */
  jsonSchema(orm: Orm, { at = '#' }: JsonSchemaOptions = {}): Record<string, unknown> {
    return requestSchema(this.describe(orm), at);
  }

  #fieldsIn(orm: Orm): Fields {
    if (!(orm instanceof Orm))
      throw new QueryError(
        'The types of the fields come from the mapping. Pass the result of connect(), as in search.describe(orm).',
      );
    return new Fields(this.#definition.fields, narrowable(orm.session().query(this.#form)));
  }

  #prepare(
    given: unknown,
    request: unknown,
  ): { query: Query<unknown, Item, never[]>; read: ReadRequest; select: readonly Field[] } {
    const { fields, limits, zone } = this.#definition;
    const problems = new Problems(limits);
    const read = readRequest(request, problems);
    const base = narrowable(given as BaseQuery);
    const checked = checkRequest(read, new Fields(fields, base), zone, problems);
    return { query: narrowed(base, checked), read, select: checked.select };
  }
}
