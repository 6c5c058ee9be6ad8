/** A comment ends at its first close, as it does for the server, so no later text can join it. */
const SELECT = /^(?:\s|(?:--|\/\/)[^\r\n]*[\r\n]|\/\*(?:(?!\*\/)[^])*\*\/)*select\b/i;

/** Whether a statement only reads: its first word, after any comments, is SELECT. */
export function isSelect(cql: string): boolean {
  return SELECT.test(cql);
}
