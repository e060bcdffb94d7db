import {
  Check,
  Column,
  DeletedAt,
  Entity,
  ManyToMany,
  ManyToOne,
  OneToMany,
  OneToOne,
  PrimaryKey,
  Unique,
  Version,
} from 'tenon-orm';
import {
  type Blueprint,
  childrenName,
  columnsTo,
  keyNames,
  membersName,
  ownersName,
  parentName,
  type Table,
} from './blueprint.js';

// biome-ignore lint/suspicious/noExplicitAny: the properties differ from one schema to the next
export type Thing = Record<string, any>;
export type ThingClass = new () => Thing;

export interface Family {
  readonly root: ThingClass;
  /** The classes of rows of either kind. Without inheritance, both are the root. */
  readonly a: ThingClass;
  readonly b: ThingClass;
}

const named = (name: string, base: ThingClass | undefined = undefined): ThingClass =>
  Object.defineProperty(base ? class extends base {} : class {}, 'name', { value: name });

/** Calls the decorators as the compiler would. */
export function classesOf({ tables, references, pairings }: Blueprint): Family[] {
  const roots = tables.map((_, i) => named(`T${i}`));
  const decorate = (table: number, property: string, decorator: unknown) =>
    (decorator as PropertyDecorator)(roots[table].prototype, property);

  for (const [i, table] of tables.entries()) {
    for (const name of keyNames(table)) decorate(i, name, keyOf(table));
    decorate(i, 'tag', Column('text'));
    decorate(i, 'amount', Column('integer'));
    decorate(i, 'notes', Column('json'));
    decorate(i, 'slot', Column('integer', { nullable: table.slot === 'free' || table.slot === 'nullable' }));
    if (table.isVersioned) decorate(i, 'version', Version());
    if (table.isSoft) decorate(i, 'deletedAt', DeletedAt());
  }

  for (const [i, { from, to, isUnique, inverse, nullable, deferrable, onDelete }] of references.entries()) {
    const options = { nullable, deferrable, onDelete, column: columnsTo(tables[to], parentName(i)) };
    decorate(from, parentName(i), isUnique ? OneToOne(() => roots[to], options) : ManyToOne(() => roots[to], options));
    if (inverse === 'none') continue;
    const ownership = inverse === 'plain' ? {} : { [inverse]: true };
    const side = [() => roots[from], (child: Thing) => child[parentName(i)], ownership] as const;
    decorate(to, childrenName(i), isUnique ? OneToOne(...side) : OneToMany(...side));
  }

  for (const [i, { from, to, hasInverse }] of pairings.entries()) {
    const names = {
      table: `pairs${i}`,
      column: columnsTo(tables[from], 'owner'),
      targetColumn: columnsTo(tables[to], 'member'),
    };
    decorate(
      from,
      membersName(i),
      ManyToMany(() => roots[to], names),
    );
    const pick = (owner: Thing) => owner[membersName(i)];
    if (hasInverse)
      decorate(
        to,
        ownersName(i),
        ManyToMany(() => roots[from], pick),
      );
  }

  return tables.map((table, i) => familyOf(roots[i], table, `t${i}`));
}

function keyOf({ key }: Table) {
  return key === 'uuid' ? PrimaryKey('uuid') : PrimaryKey('integer', { generated: key === 'generated' });
}

function familyOf(root: ThingClass, { slot, inheritance }: Table, table: string): Family {
  Check('amount >= 0')(root);
  if (slot !== 'free') Unique<Thing>((row) => [row.slot], { deferrable: slot === 'deferrable' })(root);
  if (inheritance === 'none') {
    Column('integer')(root.prototype, 'extra');
    Entity(table)(root);
    return { root, a: root, b: root };
  }
  Entity({ table, inheritance, abstract: true })(root);
  const [a, b] = ['a', 'b'].map((kind) => {
    const subclass = named(root.name + kind, root);
    Column('integer', { name: `extra_${kind}` })(subclass.prototype, 'extra');
    Entity({ discriminatorValue: kind, ...(inheritance === 'joined' && { table: table + kind }) })(subclass);
    return subclass;
  });
  return { root, a, b };
}
