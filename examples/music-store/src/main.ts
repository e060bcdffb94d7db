import { connect, DatabaseError, type Orm, TenonError } from 'tenon-orm';
import { classValidator } from 'tenon-orm/class-validator';
import { createSchema } from 'tenon-orm/schema';
import { entities } from './entities/index.js';
import { printBestSellers, printChainOfManagers, printSalesByCountry } from './reports.js';
import { addSampleRows } from './sample-rows.js';
import { changeEmail, findLongestTracks, loadEverything, printInvoice, sellToNewCustomer } from './steps.js';
import { type Target, targetOf, UsageError } from './target.js';

async function run({ driver, naming, isEmpty }: Target): Promise<void> {
  let showsSql = false;
  await using orm = await connect({
    driver,
    naming,
    entities,
    plugins: [classValidator()],
    onStatement({ sql }) {
      if (showsSql) console.log(`  sql> ${shorten(sql)}`);
    },
  });
  if (isEmpty) {
    await createSchema(orm);
    await addSampleRows(orm);
  }
  showsSql = true;
  await tour(orm);
}

async function tour(orm: Orm): Promise<void> {
  console.log('\n# Load all eleven tables');
  await loadEverything(orm);

  console.log('\n# Report: sales by country');
  await printSalesByCountry(orm);

  console.log("\n# Report: each genre's best-selling track");
  await printBestSellers(orm);

  console.log('\n# Report: the chain of managers');
  await printChainOfManagers(orm);

  console.log('\n# A typed query: the longest rock tracks');
  const trackIds = await findLongestTracks(orm, 'Rock');

  console.log('\n# A new customer, an invoice and its lines, in one commit');
  const { customerId, invoiceId } = await sellToNewCustomer(orm, trackIds);

  console.log('\n# An edit writes only the column that changed');
  await changeEmail(orm, customerId, 'jo.hazel@example.com');

  console.log('\n# A bad value is rejected before any write');
  await changeEmail(orm, customerId, 'not an address');

  console.log('\n# Read the invoice back');
  await printInvoice(orm, invoiceId);
}

/** Leaves out a long list of selected columns. */
function shorten(sql: string): string {
  return sql.replace(/^select (?:\S+, ){3,}\S+ from /, 'select … from ');
}

try {
  await run(targetOf(process.argv.slice(2)));
} catch (error) {
  if (!(error instanceof TenonError || error instanceof UsageError)) throw error;
  console.error(error.message);
  if (error instanceof DatabaseError) console.error('Name a copy of Chinook, or an empty database with --create.');
  process.exitCode = 1;
}
