/** A number for people: `digits` significant digits, but whole digits are never rounded away, so 51229.4 is "51229". */
export function formatNumber(value: number, digits = 3): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? 'NaN' : value > 0 ? '∞' : '-∞';
  const size = Math.abs(value);
  if (size === 0) return '0';
  if (size < 1e-4 || size >= 1e9) {
    const rounded = Number(value.toPrecision(digits));
    const short = rounded.toExponential().replace('e+', 'e');
    // A Unix time with all its digits reads better without an exponent.
    return size >= 1e9 && String(rounded).length <= short.length ? String(rounded) : short;
  }
  const wholeDigits = Math.floor(Math.log10(size)) + 1;
  return String(Number(value.toPrecision(Math.max(digits, wholeDigits))));
}

export function formatSigned(value: number, digits = 3): string {
  return (value > 0 ? '+' : '') + formatNumber(value, digits);
}

/** An old and a new value, with as many digits as it takes to see the step between them. */
export function formatChange(from: number, to: number): { from: string; to: string; by: string } {
  const step = Math.abs(to - from);
  const sharedDigits = step > 0 ? Math.ceil(Math.log10(Math.max(Math.abs(from), Math.abs(to)) / step)) : 0;
  const digits = Math.min(17, Math.max(5, sharedDigits + 3));
  // A number that someone typed is shown whole, so that they know it again.
  const isTyped = Number(from.toPrecision(9)) === from;
  return { from: formatNumber(from, isTyped ? 17 : digits), to: formatNumber(to, digits), by: formatSigned(to - from) };
}

export function formatSeconds(seconds: number): string {
  return seconds < 1 ? `${formatNumber(seconds * 1000, 2)} ms` : `${formatNumber(seconds)} s`;
}

/** "1 row", "12,000 rows". */
export function countOf(count: number, noun: string, plural = `${noun}s`): string {
  // Grouped here because the first use of Intl costs a short command several milliseconds.
  return `${String(count).replace(/\B(?=(\d{3})+$)/g, ',')} ${count === 1 ? noun : plural}`;
}

/** "a, b and c", or "a, b, c and 7 more". */
export function listOf(names: readonly string[], most = 4): string {
  const shown = names.length > most ? [...names.slice(0, most - 1), `${names.length - most + 1} more`] : names;
  return shown.length < 2 ? shown.join('') : `${shown.slice(0, -1).join(', ')} and ${shown.at(-1)}`;
}
