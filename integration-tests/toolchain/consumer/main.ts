import { NestFactory } from '@nestjs/core';
import { Orm, ValidationError } from 'tenon-orm';
import { classValidator } from 'tenon-orm/class-validator';
import { type Driver, plainStatement, quote } from 'tenon-orm/driver';
import { TenonModule } from 'tenon-orm/nestjs';
import { postgres } from 'tenon-orm/postgres';
import { createSchema } from 'tenon-orm/schema';
import { sqlite } from 'tenon-orm/sqlite';
import { Book, bookSearch, Library } from './library.js';

class Application {}

async function main(url: string | undefined): Promise<void> {
  const driver: Driver = url ? postgres(url) : sqlite(':memory:');
  const imports = [
    TenonModule.forRoot({ driver, entities: [Book], plugins: [classValidator()] }),
    TenonModule.forFeature([Book]),
  ];
  const app = await NestFactory.createApplicationContext(
    { module: Application, imports, providers: [Library] },
    { logger: ['error'] },
  );
  const orm = app.get(Orm);
  await createSchema(orm);

  await app.get(Library).add('Lathe');
  const refusal: unknown = await app
    .get(Library)
    .add('')
    .catch((error) => error);
  await using session = orm.session();
  const { items } = await bookSearch.run(session.query(Book), { where: 'title contains "a"' });

  console.log(
    JSON.stringify({
      titles: items.map((item) => item.title),
      invalid: refusal instanceof ValidationError && refusal.issues.map((issue) => issue.property),
      statement: plainStatement(`select ${quote('title')}`).sql,
    }),
  );
  await app.close();
}

void main(process.argv[2]);
