/** `digits * 10^exponent` */
export interface Decimal {
  readonly digits: bigint;
  readonly exponent: number;
}

/** The shortest decimal that reads as this number. It is the one in the file wherever that has up to 15 digits. */
export function decimalOf(value: number): Decimal {
  if (Number.isSafeInteger(value)) return { digits: BigInt(value), exponent: 0 };
  const [mantissa, power] = value.toExponential().split('e');
  const [whole, fraction = ''] = mantissa.split('.');
  return { digits: BigInt(whole + fraction), exponent: Number(power) - fraction.length };
}

/** The decimals of these numbers, all multiplied by the one power of ten that makes them whole. */
export function wholeMultiples(values: ArrayLike<number>): bigint[] {
  const decimals = Array.from(values, decimalOf);
  const least = decimals.reduce((power, { exponent }) => Math.min(power, exponent), 0);
  return decimals.map(({ digits, exponent }) => digits * 10n ** BigInt(exponent - least));
}

export function magnitude(value: bigint): bigint {
  return value < 0n ? -value : value;
}

/** The values over the largest of them, in floating point. */
export function relativeSizes(values: readonly bigint[]): Float64Array {
  const largest = values.reduce((most, value) => (magnitude(value) > most ? magnitude(value) : most), 1n);
  return Float64Array.from(values, (value) => Number((value << 1000n) / largest) * 2 ** -1000);
}
