import type { Repository } from 'tenon-orm';
import { type Customer, Invoice, InvoiceLine } from './entities/index.js';
import type { InvoiceRepository, TrackRepository } from './repositories.js';

export interface OrderItem {
  readonly trackId: number;
  readonly quantity: number;
}

/** The rules of the shop. It only changes objects; its caller commits, so several calls can share a transaction. */
export class SalesService {
  constructor(
    private readonly customers: Repository<Customer>,
    private readonly tracks: TrackRepository,
    private readonly invoices: InvoiceRepository,
  ) {}

  async sell(customer: Customer, items: readonly OrderItem[]): Promise<Invoice> {
    // Calls to get that are made together share one statement.
    const lines = await Promise.all(
      items.map(async ({ trackId, quantity }) => new InvoiceLine(await this.tracks.getOrThrow(trackId), quantity)),
    );
    const invoice = new Invoice(customer, lines);
    // This reaches the lines too, and the customer if that is new.
    this.invoices.save(invoice);
    return invoice;
  }

  async changeEmail(customerId: number, email: string): Promise<void> {
    const customer = await this.customers.getOrThrow(customerId);
    customer.email = email;
  }
}
