import { subscribe } from 'node:diagnostics_channel';
import { SpanKind, SpanStatusCode, trace } from '@opentelemetry/api';
import type { StatementReport } from 'tenon-orm';

subscribe('tenon:statement', (message) => {
  const { database, sql, durationMs, error } = message as StatementReport;
  const end = Date.now();
  const span = trace.getTracer('tenon').startSpan(sql.trimStart().split(/\s/, 1)[0], {
    kind: SpanKind.CLIENT,
    startTime: new Date(end - durationMs),
    attributes: { 'db.namespace': database, 'db.query.text': sql },
  });
  if (error) span.setStatus({ code: SpanStatusCode.ERROR, message: String(error) });
  span.end(new Date(end));
});
