import { ConnectionError } from 'tenon-orm';
import { type DriverHost, plainStatement } from 'tenon-orm/driver';
import type { Connection } from './connection.js';

const ASK = plainStatement(
  `select current_setting('extra_float_digits') as digits, current_setting('array_nulls') as nulls, current_setting('DateStyle') as style, (select max(collname::text) from pg_collation where collname in ('und-x-icu', 'pg_c_utf8') and current_setting('server_encoding') = 'UTF8') as collation`,
);

/**
 * Refuses the settings under which values would not survive as text. Changing them instead would not hold behind a
 * pooler. Gives a collation under which upper() knows every alphabet, if the server has one.
 */
export async function inspectServer(connection: Connection, host: DriverHost): Promise<string | undefined> {
  const [{ digits, nulls, style, collation }] = await connection.execute(ASK);
  if (Number(digits) < 1 && host.mapsKind('double')) throw unfit('rounds doubles', 'extra_float_digits=1');
  if (nulls !== 'on') throw unfit("would store a batch's nulls as the text NULL", 'array_nulls=on');
  if (!String(style).startsWith('ISO')) throw unfit('writes dates in a local style', 'DateStyle=ISO');
  return (collation as string | null) ?? undefined;
}

function unfit(effect: string, setting: string): ConnectionError {
  return new ConnectionError(
    `As it is set up, this PostgreSQL ${effect}. Run "alter role current_user set ${setting}", or add "options=-c ${setting}" to the URL's parameters.`,
  );
}
