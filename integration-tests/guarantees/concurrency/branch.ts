// Makes transfers from many sessions until its input ends. It prints each one's name, and "conflict" for each race lost.
import { connect } from 'tenon-orm';
import { driverAt } from '../crashes/child-driver.js';
import { ACCOUNTS, bank, strategies } from './bank.js';

const SESSIONS = 8;

const { location, strategy, branch, seed } = JSON.parse(process.argv[2]);
const orm = await connect({ driver: driverAt(location), entities: bank });

let state = seed >>> 0;
function below(limit: number): number {
  state = (Math.imul(state, 1_664_525) + 1_013_904_223) >>> 0;
  return Math.floor((state / 2 ** 32) * limit);
}

let isOpen = true;
process.stdin.on('end', () => (isOpen = false)).resume();

let count = 0;
async function serve(): Promise<void> {
  while (isOpen) {
    const first = below(ACCOUNTS.length);
    const [payer, payee] = [ACCOUNTS[first], ACCOUNTS[(first + 1 + below(ACCOUNTS.length - 1)) % ACCOUNTS.length]];
    const order = { name: `${branch} ${count++}`, branch, payer, payee, amount: 1 + below(40) };
    await strategies[strategy as keyof typeof strategies](orm, order, () => console.log('conflict'));
    console.log(order.name);
  }
}

await Promise.all(Array.from({ length: SESSIONS }, serve));
await orm.close();
