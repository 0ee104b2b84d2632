/** The powers of ten that a double holds exactly. */
const EXACT_POWERS = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));
/** Within this range no partial product below overflows or loses bits to underflow. */
const MAX_POWER = 250;
/** Each power of ten as the sum of two doubles, filled in when first needed. */
const widePowers = new Float64Array(2 * (2 * MAX_POWER + 1));
/** Far above the error of the few double-double operations below, which is about 2^-103. */
const RELATIVE_ERROR = 2 ** -95;

export const MAX_TAIL_DIGITS = 15;

/**
 * The double nearest to `(head * 10^tailDigits + tail) * 10^power`, or NaN in the rare cases that need arbitrary
 * precision. `Number()` takes several times as long on the 17 digits that programs write.
 */
export function nearestDouble(head: number, tail: number, tailDigits: number, power: number): number {
  const shifted = head * EXACT_POWERS[tailDigits];
  const digits = shifted + tail;
  if (digits < 2 ** 53 && power >= -22 && power <= 22) {
    // Both operands are exact, so the one rounding is the right one.
    return power < 0 ? digits / EXACT_POWERS[-power] : digits * EXACT_POWERS[power];
  }
  if (power < -MAX_POWER || power > MAX_POWER) return NaN;
  const digitsLow = tail - (digits - shifted) + productError(head, EXACT_POWERS[tailDigits], shifted);
  const at = 2 * (power + MAX_POWER);
  if (widePowers[at] === 0) widePowers.set(widePower(power), at);
  const high = digits * widePowers[at];
  const low = productError(digits, widePowers[at], high) + (digits * widePowers[at + 1] + digitsLow * widePowers[at]);
  const doubt = high * RELATIVE_ERROR;
  const rounded = high + (low + doubt);
  return rounded === high + (low - doubt) ? rounded : NaN;
}

/** `a * b - product` exactly, where `product` is the rounded `a * b` (Dekker). */
function productError(a: number, b: number, product: number): number {
  const aSpread = 134217729 * a;
  const aHigh = aSpread - (aSpread - a);
  const aLow = a - aHigh;
  const bSpread = 134217729 * b;
  const bHigh = bSpread - (bSpread - b);
  const bLow = b - bHigh;
  return aHigh * bHigh - product + aHigh * bLow + aLow * bHigh + aLow * bLow;
}

function widePower(power: number): [high: number, low: number] {
  const magnitude = 10n ** BigInt(Math.abs(power));
  // A negative power is scaled up by a power of two, to an integer of about 128 bits.
  const shift = power < 0 ? magnitude.toString(2).length + 128 : 0;
  const scaled = power < 0 ? (1n << BigInt(shift)) / magnitude : magnitude;
  const high = Number(scaled);
  const unit = Number(1n << BigInt(shift));
  return [high / unit, Number(scaled - BigInt(high)) / unit];
}
