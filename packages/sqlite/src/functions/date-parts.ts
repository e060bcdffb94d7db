import { type DatePart, parseInstant } from 'tenon-orm/driver';
import { zoneOffsets } from 'tenon-orm/internal';

const zones = new Map<string, (instant: number) => number>();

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
  const known = zones.get(zone) ?? zoneOffsets(timeZone);
  zones.set(zone, known);
  return known(instant);
}
