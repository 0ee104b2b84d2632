const COMMENTS = /^\s*(?:\\[^\r\n]*\s*)*/;
const FIRST_SECTION = /^(?:(?:min|max)(?:imi[sz]e|imum)?|subject\s*to|such\s*that|s\.t\.|st\.?)(?![^\s\\:])/i;
const CONSTRAINTS = /^[ \t]*(?:subject[ \t]+to|such[ \t]+that|s\.t\.)[ \t]*:?[ \t]*$/im;

/**
 * Whether the start of a text is meant as an LP model, if perhaps a faulty one. clingo's logic programs and lp_solve's
 * models have the same ending.
 */
export function looksLikeLp(start: string): boolean {
  const body = start.replace(COMMENTS, '');
  if (/^m(?:in|ax)\w*\s*:[^\\]*;/i.test(body)) return false;
  // A solver's comments may fill the whole of the start.
  return FIRST_SECTION.test(body) || CONSTRAINTS.test(body) || (body === '' && start.includes('\\'));
}
