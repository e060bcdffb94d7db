import {
  ArrayMaxSize,
  IsDate,
  IsDefined,
  IsEmail,
  IsInt,
  IsNotEmpty,
  IsOptional,
  Min,
  MinLength,
  ValidateBy,
  ValidateNested,
} from 'class-validator';
import {
  Column,
  Entity,
  ManyToOne,
  MappingError,
  OneToMany,
  PrimaryKey,
  type Relation,
  ValidationError,
  Version,
} from 'tenon-orm';
import { type ClassValidatorOptions, classValidator } from 'tenon-orm/class-validator';
import { describe, expect, test } from 'vitest';
import { failureOf, make, open } from '../support/database.js';
import { onEachEngine } from '../support/engines.js';

const isNotTaken = async (name: string): Promise<boolean> => {
  await new Promise(setImmediate);
  return name !== 'taken';
};

class Address {
  @MinLength(2) city = '';
}

@Entity('customer')
class Customer {
  @PrimaryKey() @IsInt() id!: number;
  @Version() @IsInt() version!: number;
  @Column('text') @IsEmail() email = 'ada@example.com';
  @Column('text')
  @ValidateBy({ name: 'isFree', validator: { validate: isNotTaken, defaultMessage: () => 'name is taken' } })
  @MinLength(5, { groups: ['strict'] })
  name = 'Ada';
  @Column('integer', { default: 1 }) @Min(1) level!: number;
  @Column('text', { nullable: true }) @IsNotEmpty() country?: string | null = 'UK';
  @Column('text', { nullable: true }) @IsOptional() @MinLength(3) phone?: string | null;
  @OneToMany(
    () => Purchase,
    (p) => p.customer,
  )
  @ArrayMaxSize(2)
  @ValidateNested()
  purchases: Purchase[] = [];
  @ValidateNested() address?: Address;
}

@Entity('purchase')
class Purchase {
  @PrimaryKey() id!: number;
  @Column('integer') @Min(1) quantity = 1;
  @Column('integer') @IsInt() customerId!: number;
  @ManyToOne(() => Customer) @IsDefined() @ValidateNested() customer!: Relation<Customer>;
}

async function faultsOf(work: () => unknown): Promise<string[]> {
  const error = await failureOf(work);
  if (!(error instanceof ValidationError)) throw error;
  return error.issues.map(({ entity, property }) => `${entity}.${property}`).sort();
}

