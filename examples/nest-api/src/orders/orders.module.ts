import { Module } from '@nestjs/common';
import { TenonModule } from 'tenon-orm/nestjs';
import { CatalogueModule } from '../catalogue/catalogue.module.js';
import { Order } from './entities.js';
import { OrdersController } from './orders.controller.js';
import { OrdersService } from './orders.service.js';

@Module({
  imports: [TenonModule.forFeature([Order]), CatalogueModule],
  controllers: [OrdersController],
  providers: [OrdersService],
})
export class OrdersModule {}
