import { fileURLToPath } from 'node:url';
import { NestFactory } from '@nestjs/core';
import type { NestExpressApplication } from '@nestjs/platform-express';
import { Orm } from 'tenon-orm';
import { createSchema } from 'tenon-orm/schema';
import { AppModule } from './app.module.js';
import { addSampleRows } from './sample-rows.js';
import { type Settings, settingsOf } from './settings.js';

async function serve({ driver, port }: Settings): Promise<void> {
  const app = await NestFactory.create<NestExpressApplication>(AppModule.on(driver), {
    abortOnError: false,
    logger: false,
  });
  app.useLogger(['fatal', 'error', 'warn']);
  app.useStaticAssets(fileURLToPath(new URL('../public', import.meta.url)));
  // On either signal, Nest answers the requests that it has, and then TenonModule closes the connections.
  app.enableShutdownHooks(['SIGINT', 'SIGTERM'], { useProcessExit: true });

  try {
    await createSchema(app.get(Orm));
    await addSampleRows(app.get(Orm));
    await app.listen(port, '127.0.0.1');
  } catch (error) {
    await app.close();
    throw error;
  }
  console.log(`The bookshop is at ${await app.getUrl()}`);
}

try {
  await serve(settingsOf(process.argv.slice(2), process.env));
} catch (error) {
  // An error with a code, from Tenon, the system or the settings, says all in its message. Any other is a bug.
  if (!(error instanceof Error && 'code' in error)) throw error;
  console.error(error.message);
  process.exitCode = 1;
}
