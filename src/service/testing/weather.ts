import http from 'node:http';

import fc from 'fast-check';

import { answer, type Fault } from './proxy';

export const FAULT_KINDS = ['429', '449', '503', 'cut', 'cut-reply', 'empty'] as const;
export type FaultKind = (typeof FAULT_KINDS)[number];

/** Spoils about two in five requests, in an order that a seed fixes, and none three times in a row. */
export function badWeather(
  target: string,
  seed: number,
  kinds: readonly FaultKind[] = FAULT_KINDS
): { fault: Fault; met: Set<FaultKind> } {
  const draw = fc.oneof(
    { weight: 2, arbitrary: fc.constantFrom(...kinds) },
    { weight: 3, arbitrary: fc.constant(undefined) }
  );
  const plan = fc.sample(draw, { seed, numRuns: 997 });
  const streaks = new Map<string, number>();
  const met = new Set<FaultKind>();
  let requests = 0;
  const fault: Fault = (request, response) => {
    // The same signature and position mean another try of the same request.
    const identity = JSON.stringify(request.headers);
    const streak = streaks.get(identity) ?? 0;
    const kind = streak < 2 ? plan[requests++ % plan.length] : undefined;
    const isSpoilt = kind !== undefined && spoil(kind, target, request, response);
    streaks.set(identity, isSpoilt ? streak + 1 : 0);
    if (isSpoilt) {
      met.add(kind);
    }
    return isSpoilt;
  };
  return { fault, met };
}

function spoil(
  kind: FaultKind,
  target: string,
  request: http.IncomingMessage,
  response: http.ServerResponse
): boolean {
  const { method, headers, url = '' } = request;
  switch (kind) {
    case 'cut':
      response.destroy();
      return true;
    case 'cut-reply':
      // The account does the work, and its answer is lost half-way.
      request.pipe(
        http.request(new URL(url, target), { method, headers }, reply => {
          reply.resume();
          response.writeHead(200, { 'Content-Length': '99' }).write('{', () => response.destroy());
        })
      );
      return true;
    case 'empty': {
      const { 'x-ms-continuation': continuation, 'if-none-match': etag } = headers;
      return typeof continuation === 'string'
        ? answer(response, 200, { Documents: [] }, { 'x-ms-continuation': continuation })
        : etag?.startsWith('"') === true && answer(response, 200, { Documents: [] }, { etag });
    }
    default:
      return answer(response, Number(kind), { message: kind }, { 'x-ms-retry-after-ms': '5' });
  }
}
