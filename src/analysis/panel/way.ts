/** One way to make a model feasible. A suspect's `index` counts the list of suspects. */
export type Way =
  | { readonly kind: 'least' | 'fewest' }
  | { readonly kind: 'suspect'; readonly index: number }
  | { readonly kind: 'family'; readonly pattern: string };

export function wayKey(way: Way): string {
  if (way.kind === 'suspect') return `suspect-${way.index}`;
  return way.kind === 'family' ? `family-${way.pattern}` : way.kind;
}

export function sameWay(first: Way, second: Way): boolean {
  return wayKey(first) === wayKey(second);
}
