import {
  Check,
  Column,
  Entity,
  type EntityOptions,
  ManyToMany,
  ManyToOne,
  OneToMany,
  PrimaryKey,
  type Relation,
  Unique,
  Version,
} from 'tenon-orm';
import { make, type OpenOptions, type TestDatabase } from '../support/database.js';
import type { Engine } from '../support/engines.js';
import { onEachSchema, serialKey } from '../support/schemas.js';

const LAYOUTS = {
  'one table': { inheritance: 'single-table' },
  'joined tables': { inheritance: 'joined' },
  'joined tables with no discriminator': { inheritance: 'joined', discriminator: false },
} satisfies Record<string, EntityOptions>;

type Layout = keyof typeof LAYOUTS;

/** The same classes, three levels deep, stored in one of the layouts. */
function fleetOf(layout: Layout) {
  const isJoined = layout !== 'one table';

  @Entity('person')
  class Person {
    @PrimaryKey() id!: number;
    @Column('text') name!: string;
    @ManyToOne(() => Car, { nullable: true }) favourite?: Relation<Car> | null;
    @OneToMany(
      () => Vehicle,
      (v) => v.owner,
      { orphanRemoval: true },
    )
    vehicles?: Vehicle[];
    @OneToMany(
      () => Truck,
      (t) => t.driver,
    )
    trucks?: Truck[];
    @ManyToMany(
      () => Car,
      (c) => c.riders,
    )
    rides?: Car[];
  }

  @Entity({ ...LAYOUTS[layout], abstract: true })
  abstract class Vehicle {
    @PrimaryKey() id!: number;
    @Column('text') name!: string;
    @Version() version!: number;
    @ManyToOne(() => Person, { nullable: true }) owner?: Relation<Person> | null;
  }

  @Entity()
  @Check<Car>((c) => c.doors.gt(0))
  class Car extends Vehicle {
    @Column('integer') doors!: number;
    @Column('text', { unique: true }) plate!: string;
    @ManyToMany(() => Person) riders?: Person[];
  }

  @Entity()
  class Taxi extends Car {
    @Column('decimal', { precision: 6, scale: 2, default: '2.50' }) fare!: string;
  }

  @Entity(isJoined ? { keyColumn: 'vehicle_id' } : {})
  @Unique<Truck>((t) => [t.axles, t.plate])
  class Truck extends Vehicle {
    @Column('integer') axles!: number;
    @Column('text') plate!: string;
    @ManyToOne(() => Person, { nullable: true }) driver?: Relation<Person> | null;
    @ManyToOne(() => Vehicle, { nullable: true }) tows?: Relation<Vehicle> | null;
  }

  const car = (name: string, values: Partial<Car> = {}) => make(Car, { name, doors: 4, plate: name, ...values });
  const taxi = (name: string, values: Partial<Taxi> = {}) => make(Taxi, { name, doors: 5, plate: name, ...values });
  const truck = (name: string, values: Partial<Truck> = {}) => make(Truck, { name, axles: 2, plate: name, ...values });

  /** Ann owns the car 1 and the taxi 2. Bob likes that taxi, and owns and drives the truck 3, which tows the car. */
  async function fill(db: TestDatabase): Promise<TestDatabase> {
    const [ann, bob, cy] = ['Ann', 'Bob', 'Cy'].map((name) => make(Person, { name }));
    const session = db.orm.session();
    const [mini, cab] = [car('mini', { owner: ann }), taxi('cab', { owner: ann, riders: [bob] })];
    for (const next of [[ann, bob, cy], mini, cab, truck('rig', { owner: bob, driver: bob, tows: mini })]) {
      session.save(next);
      await session.commit();
    }
    bob.favourite = cab;
    await session.commit();
    return db;
  }

  return {
    Person,
    Vehicle,
    Car,
    Taxi,
    Truck,
    car,
    taxi,
    truck,
    fill,
    layout,
    isJoined,
    /** The table that holds a subclass's columns. */
    home: (table: string): string => (isJoined ? table : 'vehicle'),
  };
}

function ddlOf(layout: Layout, engine: Engine): string {
  const car = layout === 'one table' ? 'vehicle' : 'car';
  const money = 'numeric(6, 2)';
  const root = `id ${serialKey(engine)}, name text not null, version integer not null, owner_id integer references person`;
  const vehicles =
    layout === 'one table'
      ? `create table vehicle (${root}, type text not null, doors integer check (doors > 0), plate text, fare ${money},
           axles integer, driver_id integer references person, tows_id integer references vehicle, unique (axles, plate));
         create unique index car_plate on vehicle (plate) where type in ('car', 'taxi');`
      : `create table vehicle (${root}${layout === 'joined tables' ? ', type text not null' : ''});
         create table car (id integer primary key references vehicle, doors integer not null check (doors > 0), plate text not null unique);
         create table taxi (id integer primary key references car, fare ${money} not null);
         create table truck (vehicle_id integer primary key references vehicle, axles integer not null, plate text not null,
           driver_id integer references person, tows_id integer references vehicle, unique (axles, plate));`;
  return `create table person (id ${serialKey(engine)}, name text not null); ${vehicles}
    alter table person add favourite_id integer references ${car};
    create table ${car}_riders (${car}_id integer not null references ${car} on delete cascade,
      person_id integer not null references person on delete cascade, primary key (${car}_id, person_id));`;
}

type Opener = (options?: Omit<OpenOptions, 'ddl'>) => Promise<TestDatabase>;

/** Declares the same tests for each layout, schema and engine. */
export function onEachLayout(
  title: string,
  declare: (fleet: ReturnType<typeof fleetOf>, open: Opener, engine: Engine) => void,
): void {
  for (const layout of Object.keys(LAYOUTS) as Layout[]) {
    const fleet = fleetOf(layout);
    const { Person, Vehicle, Car, Taxi, Truck } = fleet;
    onEachSchema(
      `${title} (${layout})`,
      [Person, Vehicle, Car, Taxi, Truck],
      (engine) => ddlOf(layout, engine),
      (open, engine) => declare(fleet, open, engine),
    );
  }
}

/** Each entity as its class and name. */
export function described(entities: readonly ({ name: string } | null | undefined)[] = []): (string | null)[] {
  return entities.map((one) => (one ? `${one.constructor.name} ${one.name}` : null));
}
