import type { ColumnModel, ForeignKeyModel, IndexRule, TableModel, UniqueModel } from '../../metadata/model.js';
import type { Cell, RowChange } from '../row-change.js';

/** One row's part in one statement. A change is one write, unless breaking a cycle splits it. */
export interface Write {
  readonly change: RowChange;
  /** The place of the change among all of them. */
  readonly position: number;
  readonly table: TableModel;
  kind: RowChange['kind'];
  before: readonly Cell[];
  after: readonly Cell[];
  columns: readonly ColumnModel[];
  match: readonly ColumnModel[];
  /** The earlier write to the same row. */
  previous: Write | undefined;
  /** The delete that cascades to this row, which then needs no statement. */
  cause: Write | undefined;
  /** The dependencies through this row's foreign keys that need not order it. */
  waived: Dependency[] | undefined;
  /** While it is being scheduled, if any dependency names it. Maps from writes would grow slow in a large commit. */
  wait: Wait | undefined;
}

export interface Wait {
  /** How many writes have yet to come before it. */
  count: number;
  /** The writes that come after it. */
  later: Write[];
  queue: Queue | undefined;
}

/** The writes that one statement could serve. */
export interface Queue {
  readonly sample: Write;
  ready: Write[];
  blocked: number;
}

/** `from` must be written before `to`. */
export type Dependency = { readonly from: Write; readonly to: Write } & (
  | { readonly reason: 'to needs the parent' | 'from lets go of the parent'; readonly constraint: ForeignKeyModel }
  | { readonly reason: 'from frees the value'; readonly constraint: UniqueModel }
  | { readonly reason: 'same row'; readonly constraint: undefined }
);

export function writesOf(changes: readonly RowChange[]): Write[] {
  const writes = changes.map((change, position): Write => {
    const { kind, table, before, after, columns, match } = change;
    return {
      change,
      position,
      table,
      kind,
      before,
      after,
      columns,
      match,
      previous: undefined,
      cause: undefined,
      waived: undefined,
      wait: undefined,
    };
  });
  if (changes.some(({ cause }) => cause)) {
    const byChange = new Map(writes.map((write) => [write.change, write]));
    for (const write of writes) write.cause = write.change.cause && byChange.get(write.change.cause);
  }
  return writes;
}

export function ruleOf({ rule, impliedRule }: UniqueModel): IndexRule | undefined {
  return rule ?? impliedRule;
}

/** The written columns that a constraint depends on. */
export function columnsUnder(constraint: UniqueModel): readonly ColumnModel[] {
  return ruleOf(constraint)?.reads ?? constraint.columns;
}

export function isWaived({ waived }: Write, constraint: UniqueModel, reason: Dependency['reason']): boolean {
  return !!waived?.some((dependency) => dependency.constraint === constraint && dependency.reason === reason);
}

/** The write whose statement does the work of this one. */
export function statementOf(write: Write): Write {
  let root = write;
  while (root.cause) root = root.cause;
  // Shortens the way for the next call.
  for (let step = write; step.cause; ) {
    const next: Write = step.cause;
    step.cause = root;
    step = next;
  }
  return root;
}
