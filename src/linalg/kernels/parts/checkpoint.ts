// Long kernels let the host look at the clock now and then. It ends one by throwing.

/** It is imported from the module that bears this file's name. */
declare function checkpoint(): void;

/** In multiplications, or as long as they take: a few milliseconds' worth. */
const INTERVAL: f64 = 2e7;
let spent: f64 = 0;

export function spend(work: f64): void {
  spent += work;
  if (spent < INTERVAL) return;
  spent = 0;
  checkpoint();
}
