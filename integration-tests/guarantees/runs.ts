import { randomInt } from 'node:crypto';

const { TENON_TEST_LONG, TENON_TEST_SEED } = process.env;

/** Set by `npm run test:long`, which draws new seeds and tries many more cases. */
export const isLong = !!TENON_TEST_LONG;

/** Put it into the title of each test that uses it, so that a failure can be repeated. */
export const seed = TENON_TEST_SEED ? Number(TENON_TEST_SEED) : isLong ? randomInt(2 ** 31) : 1;
if (!Number.isSafeInteger(seed)) throw new Error(`TENON_TEST_SEED is "${TENON_TEST_SEED}". Give it a whole number.`);

export const byLength = <T>(choices: { short: T; long: T }): T => (isLong ? choices.long : choices.short);

/** The time limit for a test whose length follows the run's. */
export const timeout = byLength({ short: 300_000, long: 4 * 3_600_000 });
