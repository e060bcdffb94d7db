import {
  Column,
  CreatedAt,
  DeletedAt,
  Embedded,
  Entity,
  Formula,
  ManyToMany,
  ManyToOne,
  OneToMany,
  OneToOne,
  PrimaryKey,
  type Relation,
  type Row,
  UpdatedAt,
  Version,
} from 'tenon-orm';
import { make, type TestDatabase } from '../support/database.js';
import type { Engine } from '../support/engines.js';
import { serialKey } from '../support/schemas.js';

export class Address {
  @Column('text') city!: string;
  @Column('text', { nullable: true }) zip: string | null = null;
}

@Entity('customer')
export class Customer {
  @PrimaryKey() id!: number;
  @Column('text') name!: string;
  @Column('text', { hidden: true, nullable: true }) secret: string | null = null;
  @DeletedAt() deletedAt: Date | null = null;
}

@Entity('label')
export class Label {
  @PrimaryKey('text') code!: string;
  @Column('text') title = 'untitled';
  @DeletedAt() deletedAt: Date | null = null;
}

@Entity('purchase')
export class Purchase {
  @PrimaryKey() id!: number;
  @Column('text') title!: string;
  @Column('integer', { nullable: true }) year: number | null = null;
  @Column('text', { lazy: true, nullable: true }) terms?: string | null;
  @Embedded(() => Address, { nullable: true }) address: Address | null = null;
  @Version() version!: number;
  @CreatedAt() createdAt!: Date;
  @UpdatedAt() updatedAt!: Date;
  @Formula('integer', (p: Row<Purchase>) => p.lines.count()) lineCount!: number;
  @ManyToOne(() => Customer, { nullable: true }) customer?: Customer | null;
  @OneToMany(
    () => Line,
    (l) => l.purchase,
    { orphanRemoval: true, orderBy: (l) => l.item.desc() },
  )
  lines: Line[] = [];
  @OneToMany(
    () => Note,
    (n) => n.purchaseId,
  )
  notes: Note[] = [];
  @ManyToMany(() => Label, { table: 'purchase_label' }) labels: Label[] = [];
  @OneToOne(
    () => Receipt,
    (r) => r.purchase,
    { orphanRemoval: true },
  )
  receipt?: Relation<Receipt> | null;
}

@Entity('line')
export class Line {
  @PrimaryKey() id!: number;
  @Column('text') item!: string;
  @Column('integer') quantity = 1;
  @ManyToOne(() => Purchase) purchase!: Relation<Purchase>;
  @OneToMany(
    () => Part,
    (p) => p.line,
    { orphanRemoval: true, keyBy: 'name' },
  )
  parts = new Map<string, Part>();
}

@Entity('part')
export class Part {
  @ManyToOne(() => Line, { primary: true }) line!: Relation<Line>;
  @PrimaryKey('integer') position!: number;
  @Column('text') name!: string;
}

@Entity('note')
export class Note {
  @PrimaryKey() id!: number;
  @Column('text') body!: string;
  @Column('integer', { nullable: true, references: () => Purchase, onDelete: 'set null' }) purchaseId: number | null =
    null;
}

@Entity('receipt')
export class Receipt {
  @OneToOne(() => Purchase, { primary: true }) purchase!: Relation<Purchase>;
  @Column('text') number!: string;
}

export const SHOP = [Customer, Label, Purchase, Line, Part, Note, Receipt];

export function shopDdl(engine: Engine): string {
  const [key, time] = [serialKey(engine), engine.pick({ sqlite: 'text', postgres: 'timestamptz' })];
  return `
    create table customer (id ${key}, name varchar(40) not null, secret text, deleted_at ${time});
    create table label (code varchar(20) primary key, title text not null, deleted_at ${time});
    create table purchase (id ${key}, title text not null, year smallint, terms text, address_city text, address_zip text,
      version integer not null, created_at ${time} not null, updated_at ${time} not null, customer_id integer references customer);
    create table line (id ${key}, item text not null, quantity integer not null, purchase_id integer not null references purchase);
    create table part (line_id integer not null references line, position integer not null, name text not null, primary key (line_id, position));
    create table note (id ${key}, body text not null, purchase_id integer references purchase on delete set null);
    create table receipt (purchase_id integer primary key references purchase, number text not null);
    create table purchase_label (purchase_id integer not null references purchase, label_code varchar(20) not null references label, primary key (purchase_id, label_code));`;
}

/** Purchase 1 has lines 1 and 2, note 1, the label red and customer 1. Purchase 2 has line 3. */
export async function stocked(opening: Promise<TestDatabase>): Promise<TestDatabase> {
  const db = await opening;
  const [red, blue] = ['red', 'blue'].map((code) => make(Label, { code }));
  const [ann, bob] = ['Ann', 'Bob'].map((name) => make(Customer, { name, secret: 'hash' }));
  const parts = new Map([['nib', make(Part, { position: 1, name: 'nib' })]]);
  const first = make(Purchase, {
    title: 'First',
    year: 2020,
    terms: 'Long',
    address: make(Address, { city: 'Oslo', zip: '0150' }),
    customer: ann,
    lines: [make(Line, { item: 'pen', parts }), make(Line, { item: 'ink' })],
    notes: [make(Note, { body: 'Rush' })],
    labels: [red],
  });
  await db.seed(ann, bob, blue, first);
  await db.seed(make(Purchase, { title: 'Second', lines: [make(Line, { item: 'cup' })] }));
  return db;
}

export function pathsOf(error: Record<string, unknown>): string[] {
  if (!error.issues) throw error;
  return (error.issues as { property: string }[]).map(({ property }) => property);
}

/** As it would arrive in a request. */
export function overTheWire<T>(data: T): T {
  return JSON.parse(JSON.stringify(data));
}
