/** Long enough that a word is not marked while it is being typed. */
export const CHECK_DELAY_MS = 400;
