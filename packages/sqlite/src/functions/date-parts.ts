import { type DatePart, parseInstant } from 'tenon-orm/driver';

const formats = new Map<string, Intl.DateTimeFormat>();

export function datePart(raw: unknown, part: DatePart, timeZone = 'UTC'): bigint {
  const text = String(raw);
  const instant = Math.floor(parseInstant(text[2] === ':' ? `2000-01-01 ${text}` : text));
  const clock = new Date(timeZone === 'UTC' ? instant : instant + offsetAt(instant, timeZone));
  const parts: Record<DatePart, () => number> = {
    year: () => clock.getUTCFullYear(),
    quarter: () => Math.floor(clock.getUTCMonth() / 3) + 1,
    month: () => clock.getUTCMonth() + 1,
    day: () => clock.getUTCDate(),
    dayOfWeek: () => clock.getUTCDay() || 7,
    dayOfYear: () => Math.round((clock.getTime() - new Date(clock).setUTCMonth(0, 1)) / 86_400_000) + 1,
    hour: () => clock.getUTCHours(),
    minute: () => clock.getUTCMinutes(),
    second: () => clock.getUTCSeconds(),
  };
  return BigInt(parts[part]());
}

function offsetAt(instant: number, timeZone: string): number {
  // Zones ignore case, so this keeps one entry for each at most.
  const zone = timeZone.toLowerCase();
  const known = formats.get(zone) ?? new Intl.DateTimeFormat('en', { timeZone, timeZoneName: 'longOffset' });
  formats.set(zone, known);
  const [, sign, hours = 0, minutes = 0, seconds = 0] =
    /GMT([+-])(\d+):(\d+)(?::(\d+))?/.exec(known.format(instant)) ?? [];
  return (sign === '-' ? -1000 : 1000) * (Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds));
}
