import { IsEmail, Min } from 'class-validator';
import { Column, CreatedAt, Entity, ManyToOne, OneToMany, PrimaryKey } from 'tenon-orm';
import { Book } from '../catalogue/entities.js';

@Entity('orders')
export class Order {
  @PrimaryKey('uuid') id!: string;
  @Column('text', { length: 254 }) @IsEmail() email!: string;
  @Column('decimal', { precision: 14, scale: 2 }) total!: string;
  @CreatedAt() placedAt!: Date;
  @OneToMany(
    () => OrderLine,
    (line) => line.order,
    { orderBy: (line) => line.id },
  )
  lines: OrderLine[] = [];
}

@Entity()
export class OrderLine {
  @PrimaryKey() id!: number;
  @Column('integer') @Min(1) quantity!: number;
  /** The book's price when the order was placed. */
  @Column('decimal', { precision: 8, scale: 2 }) unitPrice!: string;
  @Column('integer', { references: () => Book, index: true }) bookId!: number;
  @ManyToOne(() => Order) order!: Order;
}
