import pg from 'pg';
import type { Outcome, RawRow, Statement } from 'tenon-orm/driver';

/** What running one of Tenon's own statements takes. */
export type Request = Pick<Statement, 'sql' | 'parameters' | 'longestList'> &
  Partial<Pick<Statement, 'results' | 'signal'>>;

export interface Answer {
  readonly fields: readonly { readonly name: string }[];
  readonly rows: RawRow[];
  readonly rowCount: number | null;
}

/** A query whose results are text even where the pool has pg's `binary` option, which no reader here knows. */
export class TextQuery extends pg.Query {
  get binary(): boolean {
    return false;
  }

  set binary(_: boolean) {}
}

/**
 * A query whose rows are the protocol's own arrays of text. The mapped types read those, so pg's
 * parsers play no part, and skipping its description and copy of each row saves much of a read's time.
 */
export class RowQuery extends TextQuery {
  readonly #answer: { fields: Answer['fields']; readonly rows: RawRow[] };
  readonly #integers: number[] = [];

  constructor(
    { sql, parameters, results = [] }: Request,
    name: string | undefined,
    done: (error: unknown, answer: Answer) => void,
  ) {
    const answer = { fields: [] as Answer['fields'], rows: [] as RawRow[], rowCount: null as number | null };
    super(sql, parameters as unknown[], (error, result) => {
      answer.rowCount = result?.rowCount ?? null;
      done(error, answer);
    });
    // The extended protocol takes one statement, as SQLite does.
    Object.assign(this, { name, queryMode: 'extended' });
    this.#answer = answer;
    for (let i = 0; i < results.length; i++) if (results[i]?.kind === 'integer') this.#integers.push(i);
  }

  handleRowDescription({ fields }: Pick<Answer, 'fields'>): void {
    this.#answer.fields = fields;
  }

  handleDataRow({ fields }: { fields: RawRow }): void {
    // Converted at once, so that these strings need not outlive the rest of a long result.
    for (const i of this.#integers) {
      const text = fields[i] as string | null;
      if (text && text.length < 10 && Number.isInteger(+text)) fields[i] = +text;
    }
    this.#answer.rows.push(fields);
  }
}

export function toOutcome({ fields, rows, rowCount }: Answer): Outcome {
  return { names: fields.map(({ name }) => name), rows, count: rowCount ?? 0 };
}
