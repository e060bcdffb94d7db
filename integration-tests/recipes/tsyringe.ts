import 'reflect-metadata';
import { Orm } from 'tenon-orm';
import { container, singleton } from 'tsyringe';
import { AccountRepository } from './bank.js';

@singleton()
export class Teller {
  constructor(
    private readonly orm: Orm,
    private readonly accounts: AccountRepository,
  ) {}

  deposit(name: string, amount: number) {
    return this.orm.transaction(async () => {
      (await this.accounts.named(name)).balance += amount;
    });
  }
}

export function register(orm: Orm) {
  container.registerInstance(Orm, orm);
  container.registerInstance(AccountRepository, orm.repository(AccountRepository));
}
