import { zoneOffsets } from 'tenon-orm/internal';

const DAY = 86_400_000;

/** Turns times on the wall of one place into instants. A wall time is counted as if it were UTC. */
export class Zone {
  readonly name: string;
  readonly #offsetAt: (instant: number) => number;

  private constructor(name: string) {
    this.name = name;
    this.#offsetAt = zoneOffsets(name);
  }

  static named(name: string): Zone | undefined {
    try {
      return new Zone(name);
    } catch {
      return undefined;
    }
  }

  /** One as a rule, none where the clocks skipped the time, and two where they went back over it. */
  instantsAt(wall: number): number[] {
    const candidates = new Set([wall - DAY, wall + DAY].map((near) => wall - this.#offsetAt(near)));
    return [...candidates].filter((instant) => instant + this.#offsetAt(instant) === wall);
  }

  /** The first instant of a day, and that of the next. */
  dayAt(midnight: number): [start: number, end: number] {
    // Where the clocks skip midnight, the day starts at the moment when they do.
    const startOf = (wall: number): number => this.instantsAt(wall)[0] ?? wall - this.#offsetAt(wall - DAY);
    return [startOf(midnight), startOf(midnight + DAY)];
  }
}
