import {
  arrayOf,
  Check,
  Column,
  type ConnectOptions,
  connect,
  defineType,
  Entity,
  enumOf,
  Index,
  ManyToMany,
  ManyToOne,
  MappingError,
  OneToMany,
  OneToOne,
  PrimaryKey,
  type Relation,
  sql,
  Unique,
  Version,
} from 'tenon-orm';
import { expect, test } from 'vitest';
import { failureOf } from '../support/database.js';
import { onEachEngine } from '../support/engines.js';

/** What a program without type checks could pass. */
const unchecked = (value: unknown): never => value as never;

onEachEngine('a bad mapping', (engine) => {
  async function expectProblems(entities: unknown[], expected: RegExp[], options?: Partial<ConnectOptions>) {
    const driver = (await engine.storage()).driver();
    const error = await failureOf(() => connect({ driver, entities: unchecked(entities), ...options }));
    expect(error).toBeInstanceOf(MappingError);
    const { problems } = error as unknown as MappingError;
    expect(problems).toEqual(expected.map((pattern) => expect.stringMatching(pattern)));
    for (const problem of problems) expect(error.message).toContain(problem);
  }

  test('lists the problem of every column, with class, property and fix', async () => {
    @Entity()
    class Bad {
      @PrimaryKey() id!: number;
      @Column() amount!: number;
      @Column() either!: string | Date;
      @Column(unchecked('txet')) typo!: never;
      @Column('text', unchecked({ nulable: true })) option!: string;
      @Column(unchecked({ type: 'text' })) habit!: never;
      @Column('integer', { length: 3 }) sized!: number;
      @Column('decimal', { scale: 2 }) scaled!: string;
      @Column('text', { length: 1, default: 'long' }) long!: string;
      @Column('text', { default: null }) empty!: string;
      @Column('text', { name: engine.pick({ sqlite: 'ID', postgres: 'id' }) }) twin!: string;
      @Column('boolean', { storedAs: 'iso' }) flag!: boolean;
      @Column('text') @Column('uuid') twice!: string;
      @Version() first!: number;
      @Version() second!: number;
      @Column('text') get computed(): string {
        return '';
      }
      @Column('integer', { onDelete: 'cascade' }) loose!: number;
    }
    await expectProblems(
      [Bad],
      [
        /^Bad\.amount: .*@Column\('integer'\) or @Column\('double'\)/,
        /^Bad\.either: .*union.*@Column\('text'\)/,
        /^Bad\.typo: .*Did you mean text\?/,
        /^Bad\.option: .*Did you mean nullable\?/,
        /^Bad\.habit: .*Give it first/,
        /^Bad\.sized: .*takes no length/,
        /^Bad\.scaled: scale needs a precision/,
        /^Bad\.long: The default does not fit/,
        /^Bad\.empty: .*nullable: true/,
        /^Bad\.twin: .*already mapped by id/,
        /^Bad\.flag: .*text, any/,
        /^Bad\.twice: .*Keep one/,
        /^Bad\.second: .*Keep one @Version/,
        /^Bad\.computed: .*Add a setter/,
        /^Bad\.loose: onDelete needs/,
      ],
    );
  });

  test('lists the problem of every class', async () => {
    class Plain {}
    @Entity()
    class Keyless {
      @Column() name!: string;
    }
    @Entity()
    class Child extends Keyless {}
    @Entity(engine.pick({ sqlite: 'KEYLESS', postgres: 'keyless' }))
    class Twin {
      @PrimaryKey('json') id!: object;
    }
    @Entity({ create: unchecked('new') })
    class Made {
      @PrimaryKey('text', { generated: true }) id!: string;
      @Column() static shared: string;
    }
    await expectProblems(
      [Plain, undefined, Keyless, Child, Twin, Made],
      [
        /^Plain: .*@Entity\(\)/,
        /^entities\[1\]: .*Check the import/,
        /^Keyless: It has no key/,
        /^Child: It extends the entity Keyless/,
        /^Twin\.id: A key cannot have the type 'json'/,
        /^Made\.shared: .*static/,
        /^Made: .*\(\) => new Made\(\)/,
        /^Made\.id: .*Remove \{ generated: true \}/,
        /^Twin: .*also mapped by Keyless/,
      ],
    );
  });

  test('lists the problem of every relation', async () => {
    @Entity()
    class Absent {
      @PrimaryKey() id!: number;
    }
    @Entity()
    class Node {
      @PrimaryKey() id!: number;
      @ManyToOne(() => Absent) absent!: Relation<Absent>;
      @ManyToOne(unchecked(Absent)) bare!: never;
      @ManyToOne(() => Node, { onDelete: 'set null' }) required!: Relation<Node>;
      @ManyToOne(() => Node, { column: ['a', 'b'] }) wide!: Relation<Node>;
      @Column('text') otherId!: string;
      @ManyToOne(() => Node) other!: Relation<Node>;
      @Column('integer') ownerId!: number;
      @ManyToOne(() => Node, { nullable: true }) owner!: Relation<Node>;
      @ManyToOne(() => Node) parent!: Relation<Node>;
      @ManyToOne(() => Node, { column: 'parent_id' }) again!: Relation<Node>;
      @OneToMany(
        () => Node,
        (n) => n.parent,
      )
      children!: Node[];
      @OneToMany(
        () => Node,
        (n) => n.parent,
      )
      alsoChildren!: Node[];
      @OneToMany(
        () => Node,
        (n) => Reflect.get(n, 'parnt'),
      )
      mistyped!: Node[];
      @OneToOne(
        () => Node,
        (n) => n.parent,
      )
      wrongKind!: Relation<Node>;
      @ManyToMany(
        () => Node,
        (n) => n.followed,
      )
      followers!: Node[];
      @ManyToMany(
        () => Node,
        (n) => n.followers,
      )
      followed!: Node[];
    }
    await expectProblems(
      [Node],
      [
        /^Node\.absent: .*add it to `entities`/,
        /^Node\.bare: .*arrow function/,
        /^Node\.required: .*nullable: true/,
        /^Node\.wide: Name one column for each part/,
        /^Node\.other: .*'text' in otherId.*'integer'/,
        /^Node\.owner: .*Make both nullable, or neither/,
        /^Node\.again: Node\.parent already has/,
        /^Node\.alsoChildren: Node\.children is already the other side/,
        /^Node\.mistyped: .*Did you mean parent\?/,
        /^Node\.wrongKind: Node\.parent is not a one-to-one/,
        /^Node\.followers: .*Remove the callback/,
      ],
    );
  });

  test('lists the problem of every constraint', async () => {
    @Entity()
    @Unique<Rule>((r) => r.unmapped)
    @Index<Rule>((r) => r.children)
    @Index<Rule>(() => 'name')
    @Index<Rule>((r) => r.name, { name: 'rule' })
    @Unique<Rule>((r) => r.name, { name: 'same' })
    @Check<Rule>((r) => r.name.ne(''), { name: 'same' })
    @Check<Rule>((r) => r.parent.name.ne(''))
    class Rule {
      @PrimaryKey() id!: number;
      @Column() name!: string;
      unmapped = '';
      @ManyToOne(() => Rule) parent!: Relation<Rule>;
      @OneToMany(
        () => Rule,
        (r) => r.parent,
      )
      children!: Rule[];
    }
    await expectProblems(
      [Rule],
      [
        /^Rule, in its unique: unmapped is not a mapped property/,
        /^Rule, in its index: children has no column/,
        /^Rule, in its index: Expected a callback/,
        /^Rule: Another constraint or table is named "rule"/,
        /^Rule: Another constraint or table is named "same"/,
        /^Rule, in its check: A check sees one row alone/,
      ],
    );
  });

  test('reports a problem once, and not again for all that depends on it', async () => {
    class Undecorated {}
    @Entity()
    class Shelf {
      @PrimaryKey() room!: string;
      @PrimaryKey(unchecked('int')) position!: never;
      @OneToMany(
        () => Box,
        (b) => b.shelf,
      )
      boxes!: Box[];
    }
    @Entity()
    @Unique<Box>((b) => [b.shelf, b.weight])
    @Index<Box>((b) => b.weight)
    @Check<Box>((b) => b.weight.gt(0))
    class Box {
      @PrimaryKey() id!: number;
      @Column() weight!: number;
      @ManyToOne(() => Shelf, { column: ['room', 'position'] }) shelf!: Relation<Shelf>;
      @ManyToMany(() => Shelf) formerShelves!: Shelf[];
      @ManyToOne(() => Undecorated) other!: Undecorated;
    }
    await expectProblems([Undecorated, Shelf, Box], [/^Undecorated: /, /^Shelf\.position: /, /^Box\.weight: /]);
  });

  test('includes a foreign key whose scale differs from its key', async () => {
    @Entity()
    class Rate {
      @PrimaryKey('decimal', { precision: 5, scale: 2 }) id!: string;
      @Column('decimal', { precision: 5, scale: 1, references: () => Rate }) next!: string;
    }
    await expectProblems([Rate], [/^Rate\.next: .*another scale/]);
  });

  test('includes what the engine cannot do', async () => {
    @Entity({ schema: 's'.repeat(64) })
    class Limit {
      @PrimaryKey() id!: number;
      @Column('decimal', { name: 'é'.repeat(32) }) amount!: string;
    }
    await expectProblems(
      [Limit],
      engine.pick({
        sqlite: [/^Limit\.amount: SQLite keeps 15 digits/],
        postgres: [/^Limit: .*"s+" to 63 bytes/, /^Limit: .*"é+" to 63 bytes/],
      }),
    );
  });

  test('includes a mistyped naming strategy', async () => {
    const naming = unchecked({ colum: String, table: 'plural' });
    await expectProblems([], [/^naming: .*Did you mean column\?/, /^naming: "table" must be a function/], { naming });
  });
});

test.each<[string, () => unknown, RegExp]>([
  ['an empty enum', () => enumOf(), /at least one member/],
  ['an enum of strings and numbers', () => enumOf<string | number>('a', 1), /strings alone/],
  ['an array of arrays', () => arrayOf(arrayOf('text')), /'json'/],
  ['a mistyped option of arrayOf', () => arrayOf('text', unchecked({ lenght: 3 })), /Did you mean length\?/],
  ['a custom type without conversions', () => defineType(unchecked({ base: 'text' })), /toDatabase/],
  [
    'a mistyped option of defineType',
    () => defineType(unchecked({ base: 'text', toDatabase: String, fromDatabase: String, equal: String })),
    /Did you mean equals\?/,
  ],
  ['a default with a bound value', () => Column('integer', { default: sql`${1}` }), /bound values/],
])('%s is refused where it is written', (_, declare, says) => {
  expect(declare).toThrow(MappingError);
  expect(declare).toThrow(says);
});
