/** How our kernel starts a warning or a note, and how Python's `warnings` starts one. */
const OPENING = /^(?:Warning|Note|\S.{0,400}?:\d+: \w*Warning): /;

/** Whether a text from standard error holds warnings, each with any indented lines, and no more. */
export function isOnlyWarnings(text: string): boolean {
  // This stops at the first other line, which matters for a log that grows for hours.
  for (const [line] of text.matchAll(/^\S.*/gm)) {
    if (!OPENING.test(line)) {
      return false;
    }
  }
  return OPENING.test(text);
}
