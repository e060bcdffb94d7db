import type { Engine, Storage } from '../support/engines.js';

/** The lines of each report that the example printed. It throws unless a report took one statement. */
export function reportsIn(output: string): string[][] {
  return output
    .split('\n\n')
    .filter((section) => section.startsWith('# Report'))
    .map((section) => {
      const [title, ...lines] = section.split('\n');
      if (lines.filter((line) => line.includes('sql>')).length !== 1) throw new Error(`${title} is not one statement.`);
      return lines.slice(1);
    });
}

const SALES = `
  select coalesce(billing_country, 'No country') as country, count(*) as invoices, sum(round(total * 100)) as cents
  from invoice group by billing_country order by 3 desc, min(invoice_id)`;

const BEST_SELLERS = `
  with sales as (
    select genre_id, track_id, name, sum(quantity) as sold
    from track join invoice_line using (track_id) group by genre_id, track_id, name
  )
  select genre.name as genre, s.name as track, sold from sales s join genre using (genre_id)
  where not exists (
    select 1 from sales o
    where o.genre_id = s.genre_id and (o.sold > s.sold or (o.sold = s.sold and o.track_id < s.track_id))
  )
  order by genre_id`;

const MANAGERS = `
  with recursive chain(id, depth) as (
    select max(employee_id), 0 from employee
    union all
    select reports_to, depth + 1 from employee join chain on employee_id = id
  )
  select first_name || ' ' || last_name || ', ' || title as who from chain join employee on employee_id = id order by depth`;

/** The same lines, from hand-written SQL. */
export async function reportsBySql(engine: Engine, db: Storage): Promise<string[][]> {
  // The SQLite edition has the same names without underscores, and SQLite ignores their case.
  const rows = (sql: string) => db.rows(engine.pick({ sqlite: sql.replaceAll('_', ''), postgres: sql }));
  return [
    (await rows(SALES)).map(
      ({ country, invoices, cents }) =>
        `${country}: ${(Number(cents) / 100).toFixed(2)} from ${invoices} invoice${Number(invoices) === 1 ? '' : 's'}`,
    ),
    (await rows(BEST_SELLERS)).map(({ genre, track, sold }) => `${genre}: ${track}, ${sold} sold`),
    (await rows(MANAGERS)).map(({ who }, i) => `${i > 0 ? 'reports to ' : ''}${who}`),
  ];
}
