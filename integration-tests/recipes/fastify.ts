import Fastify from 'fastify';
import type { Orm } from 'tenon-orm';
import type { Bank } from './bank.js';

export function fastifyApp(orm: Orm, bank: Bank) {
  const app = Fastify();
  app.addHook('onRoute', (route) => {
    const { handler } = route;
    route.handler = function (request, reply) {
      return orm.run(() => handler.call(this, request, reply), { context: { ip: request.ip } });
    };
  });

  app.post<{ Body: { from: string; to: string; amount: number } }>('/transfers', ({ body }) =>
    bank.transfer(body.from, body.to, body.amount),
  );
  return app;
}
