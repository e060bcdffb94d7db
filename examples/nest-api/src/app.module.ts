import { type DynamicModule, Module } from '@nestjs/common';
import { APP_FILTER } from '@nestjs/core';
import type { Driver } from 'tenon-orm';
import { classValidator } from 'tenon-orm/class-validator';
import { TenonExceptionFilter, TenonModule } from 'tenon-orm/nestjs';
import { CatalogueModule } from './catalogue/catalogue.module.js';
import { Author, Book, Tag } from './catalogue/entities.js';
import { OutageFilter } from './http/outage.filter.js';
import { Order, OrderLine } from './orders/entities.js';
import { OrdersModule } from './orders/orders.module.js';
import { SearchModule } from './search/search.module.js';

@Module({
  imports: [CatalogueModule, OrdersModule, SearchModule],
  // Nest tries the last filter first.
  providers: [
    { provide: APP_FILTER, useClass: TenonExceptionFilter },
    { provide: APP_FILTER, useClass: OutageFilter },
  ],
})
// biome-ignore lint/complexity/noStaticOnlyClass: Nest knows a module by its class
export class AppModule {
  static on(driver: Driver): DynamicModule {
    const entities = [Author, Book, Tag, Order, OrderLine];
    return { module: AppModule, imports: [TenonModule.forRoot({ driver, entities, plugins: [classValidator()] })] };
  }
}
