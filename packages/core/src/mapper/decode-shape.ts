import type { RawRow } from '../driver/driver.js';
import { DataError } from '../errors/errors.js';
import { messageOf } from '../errors/wording.js';
import { valueObject, valuesInside } from '../instances/fields.js';
import type { EntityModel } from '../metadata/model.js';
import { witnessOf } from '../metadata/row-keys.js';
import { leavesOf, type Shape } from '../query/shape.js';
import type { Dialect } from '../sql/dialect.js';
import type { SqlNode } from '../sql/tree.js';
import { BadValue, type ColumnType } from '../types/column-type.js';
import { unreadable } from './mapper.js';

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
        const { entity, nodes, optional } = part;
        const key = optional ? at + witnessOf(entity).index : at;
        position += nodes.length;
        return (row) => (optional && row[key] === null ? null : toEntity(entity, row.slice(at, at + nodes.length)));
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
          return valueObject(part.embedded, (field) => values.get(field));
        };
      }
    }
  };
  return decoder(shape, 'the selected value');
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
      if (node.kind === 'column') throw unreadable(node.column, cause);
      throw new DataError(
        `Cannot read ${name} as '${type.kind}'. ${messageOf(cause)}`,
        cause instanceof BadValue ? undefined : { cause },
      );
    }
  };
}
