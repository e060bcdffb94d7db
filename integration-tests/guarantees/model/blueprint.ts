import fc from 'fast-check';

/** A schema, as plain data. Both the entity classes and the oracle are made from it. */
export interface Blueprint {
  readonly tables: readonly Table[];
  readonly references: readonly Reference[];
  readonly pairings: readonly Pairing[];
}

export interface Table {
  readonly key: 'generated' | 'uuid' | 'assigned' | 'composite';
  /** The column `slot` is unique, unless this is 'free'. */
  readonly slot: 'free' | 'nullable' | 'required' | 'deferrable';
  readonly inheritance: 'none' | 'single-table' | 'joined';
  readonly isVersioned: boolean;
  readonly isSoft: boolean;
}

/** A foreign key from the table `from` to the table `to`. */
export interface Reference {
  readonly from: number;
  readonly to: number;
  readonly isUnique: boolean;
  readonly nullable: boolean;
  readonly deferrable: boolean;
  readonly onDelete: 'no action' | 'cascade' | 'set null';
  readonly inverse: 'none' | 'plain' | 'cascadeRemove' | 'orphanRemoval';
}

/** A many-to-many relation. */
export interface Pairing {
  readonly from: number;
  readonly to: number;
  readonly hasInverse: boolean;
}

/** Shrinks to false. */
export const oneIn = (count: number) => fc.nat(count - 1).map((drawn) => drawn === count - 1);

const table = fc.record<Table>({
  key: fc.constantFrom('generated', 'assigned', 'generated', 'composite', 'uuid'),
  slot: fc.constantFrom('free', 'nullable', 'required', 'deferrable'),
  inheritance: fc.constantFrom('none', 'none', 'none', 'single-table', 'joined'),
  isVersioned: fc.boolean(),
  isSoft: oneIn(4),
});

const ends = { from: fc.nat(3), to: fc.nat(3) };

const reference = fc.record<Reference>({
  ...ends,
  isUnique: oneIn(5),
  nullable: oneIn(2).map((isRequired) => !isRequired),
  deferrable: oneIn(4),
  onDelete: fc.constantFrom('no action', 'no action', 'cascade', 'set null'),
  inverse: fc.constantFrom('none', 'plain', 'cascadeRemove', 'orphanRemoval'),
});

export const blueprints: fc.Arbitrary<Blueprint> = fc
  .record({
    tables: fc.array(table, { minLength: 1, maxLength: 4 }),
    references: fc.array(reference, { maxLength: 5 }),
    pairings: fc.array(fc.record<Pairing>({ ...ends, hasInverse: fc.boolean() }), { maxLength: 2 }),
    allowsKnots: oneIn(8),
  })
  .map(({ tables, references, pairings, allowsKnots }) => {
    const within = <T extends Reference | Pairing>(one: T): T => ({
      ...one,
      from: one.from % tables.length,
      to: one.to % tables.length,
    });
    return {
      tables,
      references: references.map(within).map((one) => ({
        ...one,
        nullable: one.nullable || one.onDelete === 'set null',
        // Tables that need each other at once can hold few rows, so most schemas leave a way in.
        deferrable: one.deferrable || (!one.nullable && one.to >= one.from && !allowsKnots),
      })),
      pairings: pairings.map(within),
    };
  });

export const owns = ({ inverse }: Reference) => inverse === 'cascadeRemove' || inverse === 'orphanRemoval';

// The names of properties, which are also those of their columns.
export const parentName = (reference: number) => `parent${reference}`;
export const childrenName = (reference: number) => `children${reference}`;
export const membersName = (pairing: number) => `members${pairing}`;
export const ownersName = (pairing: number) => `owners${pairing}`;
export const keyNames = ({ key }: Table) => (key === 'composite' ? ['zone', 'id'] : ['id']);
export const columnsTo = (table: Table, prefix: string) => keyNames(table).map((name) => `${prefix}_${name}`);
