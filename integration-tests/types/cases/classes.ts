import {
  Column,
  Embedded,
  Entity,
  enumOf,
  ManyToOne,
  OneToMany,
  ofType,
  PrimaryKey,
  type Relation,
  walk,
} from 'tenon-orm';
import { session } from './model.js';

class Address {
  @Column('text') city!: string;
}

@Entity()
class Owner {
  @PrimaryKey() id!: number;
  @Embedded(() => Address, { columns: { city: 'town' } }) address!: Address;
  @Embedded(() => Address, { nullable: true }) billing: Address | null = null;
  @Column(
    enumOf(
      new Map([
        ['open', 'O'],
        ['closed', 'C'],
      ] as const),
    ),
  )
  state!: 'open' | 'closed';
  @OneToMany(
    () => Vehicle,
    (v) => v.owner,
  )
  vehicles?: Vehicle[];
}

@Entity({ inheritance: 'joined', abstract: true })
abstract class Vehicle {
  @PrimaryKey() id!: number;
  @ManyToOne(() => Owner) owner!: Relation<Owner>;
  @ManyToOne(() => Car, { nullable: true }) escort?: Relation<Car> | null;
}

@Entity()
class Car extends Vehicle {
  @Column('integer') doors!: number;
}

export class Wrong {
  // @ts-expect-error: the field is no Address
  @Embedded(() => Address) address!: number;
  // @ts-expect-error: Address has no such property
  @Embedded(() => Address, { columns: { town: 'town' } }) other!: Address;
}

const [vehicles, owners] = [session.query(Vehicle), session.query(Owner)];

export const cars: Promise<Car[]> = vehicles
  .ofType(Car)
  .where((c) => c.doors.gt(2))
  .all();
export const lists: Promise<Car[][]> = owners.select((o) => o.vehicles.ofType(Car)).all();
export const doors: Promise<(number | null)[]> = vehicles.select((v) => ofType(v, Car).doors).all();
export const joined: Promise<number[]> = owners
  .join((o) => o.vehicles.ofType(Car))
  .select((_, c) => c.doors)
  .all();
export const escorts = walk(vehicles, (v) => v.escort);
// @ts-expect-error: a row of another class gives null
export const required: Promise<number[]> = vehicles.select((v) => ofType(v, Car).doors).all();
// @ts-expect-error: only a Car has doors
vehicles.where((v) => v.doors.gt(2));
// @ts-expect-error: an Owner is no Vehicle
vehicles.ofType(Owner);
// @ts-expect-error: nor is it as a row
vehicles.where((v) => ofType(v, Owner).isNull());

export const addresses: Promise<Address[]> = owners
  .where((o) => o.billing.isNull())
  .select((o) => o.address)
  .all();
owners.where({ address: new Address() }).update((o) => ({ billing: o.address }));
// @ts-expect-error: a member of a nullable value can be null
export const cities: Promise<string[]> = owners.select((o) => o.billing.city).all();
// @ts-expect-error: a code is no member
owners.where({ state: 'O' });
