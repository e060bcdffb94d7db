import type { RawRow } from '../driver/driver.js';
import { DataError } from '../errors/errors.js';
import { messageOf } from '../errors/wording.js';
import { valueObject, valuesInside } from '../instances/fields.js';
import type { ColumnModel, EmbeddedModel, EntityModel, FieldModel, RelationModel } from '../metadata/model.js';
import { describeKey, witnessOf } from '../metadata/row-keys.js';
import { leavesOf, type Shape } from '../query/shape.js';
import type { Dialect } from '../sql/dialect.js';
import { columnsBehind } from '../sql/inspect.js';
import type { SqlNode } from '../sql/tree.js';
import { BadValue, type ColumnType } from '../types/column-type.js';
import { readColumn, unreadable } from './read-column.js';

export type Decoder = (row: RawRow) => unknown;

/** Makes the function that builds one result from a row whose columns, from `start` on, are the shape's. */
export function decoderOf(
  shape: Shape,
  start: number,
  dialect: Dialect,
  toEntity: (entity: EntityModel, row: RawRow) => object,
): Decoder {
  let position = start;
  const decoder = (part: Shape, name: string): Decoder => {
    const at = position;
    switch (part.kind) {
      case 'value':
        position++;
        return valueDecoder(part.node, at, name, dialect);
      case 'entity': {
        const { entity, nodes, optional, pointer } = part;
        const key = optional ? at + witnessOf(entity).index : at;
        position += leavesOf(part).length;
        const end = position;
        return (row) => {
          if (!optional || row[key] !== null) return toEntity(entity, row.slice(at, at + nodes.length));
          if (pointer) checkPointsNowhere(pointer.relation, row.slice(at + nodes.length, end), dialect);
          return null;
        };
      }
      case 'list': {
        position++;
        const types = leavesOf(part.item).map(({ type }) => type as ColumnType);
        const item = decoderOf(part.item, 0, dialect, toEntity);
        const unpack = (packed: RawRow): RawRow =>
          packed.map((member, i) => (member === null ? null : dialect.unpack(member, types[i])));
        return (row) =>
          row[at] === null ? null : JSON.parse(row[at] as string).map((packed: RawRow) => item(unpack(packed)));
      }
      case 'object': {
        if (part.presence) position++;
        const names = [...part.members.keys()];
        const members = [...part.members].map(([key, member]) => decoder(member, JSON.stringify(key)));
        // A copy of this has its properties already, so that assigning to "__proto__" is like any other.
        const blank = Object.fromEntries(names.map((key) => [key, null as unknown]));
        return (row) => {
          if (part.presence && row[at] === null) return null;
          const result = { ...blank };
          for (let i = 0; i < names.length; i++) result[names[i]] = members[i](row);
          if (!part.embedded) return result;
          const values = new Map(valuesInside(part.embedded, result));
          checkWhole(part.embedded, values);
          return valueObject(part.embedded, (field) => values.get(field));
        };
      }
    }
  };
  return decoder(shape, 'the selected value');
}

function checkPointsNowhere({ foreignKey }: RelationModel, raw: RawRow, dialect: Dialect): void {
  if (raw.includes(null)) return;
  const { columns, targetKey } = foreignKey;
  const key = columns.map((column, i) => readColumn(dialect, column, raw[i]));
  const reason = `It points to ${describeKey(targetKey, key)}, which does not exist. Mend the row, or map the relation with { dangling: 'null' }.`;
  throw unreadable(columns.at(-1) as ColumnModel, new BadValue(reason));
}

/** The table lets a required member of a nullable value object be null by itself. */
function checkWhole({ columns, nullable }: EmbeddedModel, values: ReadonlyMap<FieldModel, unknown>): void {
  const isNull = (field: FieldModel): boolean => values.get(field) === null;
  const isThere = (holder: EmbeddedModel): boolean =>
    holder.columns.some((field) => (values.has(field) ? !isNull(field) : !nullable));
  const missing = columns.find((field) => field.requiredIn && isNull(field) && isThere(field.requiredIn));
  if (missing) throw unreadable(missing, undefined);
}

function valueDecoder(node: SqlNode, at: number, name: string, dialect: Dialect): Decoder {
  const type = node.type as ColumnType;
  const read = dialect.reader(type);
  return (row) => {
    if (row[at] === null) {
      if (node.isRequired)
        throw new DataError(
          `Cannot read ${name}: it is null, though notNull() says that it never is. Use coalesce, or remove notNull().`,
        );
      if (node.kind === 'column' && !node.nullable) throw unreadable(node.column, undefined);
      return null;
    }
    try {
      return type.decode(read(row[at]));
    } catch (cause) {
      const origins = node.kind === 'column' ? [node.column] : node.kind === 'output' ? columnsBehind(node) : [];
      if (origins.length === 1) throw unreadable(origins[0], cause);
      throw new DataError(
        `Cannot read ${name} as '${type.kind}'. ${messageOf(cause)}`,
        cause instanceof BadValue ? undefined : { cause },
      );
    }
  };
}
