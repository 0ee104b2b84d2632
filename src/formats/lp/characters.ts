// The characters of an LP file. Enums have the bundler write their values out, where a constant is loaded at each use.

export const enum Code {
  None = 0,
  Tab = 9,
  LineFeed = 10,
  Return = 13,
  Space = 32,
  OpenParenthesis = 40,
  CloseParenthesis = 41,
  Star = 42,
  Plus = 43,
  Comma = 44,
  Minus = 45,
  Point = 46,
  Slash = 47,
  Digit0 = 48,
  Colon = 58,
  Less = 60,
  Equal = 61,
  Greater = 62,
  OpenBracket = 91,
  Backslash = 92,
  CloseBracket = 93,
  Caret = 94,
  BeyondAscii = 128,
  NoBreakSpace = 160,
  UnicodeMinus = 0x2212,
}

/** What a character is to a name. */
export const enum Role {
  Plain,
  Opener,
  Operator,
  Product,
  Blank,
}

const ROLES = new Uint8Array(Code.BeyondAscii).fill(Role.Blank, 0, Code.Space + 1);
for (const character of '[(') ROLES[character.charCodeAt(0)] = Role.Opener;
for (const character of '+-<>=:\\') ROLES[character.charCodeAt(0)] = Role.Operator;
for (const character of '*^]') ROLES[character.charCodeAt(0)] = Role.Product;

export function roleOf(code: Code): Role {
  return code < Code.BeyondAscii
    ? ROLES[code]
    : code === Code.NoBreakSpace
      ? Role.Blank
      : code === Code.UnicodeMinus
        ? Role.Operator
        : Role.Plain;
}

export function isBlank(code: Code): boolean {
  return code <= Code.Space || code === Code.NoBreakSpace;
}

export function isComparison(code: Code): boolean {
  return code >= Code.Less && code <= Code.Greater;
}

export function beginsNumber(code: Code): boolean {
  return (code - Code.Digit0) >>> 0 <= 9 || code === Code.Point;
}

export function isMark(code: Code): boolean {
  return code === Code.Star || code === Code.Caret || code === Code.Colon || code === Code.Comma;
}
