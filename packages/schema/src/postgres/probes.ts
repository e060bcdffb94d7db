import { quote } from 'tenon-orm/driver';
import type { Probes } from '../engine.js';
import { lowerAscii, namesIn } from '../sql/tokens.js';

// EXPLAIN prints an expression with its casts resolved and its constants folded, and runs nothing. It leaves parts of a
// whole query out, so a view is made and read back. Each probe is undone, and one that fails spoils no other.
const ASK = `
do $$
declare
  probe text;
  answer text;
  answers text[] := '{}';
begin
  for probe in select json_array_elements_text(current_setting('tenon.probes')::json) loop
    answer := null;
    begin
      if probe like 'create %' then
        execute probe;
        answer := pg_get_viewdef('pg_temp.tenon_probe'::regclass);
        raise exception 'undo';
      end if;
      execute 'explain (verbose, costs off, format json) ' || probe into answer;
      answer := answer::json -> 0 -> 'Plan' ->> 'Output';
    exception when others then null;
    end;
    answers := array_append(answers, answer);
  end loop;
  perform set_config('tenon.probes', to_json(answers)::text, true);
end $$`;

export const probes: Probes = {
  // Not from the table itself, whose constraints and partitions would change the plan.
  row({ name, columns }, expressions) {
    const list = expressions.map((sql) => `(${sql}\n)`).join(', ');
    const used = namesIn(list, 'postgres');
    const read = columns.filter((column) => used.has(lowerAscii(column.name)));
    const shape = read.map((column) => `${quote(column.name)} ${column.type}`).join(', ');
    return read.length > 0 ? `select ${list} from jsonb_to_record('{}') as ${quote(name)}(${shape})` : `select ${list}`;
  },
  value: (expression, { type }) => `select (${expression}\n)::${type}`,
  type: (sql) => `select null::${sql}`,
  view: (select) => `create temporary view tenon_probe as ${select}`,
  async ask(send, list) {
    await send(`select set_config('tenon.probes', $1, true) is null`, JSON.stringify(list));
    await send(ASK);
    const [{ answers }] = await send<{ answers: (string | null)[] }>(
      `select current_setting('tenon.probes')::json as answers`,
    );
    return answers.map(
      (answer) => answer?.replace(/CURRENT_TIMESTAMP(?!\()|transaction_timestamp\(\)/g, 'now()') ?? null,
    );
  },
};
