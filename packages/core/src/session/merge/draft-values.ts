import { messageOf, sortOf, suggest } from '../../errors/wording.js';
import { describeState, type Instance } from '../../instances/entity-state.js';
import { readField } from '../../instances/fields.js';
import type { EmbeddedModel, EntityModel, FieldModel, RelationModel } from '../../metadata/model.js';
import { propertiesOf, relationNamed } from '../../metadata/model.js';
import { BadValue, isUnchanged, type Stored } from '../../types/column-type.js';
import { encodeJsonForm } from '../../types/json-form.js';
import { type Draft, type Mention, type Merging, pathTo } from './draft.js';
import { entriesOf, isInstance, isRecord, wasStored } from './read-data.js';

/** Checks the columns that a mention gives, and notes them in its draft. Returns the relations that it gives. */
export function draftValues(merging: Merging, draft: Draft, mention: Mention): [RelationModel, unknown][] {
  const { given, path, via } = mention;
  const { model, state } = draft;
  if (!isRecord(given) || given === draft.entity) return [];
  if (state && isInstance(given) && !wasStored(given)) {
    merging.complain(
      path || model.table.key[0].label,
      `${describeState(state)} exists, and this instance was made by its constructor, whose initialisers would erase stored values. Pass plain data with the properties that you mean.`,
    );
    return [];
  }

  const { version, discriminator, keyParts, key } = model.table;
  const entries = entriesOf(given, model);
  const stated = version && entries.find(([property]) => property === version.property)?.[1];
  const isStored = state?.status === 'stored';
  const isKey = ([name]: [string, unknown]): boolean => [...keyParts, ...key].some(({ property }) => property === name);
  if (version && isStored && stated === undefined && !(via && entries.every(isKey)))
    merging.complain(
      pathTo(path, version.property),
      `It is missing. Send the version with which ${describeState(state)} was read, so that a newer edit is not lost.`,
    );

  // What the database keeps may differ in a stale copy, which the commit refuses anyway.
  const isStale = isStored && stated !== undefined && stated !== state.row[(version as FieldModel).index];
  const reader = new ValueReader(merging, draft, mention, isStale);
  const relations: [RelationModel, unknown][] = [];
  for (const [property, value] of entries) {
    const relation = relationNamed(model, property);
    const field = model.fields.get(property);
    const member = field && !field.holder ? field : model.embedded.get(property);
    if (relation) relations.push([relation, value]);
    else if (member) reader.read(member, value);
    else if (property !== discriminator?.label) refuseUnknown(merging, model, path, property);
    else if (value !== model.discriminatorValue) merging.complain(pathTo(path, property), fixedClass(model));
  }
  return relations;
}

/** For data that only points to a row: its other properties are not merged, but must exist. */
export function checkNames(merging: Merging, { family, table }: EntityModel, { given, path }: Mention): void {
  if (!isRecord(given) || isInstance(given)) return;
  const known = [...family.flatMap(propertiesOf), table.discriminator?.label];
  for (const property of Object.keys(given))
    if (!known.includes(property)) refuseUnknown(merging, family[0], path, property);
}

function refuseUnknown(merging: Merging, model: EntityModel, path: string, property: string): void {
  const message = `${model.name} has no such property. ${suggest(property, propertiesOf(model))}`;
  merging.complain(pathTo(path, property.slice(0, 100)), message);
}

function fixedClass({ name, discriminatorValue }: EntityModel): string {
  return `It tells the class, and for this ${name} is always ${JSON.stringify(discriminatorValue)}. To change the class, remove the entity and save another.`;
}

class ValueReader {
  readonly #merging: Merging;
  readonly #draft: Draft;
  readonly #path: string;
  /** An entity's values are never in their JSON form. */
  readonly #isNative: boolean;
  readonly #isStale: boolean;

  constructor(merging: Merging, draft: Draft, { given, path }: Mention, isStale: boolean) {
    this.#merging = merging;
    this.#draft = draft;
    this.#path = path;
    this.#isNative = isInstance(given);
    this.#isStale = isStale;
  }

  read(member: FieldModel | EmbeddedModel, value: unknown): void {
    try {
      if ('members' in member) this.#readEmbedded(member, value);
      else if (value === null) this.#note(member, null, member.nullable && !member.requiredIn);
      else this.#note(member, this.#isNative ? member.type.encode(value) : encodeJsonForm(member.type, value), true);
    } catch (error) {
      this.#merging.complain(pathTo(this.#path, member.property), messageOf(error));
    }
  }

  #readEmbedded({ nullable, columns, members, property, class: valueClass }: EmbeddedModel, value: unknown): void {
    if (value === null && nullable) {
      for (const field of columns) this.#note(field, null, true);
      return;
    }
    if (!isRecord(value) || isInstance(value))
      throw new BadValue(`Expected an object with properties of ${valueClass.name}, but got ${sortOf(value)}.`);
    const isValueObject: boolean = value instanceof valueClass;
    for (const name of isValueObject ? members.keys() : Object.keys(value)) {
      const member = members.get(name);
      const inner = (value as Instance)[name];
      if (member && inner !== undefined) this.read(member, inner);
      else if (!member)
        this.#merging.complain(
          pathTo(this.#path, `${property}.${name.slice(0, 100)}`),
          `${valueClass.name} has no such property. ${suggest(name, members.keys())}`,
        );
    }
  }

  #note(field: FieldModel, stored: Stored, mayBeNull: boolean): void {
    const { model, state, entity, values } = this.#draft;
    const { table } = model;
    const { type } = field;
    const isStored = state?.status === 'stored';
    const earlier = values.get(field);
    if (
      earlier !== undefined &&
      (earlier === null || stored === null ? earlier !== stored : !type.same(stored, earlier))
    )
      throw new BadValue(`The data gives this ${model.name} twice, with different values. Make them agree.`);
    if (field === table.discriminator && stored !== model.discriminatorValue) throw new BadValue(fixedClass(model));

    // A form sends null for what a new row has yet to get.
    const isFilledIn =
      field.isReadOnly || table.key.includes(field) || field === table.version || field.fallback?.kind === 'now';
    const isPointer = !mayBeNull && model.foreignKeys.some(({ columns }) => columns.includes(field));
    if (!isStored && stored === null && (isFilledIn || isPointer)) return;
    if (isStored && field.isUpdatedAt && stored !== null) return;

    if (!isStored || !isUnchanged(type, readField(entity, field), stored)) {
      // A time inside a value object goes when the whole object does.
      const isCreatedAt = isStored && field.fallback?.kind === 'now' && !(field.holder && mayBeNull && stored === null);
      const isKept = field.isReadOnly || isCreatedAt;
      // An entity that is copied into a new row cannot leave out what the database gave it.
      if (isKept && (this.#isStale || (!isStored && this.#isNative))) return;
      if (isKept || table.isReadOnly)
        throw new BadValue('It is read-only, and differs from the stored value. Leave it out, or as it was read.');
      if (field === table.deletedAt && (isStored || stored !== null))
        throw new BadValue('merge neither deletes nor restores. Call session.remove or session.restore.');
      if (isStored && table.key.includes(field)) throw new BadValue('The key of a stored entity cannot change.');
      if (stored === null && !mayBeNull)
        throw new BadValue('It is null, and its column is not nullable. Give it a value.');
      if (stored !== null) type.fit(stored);
    }
    values.set(field, stored);
  }
}
