import { readFileSync } from 'node:fs';
import { SpanStatusCode, trace } from '@opentelemetry/api';
import { InMemorySpanExporter, NodeTracerProvider, SimpleSpanProcessor } from '@opentelemetry/sdk-trace-node';
import { afterAll, expect, test } from 'vitest';
import { open } from '../support/database.js';
import { onEachEngine } from '../support/engines.js';
import { Author, author, library } from '../support/library.js';
import './tracing.js';

const exporter = new InMemorySpanExporter();
const provider = new NodeTracerProvider({ spanProcessors: [new SimpleSpanProcessor(exporter)] });
provider.register();
afterAll(() => provider.shutdown());

onEachEngine('the OpenTelemetry recipe', (engine) => {
  test("puts each statement under its caller's span, while callers queue for one connection", async () => {
    const db = await open(engine, library, {
      driverOptions: engine.pick({ sqlite: {}, postgres: { pool: { max: 1 } } }),
    });
    await db.seed(author('Taken'));
    const request = (name: string) =>
      trace.getTracer('app').startActiveSpan(name, async (span) => {
        await db.orm.run((session) => session.query(Author).count());
        await db.orm.transaction((session) => session.save(author(name))).catch(() => {});
        span.end();
        return span.spanContext().spanId;
      });
    const parents = await Promise.all(['Ann', 'Taken', 'Bo'].map(request));
    await provider.forceFlush();

    const children = parents.map((id) =>
      exporter.getFinishedSpans().filter((span) => span.parentSpanContext?.spanId === id),
    );
    expect(
      children.map((spans) =>
        spans.map(({ name, status }) => (status.code === SpanStatusCode.ERROR ? `${name}!` : name)),
      ),
    ).toEqual([
      ['select', 'begin', 'insert', 'commit'],
      ['select', 'begin', 'insert!', 'rollback'],
      ['select', 'begin', 'insert', 'commit'],
    ]);
    expect(children[0][2].attributes).toEqual({
      'db.namespace': 'default',
      'db.query.text': expect.stringMatching(/^insert into "author"/),
    });
  });
});

test('the recipe in the docs is the one that is tested', () => {
  const read = (path: string): string => readFileSync(new URL(path, import.meta.url), 'utf8');
  expect(read('../../docs/observability.md')).toContain(read('tracing.ts'));
});
