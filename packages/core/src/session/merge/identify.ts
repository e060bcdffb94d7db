import { NotFoundError } from '../../errors/errors.js';
import { messageOf, sortOf, suggest } from '../../errors/wording.js';
import { describeState, type EntityState, type Instance, stateOf } from '../../instances/entity-state.js';
import { identityOfKey } from '../../instances/keys.js';
import { entitiesIn, readRelation } from '../../instances/relation-properties.js';
import { isA } from '../../metadata/hierarchy.js';
import type { ColumnModel, EntityModel, Lookup } from '../../metadata/model.js';
import { describeKey } from '../../metadata/row-keys.js';
import type { Stored } from '../../types/column-type.js';
import { type Identity, identityOf } from '../../types/identity.js';
import { encodeJsonForm } from '../../types/json-form.js';
import { ensure } from '../../unit-of-work/ensure.js';
import { type Cells, cellOf, type Draft, type Mention, type Merging, pathTo } from './draft.js';
import type { Finder, RowKey } from './find-rows.js';
import { newInstance } from './new-instance.js';
import { cellsIn, isInstance, isRecord, wasStored } from './read-data.js';

/** A mention with what it tells of its row. Without a whole key, it stands for a new one. */
export interface Keyed extends Mention {
  readonly cells: Cells;
  readonly key: RowKey | undefined;
}

/** Undefined where the mention is wrong. */
export function readKey(merging: Merging, entity: EntityModel, mention: Mention): Keyed | undefined {
  const { given, path, via } = mention;
  const { table, name } = entity;
  const foreignKey = via?.relation.foreignKey;
  const lookups = [
    ...new Set([table.lookups[0], ...(via?.relation.keyHolder === 'self' ? [via.relation.foreignKey.targetKey] : [])]),
  ];
  const bare = lookups[lookups.length - 1];
  const isWrong = isInstance(given)
    ? !(given instanceof entity.class) && stateOf(given as Instance)?.status !== 'reference'
    : !isRecord(given) && (given === null || given === undefined || Array.isArray(given) || bare.columns.length > 1);
  if (isWrong)
    return merging.complain(path, `Expected an object with properties of ${name}, but got ${sortOf(given)}.`);

  const cells: Cells = new Map();
  for (const column of isRecord(given) ? lookups.flatMap(({ columns }) => columns) : bare.columns) {
    try {
      for (const [, cell] of cellsIn(given, entity, [column])) cells.set(column, cell);
    } catch (error) {
      return merging.complain(isRecord(given) ? pathTo(path, column.label) : path, messageOf(error));
    }
  }
  if (via && foreignKey && via.relation.keyHolder !== 'link') {
    // A child takes its parent's key, and a parent the columns that it shares with its child's key.
    const isChild = via.relation.keyHolder === 'target';
    for (const [i, held] of foreignKey.columns.entries()) {
      const pointed = foreignKey.targetKey.columns[i];
      const [own, theirs] = isChild ? [held, pointed] : [pointed, held];
      const cell = isChild || via.owner.model.table.key.includes(theirs) ? cellOf(via.owner, theirs) : undefined;
      if (cell !== undefined && cell !== null && !cells.has(own)) cells.set(own, cell);
    }
  }
  const isWhole = ({ columns }: Lookup): boolean => columns.length > 0 && columns.every((one) => cells.has(one));
  // Where both are given, the one that the foreign key holds shares a statement with the present targets.
  const lookup = lookups.findLast(isWhole);
  const key = lookup && { lookup, values: lookup.columns.map((column) => cells.get(column) as Stored) };
  return { ...mention, cells, key };
}

/** Finds or makes the draft that a mention stands for. */
export class Identifier {
  readonly #merging: Merging;
  readonly #entity: EntityModel;
  readonly #find: Finder;
  readonly #unsaved = new Map<Draft, Map<Identity, Instance>>();

  constructor(merging: Merging, entity: EntityModel, find: Finder) {
    this.#merging = merging;
    this.#entity = entity;
    this.#find = find;
  }

