import { Body, Controller, Get, Param, ParseUUIDPipe, Post } from '@nestjs/common';
import { serialize } from 'tenon-orm';
import { checkedBody } from '../http/checked-body.js';
import { NewOrder } from './bodies.js';
import { ORDER_DETAILS, OrdersService } from './orders.service.js';

@Controller('orders')
export class OrdersController {
  constructor(private readonly orders: OrdersService) {}

  @Get(':id')
  async get(@Param('id', ParseUUIDPipe) id: string): Promise<object> {
    return serialize(await this.orders.get(id), ORDER_DETAILS);
  }

  @Post()
  async place(@Body(checkedBody(NewOrder)) order: NewOrder): Promise<object> {
    return serialize(await this.orders.place(order), ORDER_DETAILS);
  }
}
