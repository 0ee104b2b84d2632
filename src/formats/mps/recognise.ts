const SECTION = /^[ \t]*(?:ROWS[ \t]*|NAME(?:[ \t].*)?|OBJSENSE(?:[ \t].*)?)$/im;

/** Whether the start of a text is meant as an MPS model, if perhaps a faulty one. JetBrains' MPS keeps XML under that ending. */
export function looksLikeMps(start: string): boolean {
  if (/^\s*</.test(start)) return false;
  // Comments may fill the whole of the start.
  return SECTION.test(start) || (start.includes('*') && !/^[ \t]*[^*\s]/m.test(start));
}
