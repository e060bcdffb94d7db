// Commits one page after another until it is killed, and prints how far each commit has come.
import { writeSync } from 'node:fs';
import { connect, type Session } from 'tenon-orm';
import { driverAt } from './child-driver.js';
import { Counter, FULL_PAGES, LINES_ON_A_PAGE, Line, ledger, Page, textOf } from './ledger.js';

const { location, options } = JSON.parse(process.argv[2]);
let number = 0;
// Unbuffered, so that a kill cannot lose what was said. If the test has gone, this throws and ends the program.
const say = (phase: string) => writeSync(1, `${phase} ${number}\n`);

let isEnding = false;
const orm = await connect({
  driver: driverAt(location, options),
  entities: ledger,
  onStatement({ sql }) {
    if (sql.startsWith('begin')) say('begun');
    if (sql === 'commit') say('stored');
  },
  // Nothing but COMMIT follows the last write.
  plugins: [{ name: 'progress', afterWrite: () => void (isEnding && say('committing')) }],
});

function addPage(session: Session, counters: Counter[]): void {
  const lines = Array.from({ length: LINES_ON_A_PAGE }, (_, i) =>
    Object.assign(new Line(), { text: textOf(number, i) }),
  );
  session.save(Object.assign(new Page(), { number, lines, heading: lines[0], counters: [...counters] }));
}

for (;;) {
  const session = orm.session();
  const counters = await session.query(Counter).all();
  number = counters[0].value + 1;
  const old = await session
    .query(Page)
    .where({ number: number - FULL_PAGES })
    .include({ lines: true, counters: true })
    .first();

  isEnding = false;
  if (number % 3 === 2) await session.savepoint(() => addPage(session, counters));
  else addPage(session, counters);
  if (number % 3 === 1) await session.flush();
  for (const counter of counters) counter.value = number;
  if (old) Object.assign(old, { heading: null, lines: [], counters: [] });
  isEnding = true;
  await session.commit();
  say('acknowledged');
  await session.close();
}