onEachEngine('classValidator', (engine) => {
  async function start(options: ClassValidatorOptions = { strictGroups: true }) {
    const db = await open(engine, [Customer, Purchase], { plugins: [classValidator(options)] });
    return { db, session: db.orm.session() };
  }

  test('passes keys, versions, defaults and parents that the commit fills in', async () => {
    const { db } = await start();
    await db.seed(make(Customer, { purchases: [new Purchase()] }));
    expect(await db.column('select customer_id from purchase')).toEqual([1]);
  });

  test("reports every problem, async ones and Tenon's own too, in one error before any write", async () => {
    const { db, session } = await start();
    const purchases = [make(Purchase, { quantity: 0 }), make(Purchase, { quantity: 1.5 })];
    const customer = make(Customer, { email: 'secret', name: 'taken', level: 0, purchases });
    session.save(customer);
    const sent = await db.sent(async () => {
      expect(await faultsOf(() => session.commit())).toEqual([
        'Customer.email',
        'Customer.level',
        'Customer.name',
        'Purchase.quantity',
        'Purchase.quantity',
      ]);
    });
    expect(sent).toEqual([]);
    const error = (await failureOf(() => session.flush())) as unknown as ValidationError;
    expect(error.issues.find(({ property }) => property === 'email')?.instance).toBe(customer);
    expect(error.message + JSON.stringify(error)).not.toContain('secret');

    Object.assign(customer, { email: 'ada@example.com', name: 'Ada', level: 2 });
    for (const purchase of purchases) purchase.quantity = 2;
    await session.commit();
    expect(await db.column('select quantity from purchase')).toEqual([2, 2]);
  });

  test('holds a nullable property that was left undefined to its rules', async () => {
    const { db } = await start();
    expect(await faultsOf(() => db.seed(make(Customer, { country: undefined })))).toEqual(['Customer.country']);
  });

  test('checks a stored entity only once it is changed, and not when it is removed', async () => {
    const { db, session } = await start();
    await db.run("insert into customer (id, email, name, country) values (9, 'broken', 'Old', 'UK')");
    const old = await session.getOrThrow(Customer, 9);
    session.save(new Customer());
    await session.commit();
    old.name = 'Older';
    expect(await faultsOf(() => session.commit())).toEqual(['Customer.email']);
    session.remove(old);
    await session.commit();
    expect(await db.column('select name from customer')).toEqual(['Ada']);
  });

  test('skips relations that are not loaded, and the properties of a reference', async () => {
    const { db, session } = await start();
    await db.seed(make(Customer, { purchases: [new Purchase()] }), new Customer());
    (await session.getOrThrow(Customer, 1)).name = 'Edited';
    (await session.getOrThrow(Purchase, 1)).quantity = 2;
    session.save(make(Purchase, { customer: session.reference(Customer, 2) }));
    await session.commit();
    expect(await db.column('select quantity from purchase order by id')).toEqual([2, 1]);
  });

  test('checks each entity once where both sides of a relation are nested', async () => {
    const { db, session } = await start();
    await db.seed(make(Customer, { purchases: [new Purchase(), new Purchase()] }));
    const customer = await session.getOrThrow(Customer, 1, { include: { purchases: true } });
    customer.email = 'broken';
    customer.purchases[1].quantity = 0;
    expect(await faultsOf(() => session.commit())).toEqual(['Customer.email', 'Purchase.quantity']);
    customer.email = 'new@example.com';
    customer.purchases[1].quantity = 5;
    await session.commit();
    expect(await db.column('select quantity from purchase order by quantity')).toEqual([1, 5]);
  });

  test('checks an entity whose only change is to a collection', async () => {
    const { db, session } = await start();
    await db.seed(make(Customer, { purchases: [new Purchase(), new Purchase()] }));
    const customer = await session.getOrThrow(Customer, 1, { include: { purchases: true } });
    customer.purchases.push(new Purchase());
    expect(await faultsOf(() => session.commit())).toEqual(['Customer.purchases']);
  });

  test('names a problem in a nested object by its path', async () => {
    const { db } = await start();
    expect(await faultsOf(() => db.seed(make(Customer, { address: new Address() })))).toEqual([
      'Customer.address.city',
    ]);
  });

  test('checks only the groups that it is given', async () => {
    const { db } = await start({ groups: ['strict'] });
    expect(await faultsOf(() => db.seed(make(Customer, { email: 'broken' })))).toEqual(['Customer.name']);
  });
});

describe('classValidator with no database', () => {
  const { validate } = classValidator({ strictGroups: true });

  test('passes a valid new entity, and an instance with no rules', async () => {
    await expect(validate(new Customer())).resolves.toBeUndefined();
    await expect(validate(new (class Free {})())).resolves.toBeUndefined();
  });

  test('lists every problem, with paths into nested objects and round a cycle', async () => {
    const customer = make(Customer, { name: 'taken', address: new Address() });
    customer.purchases = [1, 0].map((quantity) => make(Purchase, { quantity, customer, customerId: 1 }));
    expect(await faultsOf(() => validate(customer))).toEqual([
      'Customer.address.city',
      'Customer.name',
      'Customer.purchases.1.quantity',
    ]);
  });

  test.each([
    ['Set', (members: Purchase[]) => new Set(members), '1'],
    ['Map', (members: Purchase[]) => new Map(members.map((one) => [`of ${one.quantity}`, one])), 'of 0'],
  ])('ends a cycle that runs through a %s', async (_, collect, place) => {
    const customer = new Customer();
    const members = [1, 0].map((quantity) => make(Purchase, { quantity, customer, customerId: 1 }));
    Object.assign(customer, { purchases: collect(members) });
    expect(await faultsOf(() => validate(customer))).toContain(`Customer.purchases.${place}.quantity`);
  });

  test('demands a key that nothing would generate', async () => {
    @Entity()
    class Day {
      @PrimaryKey('timestamp') @IsDate() start!: Date;
    }
    expect(await faultsOf(() => validate(new Day()))).toEqual(['Day.start']);
  });

  test.each([[{ email: 'broken' }], [[new Customer()]], [null]])(
    'refuses %j, which has no rules to check',
    async (data) => {
      await expect(validate(data as object)).rejects.toThrow(/instance of a class/);
    },
  );

  test('refuses an option that it would ignore', () => {
    expect(() => classValidator({ whitelist: true } as object)).toThrow(MappingError);
  });
});
