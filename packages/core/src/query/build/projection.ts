import { QueryError } from '../../errors/errors.js';
import { isPlainObject } from '../../errors/wording.js';
import { columnOf, nullOf, outputOf } from '../../sql/nodes.js';
import type { SqlNode } from '../../sql/tree.js';
import { BASIC } from '../../types/resolve-type.js';
import { type Place, placeOf } from '../rows/place.js';
import { leavesOf, mapLeaves, type Shape, shapeOfDerived } from '../shape.js';
import { type QuerySpec, SpecifiedQuery } from '../spec.js';
import { typeOf } from '../terms/conversions.js';
import { constantOf, nodeOf } from '../terms/operands.js';
import { buildNested } from './build-select.js';
import { withTiesBroken } from './derived-selects.js';

/** The shape of what a `select` callback returned. */
export function shapeOf(projection: unknown, path = 'the selection'): Shape {
  const place = placeOf(projection);
  // Second, since for a row `instanceof` has to ask the proxy at the end of its prototypes, which is slow.
  if (!place && projection instanceof SpecifiedQuery) return listOf(projection.spec);
  if (place && isPlainObject(projection)) {
    throw new QueryError(
      `A row cannot be spread. For its columns write { ...omit(row) }, and for the entity { ${place.entity.name.toLowerCase()}: row }.`,
    );
  }
  const whole = place ? entityShape(place) : shapeOfDerived(projection);
  if (whole) return whole;
  if (isPlainObject(projection)) {
    const members = Object.entries(projection).map(
      ([name, member]) => [name, shapeOf(member, JSON.stringify(name))] as const,
    );
    if (members.length === 0) throw new QueryError(`The object for ${path} is empty. Select at least one value.`);
    return { kind: 'object', members: new Map(members) };
  }
  if (projection === undefined)
    throw new QueryError(
      `The value for ${path} is undefined. An arrow function returns an object in brackets: (b) => ({ … }).`,
    );
  const node = nodeOf(projection) ?? constantOf(projection, path);
  typeOf(node);
  return { kind: 'value', node };
}

function entityShape(place: Place): Shape {
  const { entity, pointer } = place;
  const nodes = place.columns(entity.table.columns);
  if (!pointer) return { kind: 'entity', entity, nodes, optional: place.optional };
  // A key that came from the foreign key would make up an entity where there is no row.
  if (place.step)
    for (const column of pointer.relation.foreignKey.targetKey.columns)
      nodes[column.index] = columnOf(place.source, column, true);
  return { kind: 'entity', entity, nodes, optional: true, pointer };
}

/** Selects null in place of the lazy columns of whole entities. Only for columns that no outer select reads. */
export function leaveOutLazy(shape: Shape, columns: SqlNode[]): void {
  if (shape.kind === 'value' || (shape.kind === 'entity' && shape.entity.table.isPlain)) return;
  let position = 0;
  let index = 0;
  mapLeaves(shape, (node, owner) => {
    if (owner.kind === 'entity') {
      const column = owner.entity.table.columns.at(index);
      if (column?.isLazy) columns[position] = nullOf(column.type);
      index = (index + 1) % leavesOf(owner).length;
    }
    position++;
    return node;
  });
}

// (select json_agg(array[s.c0, s.c1] order by s.c2) from (select title, price, year from book where … limit 3) as s)
function listOf(spec: QuerySpec): Shape {
  const built = buildNested(spec);
  const { columns, limit, offset, ...select } = built.select;
  const orderBy = withTiesBroken(built);
  const isCut = limit !== undefined || offset !== undefined;
  const all = [...columns];
  if (!select.distinct) leaveOutLazy(built.shape, all);
  const positions = orderBy.map(({ node }) => (all.includes(node) ? all.indexOf(node) : all.push(node) - 1));
  const source = { body: { ...select, columns: all, limit, offset, orderBy: isCut ? orderBy : undefined } };
  const outerOrder = orderBy.map((term, i) => ({ ...term, node: outputOf(source, positions[i], term.node) }));
  const node = {
    kind: 'list',
    source,
    width: columns.length,
    orderBy: outerOrder,
    type: BASIC.json,
    nullable: false,
  } as const;
  return { kind: 'list', node, item: built.shape };
}
