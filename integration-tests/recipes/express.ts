import express, { type Request, type RequestHandler } from 'express';
import type { Orm } from 'tenon-orm';
import type { Bank } from './bank.js';

export function expressApp(orm: Orm, bank: Bank) {
  const scoped =
    (handle: (request: Request) => unknown): RequestHandler =>
    async (request, response) => {
      response.json(await orm.run(() => handle(request), { context: { ip: request.ip } }));
    };

  const app = express().use(express.json());
  app.post(
    '/transfers',
    scoped(({ body }) => bank.transfer(body.from, body.to, body.amount)),
  );
  return app;
}
