import { IsEmail, IsNotEmpty } from 'class-validator';
import { Column, Entity, ManyToOne, PrimaryKey } from 'tenon-orm';

/** A base class without `@Entity` has no table. It lends its columns to the classes that extend it. */
abstract class Contact {
  @PrimaryKey() id!: number;
  @Column('text', { length: 70, nullable: true }) address: string | null = null;
  @Column('text', { length: 40, nullable: true }) city: string | null = null;
  @Column('text', { length: 40, nullable: true }) state: string | null = null;
  @Column('text', { length: 40, nullable: true }) country: string | null = null;
  @Column('text', { length: 10, nullable: true }) postalCode: string | null = null;
  @Column('text', { length: 24, nullable: true }) phone: string | null = null;
  @Column('text', { length: 24, nullable: true }) fax: string | null = null;
}

@Entity()
export class Employee extends Contact {
  @Column({ length: 20 }) firstName: string;
  @Column({ length: 20 }) lastName: string;
  @Column('text', { length: 30, nullable: true }) title: string | null = null;
  @Column('text', { length: 60, nullable: true }) email: string | null = null;
  @Column('timestamp', { nullable: true }) birthDate: Date | null = null;
  @Column('timestamp', { nullable: true }) hireDate: Date | null = null;
  @ManyToOne(() => Employee, { nullable: true }) reportsTo?: Employee | null;

  constructor(firstName: string, lastName: string, reportsTo: Employee | null) {
    super();
    this.firstName = firstName;
    this.lastName = lastName;
    this.reportsTo = reportsTo;
  }
}

@Entity()
export class Customer extends Contact {
  @Column({ length: 40 }) @IsNotEmpty() firstName: string;
  @Column({ length: 20 }) @IsNotEmpty() lastName: string;
  @Column({ length: 60 }) @IsEmail() email: string;
  @Column('text', { length: 80, nullable: true }) company: string | null = null;
  @ManyToOne(() => Employee, { nullable: true }) supportRep?: Employee | null;

  constructor(firstName: string, lastName: string, email: string) {
    super();
    this.firstName = firstName;
    this.lastName = lastName;
    this.email = email;
  }
}
