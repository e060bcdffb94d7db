import { Min } from 'class-validator';
import { Column, Entity, ManyToOne, OneToMany, PrimaryKey } from 'tenon-orm';
import { sum, times } from '../money.js';
import { Track } from './catalogue.js';
import { Customer } from './people.js';

@Entity()
export class Invoice {
  @PrimaryKey() id!: number;
  @Column() invoiceDate: Date = new Date();
  @Column('text', { length: 70, nullable: true }) billingAddress: string | null;
  @Column('text', { length: 40, nullable: true }) billingCity: string | null;
  @Column('text', { length: 40, nullable: true }) billingState: string | null;
  @Column('text', { length: 40, nullable: true }) billingCountry: string | null;
  @Column('text', { length: 10, nullable: true }) billingPostalCode: string | null;
  @Column('decimal', { precision: 10, scale: 2 }) total: string;
  @ManyToOne(() => Customer) customer?: Customer;
  @OneToMany(
    () => InvoiceLine,
    (line) => line.invoice,
    { orphanRemoval: true },
  )
  lines?: InvoiceLine[];

  constructor(customer: Customer, lines: InvoiceLine[]) {
    this.customer = customer;
    this.billingAddress = customer.address;
    this.billingCity = customer.city;
    this.billingState = customer.state;
    this.billingCountry = customer.country;
    this.billingPostalCode = customer.postalCode;
    this.lines = lines;
    this.total = sum(lines.map((line) => times(line.unitPrice, line.quantity)));
  }
}

@Entity()
export class InvoiceLine {
  @PrimaryKey() id!: number;
  @Column('decimal', { precision: 10, scale: 2 }) unitPrice: string;
  @Column('integer') @Min(1) quantity: number;
  // The commit sets this from the invoice whose lines hold this one.
  @ManyToOne(() => Invoice) invoice?: Invoice;
  @ManyToOne(() => Track) track?: Track;

  constructor(track: Track, quantity: number) {
    this.track = track;
    this.unitPrice = track.unitPrice;
    this.quantity = quantity;
  }
}
