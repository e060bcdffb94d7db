import pg from 'pg';
import type { RawRow, Statement } from 'tenon-orm/driver';

/** What running one of Tenon's own statements takes. */
export type Request = Pick<Statement, 'sql' | 'parameters' | 'longestList'> & Partial<Pick<Statement, 'results'>>;

export interface Answer {
  readonly rows: RawRow[];
  readonly rowCount: number | null;
}

/**
 * A query whose rows are the protocol's own arrays of text. The mapped types read those, so pg's
 * parsers play no part, and skipping its description and copy of each row saves much of a read's time.
 */
export class RowQuery extends pg.Query {
  readonly #rows: RawRow[];
  readonly #integers: number[] = [];

  constructor(
    { sql, parameters, results = [] }: Request,
    name: string | undefined,
    done: (error: unknown, answer: Answer) => void,
  ) {
    const rows: RawRow[] = [];
    super(sql, parameters as unknown[], (error, result) => done(error, { rows, rowCount: result?.rowCount ?? null }));
    Object.assign(this, { name });
    this.#rows = rows;
    for (let i = 0; i < results.length; i++) if (results[i]?.kind === 'integer') this.#integers.push(i);
  }

  handleRowDescription(): void {}

  handleDataRow({ fields }: { fields: RawRow }): void {
    // Converted at once, so that these strings need not outlive the rest of a long result.
    for (const i of this.#integers) {
      const text = fields[i] as string | null;
      if (text && text.length < 10 && Number.isInteger(+text)) fields[i] = +text;
    }
    this.#rows.push(fields);
  }
}
