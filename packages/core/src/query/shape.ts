import type { EmbeddedModel, EntityModel, RelationModel } from '../metadata/model.js';
import { valuesAt } from '../metadata/row-keys.js';
import { outputOf } from '../sql/nodes.js';
import type { Source, SqlNode } from '../sql/tree.js';

/** How the flat columns of a select make up each result. */
export type Shape =
  | { readonly kind: 'value'; readonly node: SqlNode }
  | EntityShape
  /** `presence` is null where the whole object is. With `embedded`, the object is an instance of that class. */
  | {
      readonly kind: 'object';
      readonly members: ReadonlyMap<string, Shape>;
      readonly presence?: SqlNode;
      readonly embedded?: EmbeddedModel;
    }
  /** One column of packed rows, each of which makes an `item`. */
  | { readonly kind: 'list'; readonly node: SqlNode; readonly item: Shape };

export interface EntityShape {
  readonly kind: 'entity';
  readonly entity: EntityModel;
  /** One for each column of the entity's table. */
  readonly nodes: readonly SqlNode[];
  readonly optional: boolean;
  readonly pointer?: Pointer;
}

/** A foreign key that no constraint checks. Selected with its target, it tells a dangling key from a null. */
export interface Pointer {
  readonly relation: RelationModel;
  readonly nodes: readonly SqlNode[];
}

/** The columns of a shape, in the order in which they are selected and read. */
export function leavesOf(shape: Shape): readonly SqlNode[] {
  if (shape.kind === 'entity') return shape.pointer ? [...shape.nodes, ...shape.pointer.nodes] : shape.nodes;
  if (shape.kind !== 'object') return [shape.node];
  return [...(shape.presence ? [shape.presence] : []), ...[...shape.members.values()].flatMap(leavesOf)];
}

/** Replaces the columns of a shape, in the order of `leavesOf`. */
export function mapLeaves(shape: Shape, replace: (node: SqlNode, owner: Shape) => SqlNode): Shape {
  if (shape.kind === 'entity') {
    const nodes = shape.nodes.map((node) => replace(node, shape));
    return {
      ...shape,
      nodes,
      pointer: shape.pointer && { ...shape.pointer, nodes: shape.pointer.nodes.map((node) => replace(node, shape)) },
      optional: shape.optional || nodes.some((node, i) => node.nullable && !shape.nodes[i].nullable),
    };
  }
  if (shape.kind !== 'object') return { ...shape, node: replace(shape.node, shape) };
  const presence = shape.presence && replace(shape.presence, shape);
  return {
    ...shape,
    presence,
    members: new Map([...shape.members].map(([name, member]) => [name, mapLeaves(member, replace)])),
  };
}

/** The same shape, as seen by a select that reads it from `source`. */
export function overOutputs(shape: Shape, source: Source): Shape {
  let position = 0;
  return mapLeaves(shape, (node) => ({ ...outputOf(source, position++, node), isRequired: node.isRequired }));
}

/** The columns that tell results apart: an entity's key, and every value. */
export function distinguishing(shape: Shape): readonly SqlNode[] {
  if (shape.kind === 'entity') {
    const { key } = shape.entity.table;
    return key.length > 0 ? valuesAt(shape.nodes, key) : shape.nodes;
  }
  return shape.kind === 'object' ? [...shape.members.values()].flatMap(distinguishing) : [shape.node];
}

/** The property under which the row of a subquery keeps its shape. */
export const SHAPE = Symbol('shape');

/** The shape of an object or a list that a subquery gave, where it is selected whole. */
export function shapeOfDerived(row: unknown): Shape | undefined {
  return typeof row === 'object' && row !== null ? (row as { [SHAPE]?: Shape })[SHAPE] : undefined;
}
