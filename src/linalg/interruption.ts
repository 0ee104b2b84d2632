import type { Deadline } from '../core/deadline';

/** Work that has run for less than this is let finish, so that a small solve always has something to show. */
const GRACE_MS = 50;

class Interrupted extends Error {}

let watched: { readonly deadline: Deadline; readonly from: number } | undefined;

/** Runs `work`, but gives up inside an ordering or a factorisation once the deadline has passed. */
export function interruptible<Value>(deadline: Deadline, work: () => Value): Value | undefined {
  const outer = watched;
  watched = { deadline, from: performance.now() + GRACE_MS };
  try {
    return work();
  } catch (error) {
    if (error instanceof Interrupted) return undefined;
    throw error;
  } finally {
    watched = outer;
  }
}

/** The kernels call this every few milliseconds. */
export function checkpoint(): void {
  if (watched?.deadline.hasPassed && performance.now() > watched.from) throw new Interrupted();
}
