export type Sense = '<=' | '>=' | '=';

/** One change to a model, in the signs of the user's file. */
export type Edit =
  /** An infinite value takes a bound away. */
  | { readonly kind: 'rhs' | 'bound'; readonly row: number; readonly value: number }
  | { readonly kind: 'coefficient'; readonly row: number; readonly col: number; readonly value: number }
  | { readonly kind: 'sense'; readonly row: number; readonly sense: Sense };
