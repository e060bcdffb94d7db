import { Injectable } from '@nestjs/common';
import { Repository } from 'tenon-orm';
import { InjectRepository, Transactional } from 'tenon-orm/nestjs';
import { StockService } from '../catalogue/stock.service.js';
import type { NewOrder } from './bodies.js';
import { Order, OrderLine } from './entities.js';

/** What is loaded and sent with an order. */
export const ORDER_DETAILS = { lines: true } as const;

@Injectable()
export class OrdersService {
  constructor(
    @InjectRepository(Order) private readonly orders: Repository<Order>,
    private readonly stock: StockService,
  ) {}

  get(id: string): Promise<Order> {
    return this.orders.getOrThrow(id, { include: ORDER_DETAILS });
  }

  /** One transaction spans both services. If any line fails, or the order does, all the stock goes back. */
  @Transactional()
  async place({ email, lines }: NewOrder): Promise<Order> {
    const order = Object.assign(new Order(), { email });
    // Taking a book locks its row. Orders that all go by key wait for each other, and never deadlock.
    for (const { bookId, quantity } of lines.toSorted((a, b) => a.bookId - b.bookId)) {
      const { price } = await this.stock.take(bookId, quantity);
      order.lines.push(Object.assign(new OrderLine(), { bookId, quantity, unitPrice: price }));
    }
    order.total = totalOf(order.lines);
    this.orders.save(order);
    return order;
  }
}

/** Tenon reads a decimal as an exact string, here with two places. Counting in cents keeps it exact. */
function totalOf(lines: readonly OrderLine[]): string {
  const cents = lines.reduce((sum, line) => sum + BigInt(line.unitPrice.replace('.', '')) * BigInt(line.quantity), 0n);
  return `${cents / 100n}.${String(cents % 100n).padStart(2, '0')}`;
}
