// The simplex method counts the entries that it touches. Unlike the clock, that does not depend on the machine's speed.
import { spend } from '../parts/checkpoint';

/** An entry reached through an index takes as long as so many multiplications in a dense product. */
const MULTIPLICATIONS_PER_ENTRY: f64 = 16;

let total: f64 = 0;

export function charge(entries: i32): void {
  total += <f64>entries;
  spend(MULTIPLICATIONS_PER_ENTRY * <f64>entries);
}

/** Only differences mean anything. */
export function effort(): f64 {
  return total;
}
