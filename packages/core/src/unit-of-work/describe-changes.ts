import type { EntityState } from '../instances/entity-state.js';
import { readField } from '../instances/fields.js';
import { publicKey } from '../instances/keys.js';
import type { ColumnModel, FieldModel } from '../metadata/model.js';
import type { Stored } from '../types/column-type.js';
import { decodeOrNull } from '../types/column-type.js';
import type { ChangeSet, Entry } from './detect/change-set.js';
import { type Cell, resolved } from './row-change.js';

/** One piece of pending work. */
export interface Change {
  /** The tracked instance. For a link or an unlink, the owner of the collection. */
  readonly entity: object;
  /** As `get` takes it. Undefined while the database has yet to generate it. */
  readonly key: unknown;
  /** `link` and `unlink` are rows of a many-to-many's link table, seen from the side that defines it. */
  readonly kind: 'insert' | 'update' | 'delete' | 'link' | 'unlink';
  /** For a link or an unlink: the key of the member, which a new one does not hold until the flush has ended. */
  readonly memberKey?: unknown;
  /** The columns to write. For a delete, all of them, with the values that they had. */
  readonly properties: readonly PropertyChange[];
}

/** One column of a `Change`, with its value before and after. */
export interface PropertyChange {
  /** Its name, or that of the relation where only that maps the column. */
  readonly property: string;
  /** Its name in the database, unquoted. */
  readonly column: string;
  /** For a foreign key this is the key, and for a link it is the member. Undefined on a new entity. */
  readonly oldValue: unknown;
  /** Undefined where the value is yet to be generated. */
  readonly newValue: unknown;
}

export function describeChanges({ entries, links }: Pick<ChangeSet, 'entries' | 'links'>): Change[] {
  const rows = entries.flatMap((entry): Change[] => {
    const { state, change, issues = [] } = entry;
    const refused =
      change?.kind === 'delete' ? [] : issues.flatMap(({ property }) => state.model.fields.get(property) ?? []);
    if (!change && (entry.removal || refused.length === 0)) return [];
    const { version } = state.model.table;
    const columns = state.model.columns.filter(({ isVirtual }) => !isVirtual);
    const kind = change?.kind ?? 'update';
    // The version rises with every update, and is no edit of the program's.
    const isShown = (column: ColumnModel): boolean =>
      kind !== 'update' ||
      (column !== version && (!!change?.columns.includes(column) || refused.some((field) => field === column)));
    return [
      {
        entity: state.entity,
        key: keyIn(state, entry.cells),
        kind,
        properties: columns.filter(isShown).map((column) => describeColumn(entry, column)),
      },
    ];
  });
  const cells = new Map(links.length > 0 ? entries.map((entry) => [entry.state, entry.cells]) : []);
  const pairs = links.map(({ relation, owner, member, linked }): Change => {
    const column = relation.onwardKey?.columns.map(({ name }) => name).join(', ') ?? '';
    const [oldValue, newValue] = linked ? [undefined, member.entity] : [member.entity, undefined];
    return {
      entity: owner.entity,
      key: keyIn(owner, cells.get(owner) ?? []),
      kind: linked ? 'link' : 'unlink',
      memberKey: keyIn(member, cells.get(member) ?? []),
      properties: [{ property: relation.property, column, oldValue, newValue }],
    };
  });
  return [...rows, ...pairs];
}

function keyIn({ status, row, model: { table } }: EntityState, cells: Entry['cells']): unknown {
  const known = status === 'new' ? cells.map((cell) => resolved(cell as Cell)) : row;
  return table.key.every(({ index }) => known[index] !== undefined) ? publicKey(table, known as Stored[]) : undefined;
}

function describeColumn({ state, cells, removal, issues }: Entry, column: ColumnModel): PropertyChange {
  const decode = (cell: Cell | undefined): unknown => {
    const stored = cell === undefined ? undefined : resolved(cell);
    return stored === undefined ? undefined : decodeOrNull(column.type, stored);
  };
  const isRefused = column.property !== undefined && issues?.some(({ property }) => property === column.property);
  const newValue = removal
    ? undefined
    : isRefused
      ? readField(state.entity, column as FieldModel)
      : decode(cells[column.index]);
  return { property: column.label, column: column.name, oldValue: decode(state.row[column.index]), newValue };
}
