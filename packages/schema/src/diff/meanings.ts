import { isDeepStrictEqual } from 'node:util';
import type { Engine } from '../engine.js';
import type { DatabaseColumn, DatabaseTable } from '../model/schema.js';
import type { Send } from '../send.js';
import { hasStar, withSortedColumns } from '../sql/select-list.js';
import { tokenize, unquote, withoutBrackets } from '../sql/tokens.js';

/**
 * Tells whether two pieces of SQL mean the same. Only the engine knows, so a pair that it has not been asked about counts
 * as different and is noted. `learn` then asks about all of them at once.
 */
export class Meanings {
  readonly #engine: Engine;
  readonly #answers = new Map<string, string | null>();
  readonly #open = new Set<string>();

  constructor(engine: Engine) {
    this.#engine = engine;
  }

  onRow(
    table: Pick<DatabaseTable, 'name' | 'schema' | 'columns'>,
    a: readonly string[],
    b: readonly string[],
  ): boolean {
    if (a.length !== b.length) return false;
    const { probes } = this.#engine;
    return a.every((sql, i) => this.#isSameText(sql, b[i])) || this.#agree(probes.row(table, a), probes.row(table, b));
  }

  asValue(column: DatabaseColumn, a: string | undefined, b: string | undefined): boolean {
    const { probes } = this.#engine;
    const [x = 'null', y = 'null'] = [a, b];
    return this.#isSameText(x, y) || this.#agree(probes.value(x, column), probes.value(y, column));
  }

  /** Both engines can keep JSON as it was written, with its spaces and its order of keys. */
  asJson(a: string | undefined, b: string | undefined): boolean {
    const [x, y] = [a, b].map((sql) => /^\(?('(?:[^']|'')*')(?:::json)?\)?$/.exec(sql ?? '')?.[1]);
    // Parsing would round a longer number.
    if (!x || !y || /[\d.]{16}/.test(x + y)) return false;
    try {
      return isDeepStrictEqual(JSON.parse(unquote(x)), JSON.parse(unquote(y)));
    } catch {
      return false;
    }
  }

  asType(a: string, b: string): boolean {
    return a === b || this.#agree(this.#engine.probes.type(a), this.#engine.probes.type(b));
  }

  /** A star says nothing of the order of columns, which changes whenever one is dropped and added again. */
  asView(found: string, wanted: string): boolean {
    if (this.#isSameText(found, wanted)) return true;
    const { name, probes } = this.#engine;
    const normal = name === 'postgres' && hasStar(wanted) ? withSortedColumns : undefined;
    return this.#agree(probes.view(found), probes.view(wanted), normal);
  }

  /** False if there was nothing to ask, so that every answer given since the last call stands. */
  async learn(send: Send): Promise<boolean> {
    const probes = [...this.#open];
    if (probes.length === 0) return false;
    this.#open.clear();
    const answers = await this.#engine.probes.ask(send, probes);
    for (const [i, probe] of probes.entries()) this.#answers.set(probe, answers[i]);
    return true;
  }

  #agree(a: string, b: string, normal = (answer: string): string => answer): boolean {
    if (a === b) return true;
    for (const probe of [a, b]) if (!this.#answers.has(probe)) this.#open.add(probe);
    const [x, y] = [a, b].map((probe) => this.#answers.get(probe));
    return typeof x === 'string' && typeof y === 'string' && normal(x) === normal(y);
  }

  #isSameText(a: string, b: string): boolean {
    if (a === b) return true;
    const [x, y] = [a, b].map((sql) => withoutBrackets(tokenize(sql, this.#engine.name)));
    return x.length === y.length && x.every(({ kind, value }, i) => kind === y[i].kind && value === y[i].value);
  }
}
