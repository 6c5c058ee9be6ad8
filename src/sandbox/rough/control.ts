import { PassThrough } from 'node:stream';

import { z } from 'zod';

import { GatewayError, validate } from '../common/errors';
import type { Handler, IAccount } from '../http/request';
import { Roughness, type HardshipListener } from './roughness';

const roughSchema = z.object({ seed: z.int().nonnegative() });

/** Make the account rough until the result is disposed. */
export function roughen(account: IAccount, seed: number, listener: HardshipListener): Disposable {
  if (account.interceptor) {
    throw new GatewayError(409, 'The sandbox is rough already. Stop the command that made it so.');
  }
  const roughness = new Roughness(account, seed, listener);
  account.interceptor = roughness;
  return {
    [Symbol.dispose]: () => {
      if (account.interceptor === roughness) {
        account.interceptor = undefined;
      }
    }
  };
}

/** Rough for as long as the reply is open. It has a line of JSON for each new hardship. */
export const holdRough: Handler = (request, account) => {
  const { seed } = validate(roughSchema, request.json(), 'request');
  const stream = new PassThrough();
  const rough = roughen(account, seed, (container, hardship) =>
    stream.write(`${JSON.stringify({ container, hardship })}\n`)
  );
  stream.once('close', () => rough[Symbol.dispose]());
  return { status: 200, stream };
};
