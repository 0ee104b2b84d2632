import { looksNumeric } from './number-styles';
import { splitKind } from './variable-kinds';
import { HEADINGS, wordsOf } from './vocabulary';

/** What a spreadsheet would take for a formula. */
const FORMULA = /^'*[=+\-@\t\r]/;
/** Header words that say what a column is, so that no variable can bear them as they are. */
const RESERVED = /^'*(b|rhs|name|cone|weight|index|id|row|no\.?|#|unnamed: \d+)$/i;

/** A leading apostrophe keeps a name text in a spreadsheet. Apostrophes that are there get one more. */
export function guardName(name: string, inHeader = false): string {
  return needsGuard(name, inHeader) ? `'${name}` : name;
}

export function unguardName(cell: string, inHeader = false): string {
  return cell.startsWith("'") && needsGuard(cell.slice(1), inHeader) ? cell.slice(1) : cell;
}

function needsGuard(name: string, inHeader: boolean): boolean {
  if (FORMULA.test(name)) return true;
  if (!inHeader) return false;
  const bare = name.replace(/^'+/, '');
  const words = wordsOf(bare);
  return (
    RESERVED.test(name) ||
    /^([\d.−∞]|(nan|n\/?a|inf|infinity|null|none)$)/i.test(bare) ||
    looksNumeric(bare) ||
    [HEADINGS.index, HEADINGS.period, HEADINGS.name].some((heading) => heading.test(words)) ||
    splitKind(bare).kind !== undefined
  );
}
