import type { Statement } from 'better-sqlite3';

/** A statement whose rows are arrays. Setting a mode costs a twentieth of a short read, so none is set twice. */
export class Prepared {
  readonly statement: Statement;
  #givesBigints = false;

  constructor(statement: Statement) {
    this.statement = statement.reader ? statement.raw(true) : statement;
  }

  /** The statement, set to give its integers as bigints or as numbers. */
  giving(bigints: boolean): Statement {
    if (bigints !== this.#givesBigints) this.statement.safeIntegers(bigints);
    this.#givesBigints = bigints;
    return this.statement;
  }
}
