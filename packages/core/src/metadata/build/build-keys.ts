import { BadValue } from '../../types/column-type.js';
import { isKeyPart } from '../declarations.js';
import type { EntityModel, TableModel } from '../model.js';
import { columnsOfPart, relationNamed, valueNamed } from '../model.js';
import { rootOf } from './build-inheritance.js';
import { buildOwningSide, targetOf } from './build-relations.js';
import type { Site } from './draft.js';
import { attemptField, draft } from './draft.js';

/** Gives each table its key. A relation in a key needs its target's first. */
export function buildKeys(site: Site): void {
  const progress = new Map<EntityModel, 'started' | 'done'>();

  const visit = (entity: EntityModel): void => {
    if (progress.get(entity) === 'done') return;
    if (progress.has(entity))
      throw new BadValue(
        `The key of ${entity.name} would contain itself. Take { primary: true } off one of these relations.`,
      );
    progress.set(entity, 'started');
    for (const field of site.declared.get(entity)?.fields.filter(isKeyPart) ?? []) {
      if (site.brokenFields.get(entity)?.includes(field)) continue;
      attemptField(site, entity, field, () => {
        if (field.role === 'relation') {
          if (field.owner || field.kind.endsWith('many'))
            throw new BadValue(
              'Only a relation that holds its foreign key can be part of the key. Remove { primary: true }.',
            );
          visit(rootOf(targetOf(site, field.target)));
          buildOwningSide(site, entity, field);
        }
        const part = relationNamed(entity, field.property) ?? valueNamed(entity, field.property);
        if (part) addKeyPart(entity.table, part);
      });
    }
    progress.set(entity, 'done');
  };
  for (const entity of site.declared.keys()) if (!entity.base) visit(entity);
}

function addKeyPart(table: TableModel, part: TableModel['keyParts'][number]): void {
  const fresh = columnsOfPart(part).filter((column) => !table.key.includes(column));
  if (fresh.some(({ nullable, isLazy, isReadOnly }) => nullable || isLazy || isReadOnly))
    throw new BadValue('No part of a key can be nullable, lazy or read-only. Remove that option.');
  draft(table).key.push(...fresh);
  if (fresh.length > 0) draft(table).keyParts.push(part);
}
