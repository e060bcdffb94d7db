import { QueryError } from '../../errors/errors.js';
import { isPlainObject } from '../../errors/wording.js';
import { homesOf } from '../../metadata/hierarchy.js';
import type { EntityModel } from '../../metadata/model.js';
import { outputOf } from '../../sql/nodes.js';
import type { Cte, Join, Source, SqlNode } from '../../sql/tree.js';
import type { TypeSpec } from '../../types/column-type.js';
import { entityModel } from '../entity-model.js';
import { derivedRow } from '../rows/derived-row.js';
import { inScope, newScope, Place, type Scope } from '../rows/place.js';
import { ownerKeySource, placeOfTargets, relates } from '../rows/related.js';
import { rowAt, subclassOf } from '../rows/row.js';
import { tableSource } from '../rows/table-source.js';
import { distinguishing, overOutputs, type Shape } from '../shape.js';
import type { SourceSpec } from '../spec.js';
import { checkIdentifier, declaredType } from '../terms/sql-tag.js';
import { currentBuild } from './build-context.js';
import { buildNested } from './build-select.js';
import { buildCompound, buildCte, type Derived } from './compounds.js';
import { otherTable } from './other-table.js';

/** One source of a select that is being built. */
export interface OpenSource {
  readonly source: Source;
  readonly scope: Scope;
  /** Where the source is a table. */
  readonly place?: Place;
  /** For a collection: what makes a row one of its members. */
  readonly condition?: SqlNode;
  /** A common table expression that the select has to define. */
  readonly localCte?: Cte;
  /** What callbacks receive. */
  row(): unknown;
  identity(): readonly SqlNode[] | undefined;
}

export function openSource(spec: SourceSpec, joins: Join[]): OpenSource {
  const scope = newScope(joins);
  switch (spec.kind) {
    case 'entity': {
      const entity = narrowed(entityModel(currentBuild().model, spec.entityClass), spec.subclasses);
      const table = spec.options ? otherTable(entity, spec.options) : entity.table;
      const source = tableSource(entity, scope.visibility, table);
      if (entity.home.partOf) source.certainParts = homesOf(entity).slice(1);
      return openPlace(new Place(entity, scope, source));
    }
    case 'members': {
      const place = placeOfTargets(
        { ...spec.relation, target: narrowed(spec.relation.target, spec.subclasses) },
        scope,
      );
      return openPlace(place, relates(spec.relation, spec.owner, ownerKeySource(spec.relation, place)));
    }
    case 'query': {
      const built = buildNested(spec.spec);
      return openDerived({ body: built.select }, { shape: built.shape, built }, scope);
    }
    case 'set': {
      const compound = buildCompound(spec.operator, buildNested(spec.left), buildNested(spec.right));
      return openDerived({ body: compound.body }, compound, scope);
    }
    case 'cte': {
      const { cte, ...derived } = buildCte(spec);
      return { ...openDerived({ cte }, derived, scope), localCte: spec.isLocal ? cte : undefined };
    }
    case 'self': {
      const source = { cte: spec.cte };
      spec.uses.push(source);
      return openDerived(source, spec, scope);
    }
    case 'raw': {
      const source = { raw: spec.node };
      return { source, scope, row: derivedRow(declaredShape(source, spec.columns), scope), identity: () => undefined };
    }
  }
}

export function openPlace(place: Place, condition?: SqlNode): OpenSource {
  const row = rowAt(place);
  return {
    source: place.source,
    scope: place.scope,
    place,
    condition,
    row: () => row,
    identity: () => (place.entity.table.key.length > 0 ? place.key() : undefined),
  };
}

export function narrowed(entity: EntityModel, subclasses: readonly unknown[] | undefined): EntityModel {
  return subclasses ? subclasses.reduce(subclassOf, entity) : entity;
}

function openDerived(source: Source, { shape: inner, built, isDistinct }: Derived, scope: Scope): OpenSource {
  const shape = overOutputs(inner, source);
  // Only paging needs to tell the rows apart, so only then does the subquery select what does.
  const exposed = (node: SqlNode, columns: SqlNode[]): SqlNode =>
    outputOf(source, columns.includes(node) ? columns.indexOf(node) : columns.push(node) - 1, node);
  const identity = (): readonly SqlNode[] | undefined =>
    (isDistinct ? distinguishing(shape) : built?.identity()?.map((node) => exposed(node, built.select.columns)))?.map(
      (node) => inScope(node, scope),
    );
  return { source, scope, row: derivedRow(shape, scope), identity };
}

export function declaredShape(source: Source, columns: unknown): Shape {
  if (!isPlainObject(columns) || Object.keys(columns).length === 0) {
    throw new QueryError("Declare the columns of raw SQL as an object of names and types, such as { id: 'integer' }.");
  }
  const members = Object.entries(columns).map(([name, spec]): [string, Shape] => [
    name,
    {
      kind: 'value',
      node: {
        kind: 'output',
        source,
        name: checkIdentifier(name),
        type: declaredType(spec as TypeSpec),
        nullable: true,
      },
    },
  ]);
  return { kind: 'object', members: new Map(members) };
}
