import type { PipelineRequest, PipelineResponse } from '@azure/core-rest-pipeline';

import type { WriteTally } from '../traffic';

/** Counts one bulk request's operations. The SDK drops all results of a call when a part fails. */
export class BulkCount {
  constructor(
    private readonly _tally: WriteTally,
    private readonly _request: PipelineRequest
  ) {}

  sent(): void {
    this._tally.unanswered.add(this._size);
  }

  answered({ status, bodyAsText }: PipelineResponse): void {
    if (status < 500 && status !== 408) {
      this._tally.unanswered.delete(this._size);
    }
    if (status < 300) {
      const results = JSON.parse(bodyAsText ?? '[]') as { statusCode: number }[];
      this._tally.written += results.filter(({ statusCode }) => statusCode < 300).length;
    }
  }

  private readonly _size = (): number =>
    (JSON.parse(this._request.body as string) as unknown[]).length;
}