  /** `mustExist`: the data only points to the row, and cannot make it. */
  draftOf(mention: Keyed, mustExist: boolean): Draft | undefined {
    const merging = this.#merging;
    const { given, key, path } = mention;
    const { tracker } = merging.loader;
    const known = isRecord(given) ? merging.byObject.get(given) : undefined;
    if (known && isA(known.model, this.#entity)) return known;

    const own = isInstance(given) ? stateOf(given as Instance) : undefined;
    const isOwnNew = own?.owner === tracker && own.status === 'new';
    const found = isOwnNew ? own : key && (this.#find(key) ?? this.#unsavedMember(mention, key));
    if (found === 'hidden' || (found && !isA(found.model, this.#entity))) return this.#notFound(mention);
    if (found && tracker.removed.has(found))
      return merging.complain(path, `This session is removing ${describeState(found)}. Call save on it first.`);
    const draft = found ? merging.draftFor(found.model, found.entity, found) : this.#newDraft(mention, mustExist);
    if (draft && isRecord(given) && !mustExist) merging.byObject.set(given, draft);
    return draft;
  }

  /** A member that an earlier call added is in no identity map yet. */
  #unsavedMember({ via }: Keyed, { values }: RowKey): EntityState | undefined {
    if (!via?.owner.state) return undefined;
    const members = ensure(this.#unsaved, via.owner, () => {
      const held = entitiesIn(via.relation, readRelation(via.owner.entity, via.relation));
      return new Map(held.filter((one) => !wasStored(one)).map((one) => [identityOfKey(one, this.#entity), one]));
    });
    const member = members.get(identityOf(values));
    return member && this.#merging.loader.tracker.admit(member, via.relation.label, this.#entity);
  }

  #newDraft(mention: Keyed, mustExist: boolean): Draft | undefined {
    const merging = this.#merging;
    const { given, key, path, cells } = mention;
    const { table, name, foreignKeys } = this.#entity;
    const byKey = ensure(merging.newByKey, key?.lookup ?? table, () => new Map());
    const twin = key && byKey.get(identityOf(key.values));
    if (twin) return twin;
    if (mustExist && !key)
      return merging.complain(
        path,
        `It has no key to point to. To make a new ${name}, name the relation in { include }.`,
      );

    // A generated key or a version shows that the data came from a row, which is gone.
    const isGenerated = (column: ColumnModel): boolean =>
      !!column.fallback &&
      column.fallback.kind !== 'constant' &&
      !foreignKeys.some(({ columns }) => columns.includes(column));
    const hasVersion =
      isRecord(given) && table.version && (wasStored(given) || !isInstance(given)) && given[table.version.property];
    const hasGenerated = table.key.some((column) => cells.has(column) && isGenerated(column));
    if (mustExist || !isRecord(given) || hasGenerated || (key && hasVersion)) return this.#notFound(mention);
    if (table.isReadOnly) return merging.complain(path, `${name} is read-only, so merge cannot make one.`);

    const model = this.#classOf(given, path);
    if (!model) return undefined;
    const draft = merging.draftFor(model, newInstance(model), undefined);
    for (const [column, cell] of cells) draft.cells.set(column, cell);
    if (key) byKey.set(identityOf(key.values), draft);
    return draft;
  }

  #classOf(given: Instance, path: string): EntityModel | undefined {
    const entity = this.#entity;
    const { discriminator } = entity.table;
    if (!discriminator) return entity;
    const concrete = entity.family.filter(({ discriminatorValue }) => discriminatorValue !== undefined);
    const named = isInstance(given) ? undefined : given[discriminator.label];
    const isMeant = (one: EntityModel): boolean => {
      if (isInstance(given)) return one.class === given.constructor;
      if (named === undefined) return one === entity;
      try {
        return one.discriminatorValue === encodeJsonForm(discriminator.type, named);
      } catch {
        return false;
      }
    };
    const names = concrete.map(({ discriminatorValue }) => String(discriminatorValue));
    return (
      concrete.find(isMeant) ??
      this.#merging.complain(
        pathTo(path, discriminator.label),
        `It has to tell the class of a new ${entity.name}. ${typeof named === 'string' ? suggest(named, names) : `Use one of: ${names.join(', ')}.`}`,
      )
    );
  }

  /** A hidden row gets the same words as one that does not exist. */
  #notFound({ key, path }: Keyed): undefined {
    const { name } = this.#entity;
    const row = key
      ? describeKey({ ...key.lookup, table: { ...key.lookup.table, label: name } }, key.values)
      : `The ${name}`;
    this.#merging.missing ??= new NotFoundError(
      `${row}${path && `, at ${path},`} does not exist, or is deleted or hidden by a filter. Check the key; for a new ${name}, leave out a generated key and the version.`,
    );
  }
}
