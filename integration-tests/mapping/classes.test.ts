import {
  Column,
  Entity,
  isLoaded,
  ManyToOne,
  MappingError,
  NotLoadedError,
  OneToMany,
  PrimaryKey,
  type Relation,
} from 'tenon-orm';
import { expect, test } from 'vitest';
import { failureOf, make, open } from '../support/database.js';
import { onEachEngine } from '../support/engines.js';

@Entity({ table: 'wallet', create: () => new Wallet() })
class Wallet {
  #balance = 0;
  #deposits = 0;
  @PrimaryKey() id!: number;
  @OneToMany(
    () => Card,
    (card) => card.wallet,
  )
  cards: Card[] = [];

  @Column('integer')
  get balance(): number {
    return this.#balance;
  }

  set balance(value: number) {
    this.#balance = value;
  }

  deposit(amount: number): number {
    this.#balance += amount;
    return ++this.#deposits;
  }
}

@Entity('card')
class Card {
  @PrimaryKey() id!: number;
  @ManyToOne(() => Wallet) wallet!: Relation<Wallet>;
}

onEachEngine('loading an entity', (engine) => {
  test('calls no constructor, and gives an instance with its methods', async () => {
    let constructed = 0;
    @Entity('person')
    class Person {
      @PrimaryKey() id!: number;
      @Column() name: string;
      scratch = 'unmapped';
      constructor(name: string) {
        constructed++;
        this.name = name;
      }
      greet(): string {
        return `Hello, ${this.name}`;
      }
    }
    const db = await open(engine, [Person]);
    await db.seed(new Person('Ada'));
    const person = await db.orm.session().getOrThrow(Person, 1);
    expect([constructed, person.greet(), JSON.stringify(person)]).toEqual([1, 'Hello, Ada', '{"id":1,"name":"Ada"}']);
  });

  test('infers strings, booleans, bigints, Dates and bytes from the emitted metadata', async () => {
    @Entity('inferred')
    class Inferred {
      @PrimaryKey() id!: string;
      @Column() flag!: boolean;
      @Column() big!: bigint;
      @Column() at!: Date;
      @Column() data!: Uint8Array;
    }
    const db = await open(engine, [Inferred]);
    const saved = make(Inferred, { id: '007', flag: true, big: 1n, at: new Date(5), data: new Uint8Array([1]) });
    await db.seed(saved);
    expect(await db.orm.session().get(Inferred, '007')).toEqual(saved);
  });

  test('takes the fields of a base class, which a subclass may replace for itself', async () => {
    abstract class Named {
      @PrimaryKey() id!: number;
      @Column() name!: string;
    }
    @Entity()
    class Cat extends Named {}
    @Entity()
    class Dog extends Named {
      @Column({ name: 'called' }) override name: string = 'Rex';
    }
    const db = await open(engine, [Cat, Dog]);
    await db.seed(make(Cat, { name: 'Tom' }), new Dog());
    expect(await db.rows('select * from cat')).toEqual([{ id: 1, name: 'Tom' }]);
    expect(await db.rows('select * from dog')).toEqual([{ id: 1, called: 'Rex' }]);
  });
});

onEachEngine('a class with #private fields', (engine) => {
  async function start() {
    const db = await open(engine, [Wallet, Card]);
    await db.seed(make(Wallet, { balance: 5, cards: [new Card()] }));
    return { db, session: db.orm.session() };
  }

  test('is loaded through create, and its private state is tracked through an accessor', async () => {
    const { db, session } = await start();
    expect((await session.getOrThrow(Wallet, 1)).deposit(2)).toBe(1);
    await session.commit();
    expect(await db.column('select balance from wallet')).toEqual([7]);
  });

  test('does not pass an initialised relation off as loaded', async () => {
    const { session } = await start();
    const wallet = await session.getOrThrow(Wallet, 1);
    expect(isLoaded(wallet, 'cards')).toBe(false);
    expect(() => wallet.cards).toThrow(NotLoadedError);
    await session.load(wallet, { cards: true });
    expect(wallet.cards).toHaveLength(1);
  });

  test('can be a reference that is filled in later', async () => {
    const { session } = await start();
    const wallet = session.reference(Wallet, 1);
    expect(() => wallet.balance).toThrow(NotLoadedError);
    expect(await session.get(Wallet, 1)).toBe(wallet);
    expect([wallet.deposit(1), wallet.balance]).toEqual([1, 6]);
  });

  test('without create is an error that asks for it', async () => {
    @Entity('safe')
    class Safe {
      #code = '';
      @PrimaryKey() id!: number;
      @Column('text')
      get code(): string {
        return this.#code;
      }
      set code(value: string) {
        this.#code = value;
      }
    }
    const db = await open(engine, [Safe]);
    await db.seed(new Safe());
    const error = await failureOf(() => db.orm.session().get(Safe, 1));
    expect(error).toBeInstanceOf(MappingError);
    expect(error.message).toMatch(/^Safe\.code: .*create: \(\) => new Safe\(\)/);
  });

  test('whose create returns one instance twice is an error', async () => {
    @Entity({ table: 'single', create: () => only })
    class Single {
      @PrimaryKey() id!: number;
    }
    const only: object = new Single();
    const db = await open(engine, [Single]);
    await db.run('insert into single values (1), (2)');
    await expect(db.orm.session().query(Single).all()).rejects.toThrow(/^Single: .*fresh instance/);
  });
});
