/** An id such as `order-0042`. */
export function label(prefix: string, number: number, digits = 4): string {
  return `${prefix}-${String(number).padStart(digits, '0')}`;
}

/** The time some minutes after the samples begin. */
export function sampleTime(minutes: number): string {
  return new Date(Date.UTC(2026, 0, 5, 8, 0, minutes * 60)).toISOString();
}
