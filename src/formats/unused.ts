import { InputError } from '../core/errors';

const MOST_UNUSED = 1_000_000;

/**
 * A few bytes can declare millions of variables, each of which costs a solve some 250 bytes though no row has it. So a
 * count is refused where it is far beyond both the `entries` of A and the size of the file.
 */
export function requireUse(
  what: string,
  count: number,
  entries: number,
  fileSize: number,
  place: InputError['place'],
): void {
  if (count - entries <= MOST_UNUSED || count <= fileSize) return;
  const [declared, unused, most] = [count, count - entries, MOST_UNUSED].map((n) => n.toLocaleString('en'));
  throw new InputError(
    `the file declares ${declared} ${what}, of which at least ${unused} have no coefficient; the limit on those is ${most}`,
    place,
  );
}
