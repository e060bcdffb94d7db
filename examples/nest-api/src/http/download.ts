import { once } from 'node:events';
import { Readable } from 'node:stream';
import { StreamableFile } from '@nestjs/common';

/** Sends text as a file, as fast as the client takes it. The request's scope stays open until the response ends. */
export async function download(pieces: AsyncIterable<string>, name: string, type: string): Promise<StreamableFile> {
  const stream = Readable.from(pieces, { objectMode: false });
  // Nest answers a stream that fails at its start with 400. Thrown from here, the error reaches the exception filters.
  await once(stream, 'readable');
  return new StreamableFile(stream, { type, disposition: `attachment; filename="${name}"` });
}
