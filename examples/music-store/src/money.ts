// Tenon gives a decimal as an exact string, here always with two places. Counting in cents keeps it exact.

export function sum(amounts: readonly string[]): string {
  return fromCents(amounts.reduce((total, amount) => total + toCents(amount), 0n));
}

export function times(amount: string, quantity: number): string {
  return fromCents(toCents(amount) * BigInt(quantity));
}

function toCents(amount: string): bigint {
  if (!/^-?\d+\.\d\d$/.test(amount)) throw new RangeError(`Expected an amount such as 0.99, but got ${amount}.`);
  return BigInt(amount.replace('.', ''));
}

function fromCents(cents: bigint): string {
  return cents < 0n ? `-${fromCents(-cents)}` : `${cents / 100n}.${String(cents % 100n).padStart(2, '0')}`;
}
